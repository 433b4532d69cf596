import * as tm from "./textmate";
import { type Grammar, SCOPE } from "./textmate";

export function lemon(): Grammar {
  const host = { name: "c" };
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
    repository: { action: tm.action(host), braces: tm.braces(host) },
    // Lemon's ports write actions in Rust, whose `?` and `'a` would open something that C never closes.
    injections: tm.inCode(tm.match(/\?(?=\s*[;.,)}{])|'\w+\b(?!')/, SCOPE.operator)),
  };
}
