/** Yacc and the notations that keep its shape: goyacc, grmtools, Lrama, Jison and Racc. */

import * as code from "./code";
import * as tm from "./textmate";
import { type Grammar, type Rule, SCOPE } from "./textmate";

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

export function yacc(scopeName: string, host: code.Host, extras: Extras = {}): Grammar {
  const rules = [code.epilogue(/%%/, host), ...(extras.rules ?? []), ...ruleHeads, ...words];
  return {
    scopeName,
    patterns: [
      ...(extras.declarations ?? []),
      code.prologue(host),
      tm.delimited(/%%/, tm.NEVER, SCOPE.section, { patterns: rules }),
      ...words,
    ],
    repository: repository(host),
    injections: code.semanticValues(VALUES),
  };
}

function repository(host: code.Host): Record<string, Rule> {
  return {
    ...code.actionRules(host),
    tag: tm.region(/</, />|$/, SCOPE.type, [{ match: "->" }, { include: "#tag" }]),
  };
}

export function grmtools(): Grammar {
  return yacc(
    "source.yacc.rust",
    code.rust,
    {
      declarations: [
        tm.groups(/(%(?:parse-param|parse-generics|actiontype))\b(.*)/, SCOPE.directive, SCOPE.type),
      ],
      rules: [tm.groups(/(\w+)\s*(->)((?:[^:]|::)*)/, SCOPE.definition, SCOPE.operator, SCOPE.type)],
    },
  );
}

export function jison(): Grammar {
  const host = code.js;
  const lexer = tm.delimited(/^\s*%lex\b/, /^\s*\/lex\b/, SCOPE.section, {
    patterns: [tm.region(/^\s*\/\*/, /\*\//, "comment.block"), tm.match(/^%(?:%|\w+)/, SCOPE.directive)],
  });
  return yacc("source.yacc.js", host, { declarations: [lexer], rules: [code.prologue(host), code.restOfLine(/->/, host)] });
}

export function racc(): Grammar {
  const host = code.ruby;
  const keywords = /^\s*(?:class|rule|end|token|prechigh|preclow|left|right|nonassoc|start|expect|options|convert)\b(?!\s*:)/;
  return {
    scopeName: "source.yacc.ruby",
    patterns: [
      code.epilogue(/^----.*/, host),
      tm.hashComment,
      tm.match(keywords, SCOPE.directive),
      ...ruleHeads,
      ...words,
    ],
    repository: repository(host),
  };
}
