import * as code from "./code";
import * as tm from "./textmate";
import { type Grammar, SCOPE } from "./textmate";

export function yecc(): Grammar {
  const value = tm.match(/'\$\d+'/, SCOPE.value);
  return {
    scopeName: "source.yecc",
    patterns: [
      code.erlangComment,
      code.epilogue(/^Erlang\s+code\s*\./, code.erlang),
      tm.match(/(?:[\w@]+|'[^']*')(?=\s*->)/, SCOPE.definition),
      tm.match(/^\s*(?:Nonterminals|Terminals|Rootsymbol|Endsymbol|Expect|Header|Left|Right|Nonassoc|Unary)\b/, SCOPE.directive),
      tm.delimited(/:/, /\.(?=\s|%|$)/, SCOPE.operator, {
        contentName: "meta.embedded.block.erlang",
        patterns: [value, ...code.erlang.opaque, tm.match(code.erlangKeywords, "keyword.other"), tm.number],
      }),
      tm.match(/->|\./, SCOPE.operator),
      tm.match(/'\$empty'/, "constant.language.empty"),
      tm.singleQuoted,
      tm.doubleQuoted,
      tm.number,
      tm.match(/[A-Za-z_][\w@]*/, SCOPE.nonterminal),
    ],
  };
}
