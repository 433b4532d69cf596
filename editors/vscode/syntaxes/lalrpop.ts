import * as code from "./code";
import * as tm from "./textmate";
import { type Grammar, type Rule, SCOPE } from "./textmate";

export function lalrpop(): Grammar {
  const opaque = [{ begin: 'r(#*)"', end: '"\\1', name: "string.regexp" }, ...code.rust.opaque];
  // Rust's own grammar gets the text between brackets and separators, so it cannot run on.
  const piece: Rule = { match: "(?:(?!//|/\\*|r#*\")[^\"'()\\[\\]{},;])+", captures: { 0: { patterns: [{ include: "source.rust" }] } } };
  const inside = [...opaque, { include: "#brackets" }, piece];
  return {
    scopeName: "source.lalrpop",
    patterns: [
      ...opaque,
      {
        begin: "=>\\??|\\buse\\b",
        end: "(?=[,;)\\]}])",
        beginCaptures: { 0: { name: SCOPE.operator } },
        contentName: "meta.embedded.block.rust",
        patterns: inside,
      },
      tm.region(/#!?\[/, /\]/, "entity.other.attribute-name", [tm.doubleQuoted]),
      tm.match(/\b(?:grammar|extern|enum|type|match|else|pub|if|mut|where)\b/, SCOPE.directive),
      tm.groups(/(?<=<|\bmut )(\w+)\s*:(?!:)/, SCOPE.label),
      tm.groups(/(\w+)(?:<[\w, ]*>)?\s*(?::([^=]*))?(?==(?![=>]))/, SCOPE.definition, SCOPE.type),
      tm.match(/@[LR]|!(?![=~])/, "constant.language"),
      tm.match(/[?*+]|[=!][=~]?|~~/, SCOPE.operator),
      tm.match(/\w+/, SCOPE.nonterminal),
      code.load(code.rust),
    ],
    repository: { brackets: { begin: "[(\\[{]", end: "[)\\]}]", patterns: inside } },
  };
}
