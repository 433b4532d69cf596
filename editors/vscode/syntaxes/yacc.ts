/** Yacc and the notations that keep its shape: goyacc, grmtools, Lrama, Jison and Racc. */

import * as tm from "./textmate";
import { type Grammar, type Host, type Rule, SCOPE } from "./textmate";

const VALUES = /(?<![\w$])(?:\$(?:<[^$\n]*?>)?|@|\$:)(?:\$|-?\d+|[A-Za-z_]\w*|\[[\w.-]+\])/;

const ruleHeads = [
  tm.match(/[A-Za-z_][\w.-]*(?=\s*(?:\[[\w.-]+\]|\([\w\s,]*\))?\s*(?:<[^>]*>\s*)?:)/, SCOPE.definition),
  // The colon is on the next line.
  tm.match(/^[A-Za-z_][\w.-]*(?=\s*(?:$|\/[*/]))/, SCOPE.definition),
];

const words: Rule[] = [
  ...tm.cComments,
  tm.doubleQuoted,
  tm.singleQuoted,
  { include: "#action" },
  { include: "#tag" },
  tm.groups(/(%define)\s+([\w.-]+)/, SCOPE.directive, "support.type.property-name"),
  tm.match(/%empty\b/, "constant.language.empty"),
  tm.directive,
  tm.match(/\[[\w.-]+\]/, SCOPE.label),
  tm.match(/[:|;]/, SCOPE.operator),
  tm.number,
  ...tm.symbols,
];

interface Extras {
  declarations?: Rule[];
  rules?: Rule[];
}

export function yacc(scopeName: string, host: Host, extras: Extras = {}): Grammar {
  const rules = [tm.epilogue(/%%/, host), ...(extras.rules ?? []), ...ruleHeads, ...words];
  return {
    scopeName,
    patterns: [
      ...(extras.declarations ?? []),
      tm.prologue(host),
      tm.delimited(/%%/, new RegExp(tm.NEVER), SCOPE.section, { patterns: rules }),
      ...words,
    ],
    repository: repository(host),
    injections: tm.semanticValues(VALUES),
  };
}

function repository(host: Host): Record<string, Rule> {
  return {
    action: tm.action(host),
    braces: tm.braces(host),
    tag: tm.region(/</, />|$/, SCOPE.type, [{ match: "->" }, { include: "#tag" }]),
  };
}

export function grmtools(): Grammar {
  return yacc(
    "source.yacc.rust",
    { name: "rust" },
    {
      declarations: [
        tm.groups(/(%(?:parse-param|parse-generics|actiontype))\b(.*)/, SCOPE.directive, SCOPE.type),
      ],
      rules: [tm.groups(/(\w+)\s*(->)((?:[^:]|::)*)/, SCOPE.definition, SCOPE.operator, SCOPE.type)],
    },
  );
}

export function jison(): Grammar {
  const host = { name: "js" };
  const lexer = tm.delimited(/^\s*%lex\b/, /^\s*\/lex\b/, SCOPE.section, {
    patterns: [tm.region(/^\s*\/\*/, /\*\//, "comment.block"), tm.match(/^%(?:%|\w+)/, SCOPE.directive)],
  });
  const arrow = { begin: "->", while: tm.NEVER, ...tm.embedded(host, tm.hostCode(host)) };
  return yacc("source.yacc.js", host, { declarations: [lexer], rules: [tm.prologue(host), arrow] });
}

export function racc(): Grammar {
  const host = { name: "ruby" };
  const keywords = /^\s*(?:class|rule|end|token|prechigh|preclow|left|right|nonassoc|start|expect|options|convert)\b(?!\s*:)/;
  return {
    scopeName: "source.yacc.ruby",
    patterns: [
      tm.epilogue(/^----.*/, host),
      tm.match(/#.*/, "comment.line.number-sign"),
      tm.match(keywords, SCOPE.directive),
      ...ruleHeads,
      ...words,
    ],
    repository: repository(host),
  };
}
