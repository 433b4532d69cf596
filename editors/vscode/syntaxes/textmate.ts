/** The TextMate rules that all the notations share. */

export interface Rule {
  name?: string;
  contentName?: string;
  include?: string;
  match?: string;
  begin?: string;
  end?: string;
  while?: string;
  captures?: Record<number, Rule>;
  beginCaptures?: Record<number, Rule>;
  endCaptures?: Record<number, Rule>;
  patterns?: Rule[];
}

export interface Grammar {
  scopeName: string;
  patterns: Rule[];
  repository?: Record<string, Rule>;
  injections?: Record<string, Rule>;
}

export const SCOPE = {
  directive: "keyword.control.directive",
  definition: "entity.name.function.rule",
  terminal: "variable.other.enummember.terminal",
  nonterminal: "variable.other.nonterminal",
  label: "variable.parameter",
  operator: "keyword.operator",
  section: "keyword.control.section",
  type: "entity.name.type",
  value: "variable.language.semantic-value",
};

export const NEVER = /(?!)/;

export function match(pattern: RegExp, name: string): Rule {
  return { match: pattern.source, name };
}

/** Gives each group of `pattern` a scope, in order. */
export function groups(pattern: RegExp, ...names: string[]): Rule {
  return { match: pattern.source, captures: Object.fromEntries(names.map((name, i) => [i + 1, { name }])) };
}

export function region(begin: RegExp, end: RegExp, name: string, patterns: Rule[] = []): Rule {
  return { begin: begin.source, end: end.source, name, patterns };
}

/** A region whose two ends have the scope `name`. */
export function delimited(begin: RegExp, end: RegExp, name: string, inside: Rule): Rule {
  return { begin: begin.source, end: end.source, captures: { 0: { name } }, ...inside };
}

export const cComments = [match(/\/\/.*/, "comment.line.double-slash"), region(/\/\*/, /\*\//, "comment.block")];
export const hashComment = match(/#.*/, "comment.line.number-sign");
export const doubleQuoted = match(/"(?:[^"\\]|\\.)*"/, "string.quoted.double");
export const singleQuoted = match(/'(?:[^'\\]|\\.)*'/, "string.quoted.single");
export const directive = match(/%[A-Za-z][\w-]*/, SCOPE.directive);
export const number = match(/\b(?:0[xX][\dA-Fa-f]+|\d+)\b/, "constant.numeric");

/** Capitals are taken for tokens until the server's semantic tokens arrive. */
export const symbols = [
  match(/\berror\b(?![.-])/, "constant.language.error"),
  match(/[A-Z][A-Z\d_]*(?![\w.-])/, SCOPE.terminal),
  match(/[A-Za-z_][\w.-]*/, SCOPE.nonterminal),
];
