/** flex and POSIX lex. */

import * as code from "./code";
import * as tm from "./textmate";
import { type Grammar, type Rule, SCOPE } from "./textmate";

const STRING = String.raw`"(?:[^"\\]|\\.)*"`;
const CLASS = String.raw`\[\^?\]?(?:\[:\^?\w+:\]|[^\]\\]|\\.)*\]`;
/** It ends at the first blank outside quotes and brackets. */
const PATTERN = String.raw`(?:${STRING}|${CLASS}|\\.|[^\s\\])+`;
const CONDITIONS = String.raw`<[\w,*-]+>`;

const pattern: Rule = {
  name: "string.regexp",
  patterns: [
    tm.match(/<<EOF>>/, SCOPE.directive),
    { match: STRING, name: "string.quoted.double" },
    { match: CLASS, name: "constant.other.character-class.regexp" },
    tm.match(/\\./, "constant.character.escape"),
    tm.match(/\{[A-Za-z_][\w-]*\}/, "entity.name.function.preprocessor"),
    tm.match(/[*+?|/^$]/, SCOPE.operator),
  ],
};

export function lex(scopeName: string, host: code.Host): Grammar {
  const repository = code.actionRules(host);
  const comment = tm.region(/^\s*\/\*/, /\*\//, "comment.block");
  const rule: Rule = {
    begin: String.raw`^\s*(${CONDITIONS})?(${PATTERN})`,
    beginCaptures: { 1: { name: SCOPE.type }, 2: pattern },
    end: "$",
    contentName: `meta.embedded.block.${host.name}`,
    patterns: repository.braces?.patterns ?? [],
  };
  const rules = [
    code.epilogue(/^%%/, host),
    code.prologue(host),
    comment,
    { match: String.raw`^\s*(${CONDITIONS})\s*\{(?=\s|$)`, captures: { 1: { name: SCOPE.type } } },
    { match: String.raw`^\s*\}\s*$` },
    rule,
  ];
  return {
    scopeName,
    patterns: [
      code.prologue(host),
      comment,
      tm.delimited(/^%%/, tm.NEVER, SCOPE.section, { patterns: rules }),
      tm.delimited(/^%top(?=\s*\{)/, /(?<=\})/, SCOPE.directive, { patterns: [{ include: "#action" }] }),
      tm.groups(/^(%(?:[sSxX]|[sS]tart|state))\b([\w \t,-]*)/, SCOPE.directive, SCOPE.type),
      tm.match(/^%\w+/, SCOPE.directive),
      { match: String.raw`^([A-Za-z_][\w-]*)\s+(.*)`, captures: { 1: { name: SCOPE.definition }, 2: pattern } },
      code.restOfLine(/^[ \t]+(?=\S)/, host),
      tm.doubleQuoted,
    ],
    repository,
  };
}
