import * as tm from "./textmate";
import { type Grammar, SCOPE } from "./textmate";

const VALUES = /\$(?:\d+|\$|>)/;

export function happy(): Grammar {
  const comments = [tm.match(/--.*/, "comment.line.double-dash"), { include: "#comment" }];
  const character = tm.match(/(?<![\w'])'(?:[^'\\]|\\.\w*)'/, "string.quoted.single");
  const keyword = tm.match(/\b(?:module|import|where|let|in|case|of|do|if|then|else|data|type)\b/, "keyword.other");
  const host = { name: "haskell", fallback: [...comments, character, tm.doubleQuoted, keyword] };
  return {
    scopeName: "source.happy",
    patterns: [
      ...comments,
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
    repository: {
      action: tm.action(host),
      braces: tm.braces(host),
      comment: tm.region(/\{-/, /-\}/, "comment.block", [{ include: "#comment" }]),
    },
    injections: tm.semanticValues(VALUES),
  };
}

/** Only lines that start with `>` count. An injection reaches the prose inside actions too. */
export function literateHappy(): Grammar {
  const prose = [tm.match(/^(?!>).+/, "comment.line.literate"), tm.match(/^>/, "punctuation.definition.comment")];
  return {
    scopeName: "source.happy.literate",
    patterns: [{ include: "source.happy" }],
    injections: { "L:source.happy.literate": { patterns: prose }, ...tm.semanticValues(VALUES) },
  };
}
