import * as code from "./code";
import * as tm from "./textmate";
import { type Grammar, SCOPE } from "./textmate";

export function menhir(): Grammar {
  const host = code.ocaml;
  const words = [
    code.ocamlComment,
    ...tm.cComments,
    tm.doubleQuoted,
    { include: "#action" },
    tm.region(/</, />/, SCOPE.type, [{ match: "->|\\[>" }]),
    tm.directive,
    tm.groups(/\b(let)\s+([a-z_][\w']*)/, "keyword.other", SCOPE.definition),
    tm.match(/[a-z_][\w']*(?=\s*(?:\([\w\s,]*\))?\s*:)/, SCOPE.definition),
    tm.match(/[a-z_][\w']*(?=\s*=)/, SCOPE.label),
    tm.match(/:=|==|[:|;=?*+~]/, SCOPE.operator),
    tm.match(/[A-Z][\w']*/, SCOPE.terminal),
    tm.match(/[a-z_][\w']*/, SCOPE.nonterminal),
  ];
  const rules = { patterns: [code.epilogue(/%%/, host), ...words] };
  return {
    scopeName: "source.menhir",
    patterns: [code.prologue(host), tm.delimited(/%%/, tm.NEVER, SCOPE.section, rules), ...words],
    repository: code.actionRules(host),
    injections: code.semanticValues(/\$(?:\d+|[a-z]+)/),
  };
}
