import * as tm from "./textmate";
import { type Grammar, SCOPE } from "./textmate";

const character = tm.match(/'(?:[^'\\]|\\.[\da-fA-F]*)'/, "string.quoted.single");

export function menhir(): Grammar {
  const comment = { include: "#comment" };
  const string = tm.region(/"/, /"/, "string.quoted.double", [{ match: "\\\\." }]);
  const keyword = tm.match(/\b(?:let|rec|in|and|fun|function|match|with|if|then|else|open|type|of)\b/, "keyword.other");
  const host = { name: "ocaml", fallback: [comment, character, string, keyword] };
  const words = [
    comment,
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
  const rules = { patterns: [tm.epilogue(/%%/, host), ...words] };
  return {
    scopeName: "source.menhir",
    patterns: [tm.prologue(host), tm.delimited(/%%/, new RegExp(tm.NEVER), SCOPE.section, rules), ...words],
    repository: {
      action: tm.action(host),
      braces: tm.braces(host),
      comment: tm.region(/\(\*/, /\*\)/, "comment.block", [comment]),
    },
    injections: tm.semanticValues(/\$(?:\d+|[a-z]+)/),
  };
}
