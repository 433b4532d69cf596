import * as code from "./code";
import * as tm from "./textmate";
import { type Grammar, SCOPE } from "./textmate";

export function lemon(): Grammar {
  const host = code.c;
  return {
    scopeName: "source.lemon",
    patterns: [
      ...tm.cComments,
      tm.doubleQuoted,
      { include: "#action" },
      tm.directive,
      tm.match(/[a-z]\w*(?=\s*(?:\(\w+\))?\s*::=)/, SCOPE.definition),
      tm.match(/(?<=\()\w+(?=\))/, SCOPE.label),
      tm.match(/::=|[|.]/, SCOPE.operator),
      tm.number,
      tm.match(/[A-Z]\w*/, SCOPE.terminal),
      tm.match(/[a-z]\w*/, SCOPE.nonterminal),
    ],
    repository: code.actionRules(host),
  };
}
