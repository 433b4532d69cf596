import * as code from "./code";
import * as tm from "./textmate";
import { type Grammar, SCOPE } from "./textmate";

const VALUES = /\$(?:\d+|\$|>)/;

export function happy(): Grammar {
  const host = code.haskell;
  return {
    scopeName: "source.happy",
    patterns: [
      ...code.haskellComments,
      tm.doubleQuoted,
      tm.singleQuoted,
      { include: "#action" },
      tm.match(/%%/, SCOPE.section),
      tm.directive,
      tm.match(/[A-Za-z_][\w']*(?=\s*(?:\([\w\s,]*\))?\s*:)/, SCOPE.definition),
      tm.match(/::|[:|;]/, SCOPE.operator),
      tm.number,
      tm.match(/[A-Za-z_][\w']*/, SCOPE.nonterminal),
    ],
    repository: code.actionRules(host),
    injections: code.semanticValues(VALUES),
  };
}

/** Only lines that start with `>` count. An injection reaches the prose inside actions too. */
export function literateHappy(): Grammar {
  const prose = [tm.match(/^(?!>).+/, "comment.line.literate"), tm.match(/^>/, "punctuation.definition.comment")];
  return {
    scopeName: "source.happy.literate",
    patterns: [{ include: "source.happy" }],
    injections: { "L:source.happy.literate": { patterns: prose }, ...code.semanticValues(VALUES) },
  };
}
