/** Actions and other code, highlighted by the grammar of their own language. */

import * as tm from "./textmate";
import { type Rule, SCOPE } from "./textmate";

/** The language that actions are written in. */
export interface Host {
  /** As in `source.c` and `meta.embedded.block.c`. */
  name: string;
  /** Comments and literals: the places where a brace does not count. */
  opaque: Rule[];
  /** For a language that VS Code has no grammar of its own for. */
  keywords?: RegExp;
}

const character = tm.match(/(?<![\w'])[LuUb]?'(?:[^'\\]|\\.[\w{}]*)'/, "string.quoted.single");
const backQuoted = tm.region(/`/, /`/, "string.quoted.raw");
const longString = tm.region(/"/, /"/, "string.quoted.double", [{ match: "\\\\." }]);
const cLike = [...tm.cComments, tm.doubleQuoted, character];

export const c: Host = { name: "c", opaque: cLike };
export const cpp: Host = { name: "cpp", opaque: cLike };
export const java: Host = { name: "java", opaque: cLike };
export const go: Host = { name: "go", opaque: [...cLike, backQuoted] };
export const rust: Host = { name: "rust", opaque: [...tm.cComments, longString, character] };
export const js: Host = { name: "js", opaque: [...tm.cComments, tm.doubleQuoted, tm.singleQuoted, backQuoted] };
export const ruby: Host = { name: "ruby", opaque: [tm.hashComment, tm.doubleQuoted, tm.singleQuoted] };

export const ocamlComment = nestedComment(/\(\*/, /\*\)/);
export const ocaml: Host = {
  name: "ocaml",
  opaque: [ocamlComment, longString, character],
  keywords: /\b(?:let|rec|in|and|fun|function|match|with|if|then|else|open|type|of)\b/,
};

export const haskellComments = [tm.match(/--.*/, "comment.line.double-dash"), nestedComment(/\{-/, /-\}/)];
export const haskell: Host = {
  name: "haskell",
  opaque: [...haskellComments, tm.doubleQuoted, character],
  keywords: /\b(?:module|import|where|let|in|case|of|do|if|then|else|data|type)\b/,
};

export const erlangComment = tm.match(/%.*/, "comment.line.percentage");
export const erlangKeywords = /\b(?:after|begin|case|catch|end|fun|if|of|receive|try|when)\b/;
export const erlang: Host = {
  name: "erlang",
  opaque: [erlangComment, tm.match(/\$\\?./, "constant.character"), longString, tm.singleQuoted],
  keywords: erlangKeywords,
};

function nestedComment(begin: RegExp, end: RegExp): Rule {
  return tm.region(begin, end, "comment.block", [{ include: "#nested" }]);
}

/**
 * The repository entries behind `#action`. The host's grammar gets one piece of a line at a time,
 * between braces: given more, it takes a macro for the start of a function and runs on through the rules.
 */
export function actionRules(host: Host): Record<string, Rule> {
  const stops = host.opaque.map((rule) => rule.begin ?? rule.match).join("|");
  const piece = { match: `(?:(?!${stops})[^{}])+`, captures: { 0: { patterns: hostGrammar(host) } } };
  const inside = [...host.opaque, { include: "#braces" }, piece];
  const nested = host.opaque.find((rule) => rule.patterns?.[0]?.include === "#nested");
  return {
    action: tm.delimited(/\{/, /\}/, "punctuation.section.embedded", embedded(host, inside)),
    braces: { begin: "\\{", end: "\\}", patterns: inside },
    ...(nested && { nested }),
  };
}

/** `%{ ... %}`. The `while` ends whatever the code leaves open, such as `extern "C" {`. */
export function prologue(host: Host): Rule {
  const lineOfCode = "^(?!.*%\\})";
  const lines = { begin: lineOfCode, while: lineOfCode, patterns: wholeCode(host) };
  return tm.delimited(/%\{/, /%\}/, SCOPE.section, embedded(host, [lines, ...host.opaque]));
}

/** Code that ends at the first `end`, whatever braces it holds. */
export function unnested(begin: RegExp, end: RegExp, host: Host): Rule {
  const stops = [end.source, ...host.opaque.map((rule) => rule.begin ?? rule.match)].join("|");
  const piece = { match: `(?:(?!${stops}).)+`, captures: { 0: { patterns: hostGrammar(host) } } };
  return tm.delimited(begin, end, "punctuation.section.embedded", embedded(host, [...host.opaque, piece]));
}

/** Never matches. VS Code does not load a grammar that only captures include, so this names it. */
export function load(host: Host): Rule {
  return epilogue(tm.NEVER, host);
}

/** The code from `begin` to the end of the file. */
export function epilogue(begin: RegExp, host: Host): Rule {
  return tm.delimited(begin, tm.NEVER, SCOPE.section, embedded(host, wholeCode(host)));
}

/** The code from `begin` to the end of the line. */
export function restOfLine(begin: RegExp, host: Host): Rule {
  return { begin: begin.source, while: tm.NEVER.source, ...embedded(host, wholeCode(host)) };
}

/** Marks `$1` and its like, ahead of the host's own rules. */
export function semanticValues(pattern: RegExp): Record<string, Rule> {
  return { "L:meta.embedded.block - comment - string": { patterns: [tm.match(pattern, SCOPE.value)] } };
}

function embedded(host: Host, patterns: Rule[]): Rule {
  return { contentName: `meta.embedded.block.${host.name}`, patterns };
}

function wholeCode(host: Host): Rule[] {
  return [...hostGrammar(host), ...host.opaque];
}

function hostGrammar({ name, keywords }: Host): Rule[] {
  return [{ include: `source.${name}` }, ...(keywords ? [tm.match(keywords, "keyword.other")] : [])];
}
