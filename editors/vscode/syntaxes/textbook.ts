import * as tm from "./textmate";
import { type Grammar, SCOPE } from "./textmate";

// A quote right after a name is a prime.
const quoted = [tm.match(/"[^"]+"/, "string.quoted.double"), tm.match(/(?<![\w'])'[^'\s]+'/, "string.quoted.single")];

export function textbook(): Grammar {
  const attributes = [
    ...quoted,
    tm.match(/\brequire\b/, "keyword.control"),
    tm.match(/\b(?:true|false)\b/, "constant.language"),
    tm.match(/(?<=\.)[A-Za-z_]\w*/, "variable.other.property"),
    tm.number,
  ];
  return {
    scopeName: "source.bnf",
    patterns: [
      ...tm.cComments,
      tm.match(/\(\*\s.*?\*\)|^\s*#\s.*/, "comment.line"),
      ...quoted,
      tm.delimited(/\{:/, /:\}/, SCOPE.section, { patterns: attributes }),
      tm.match(/%empty\b|\b[ελ]\b/, "constant.language.empty"),
      tm.directive,
      tm.match(/^\s*(?:<[^<>]+>|⟨[^⟩]+⟩|\w[\w'′-]*?)(?=\s*(?:->|→|::=))/, SCOPE.definition),
      tm.match(/->|→|::=|\|/, "keyword.control.operator"),
      tm.match(/<\w[^<>]*>|⟨[^⟩]+⟩|\w[\w'′]*/, SCOPE.nonterminal),
    ],
  };
}

/** The text of states, tables, explanations and traces. */
export function view(): Grammar {
  return {
    scopeName: "text.grammar-view",
    patterns: [
      tm.match(/^(?:State |I)\d+/, "markup.heading"),
      tm.match(/•/, "keyword.control.dot"),
      tm.match(/[→⇒]/, SCOPE.operator),
      tm.match(/[─-╿]+/, "comment.drawing"),
      tm.match(/\b(?:shift|reduce)\/reduce\b/, "markup.changed"),
      tm.match(/\[(?:[sr]\d+|acc)(?:\/r\d+)+\]/, "invalid.conflict"),
      tm.match(/«[^»]*»/, "markup.bold"),
      tm.match(/(?<!\S)(?:'\S+'|"\S+")/, "string.quoted"),
      tm.number,
    ],
  };
}
