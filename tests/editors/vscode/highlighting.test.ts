import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { tokenize } from "./highlighter.ts";

const RULE = "entity.name.function.rule";
const VALUE = "variable.language.semantic-value";

/** Each key is a token's text, and its value the start of the innermost scope at its last occurrence. */
async function check(language: string, text: string, expected: Record<string, string>): Promise<void> {
  const tokens = await tokenize(language, text);
  for (const [word, scope] of Object.entries(expected)) {
    const found = tokens.findLast((token) => token.text.trim() === word)?.scopes.at(-1);
    assert.ok(found?.startsWith(scope), `${word} is ${String(found)}, not ${scope}`);
  }
}

function grammar(name: string): string {
  return readFileSync(new URL(`../grammars/${name}`, import.meta.url), "utf8");
}

test("highlights Yacc, with C in its actions", async () => {
  await check("yacc", grammar("sums.y"), {
    "%token": "keyword.control",
    line: RULE,
    printf: "entity.name.function.c",
    $3: VALUE,
    NUMBER: "variable.other.enummember",
  });
});

test("highlights the rule after code with unbalanced braces", async () => {
  const text = `%{\nextern "C" {\n%}\n%%\na: { if (x) { f("}", '}', $<t>1); } /* } */ };\nb: '{' a;\n%%\nreturn`;
  for (const language of ["yacc", "yacc-cpp"]) {
    await check(language, text, { "$<t>1": VALUE, b: RULE, return: "keyword.control" });
  }
});

for (const [language, text, expected] of [
  ["yacc-go", grammar("goyacc.y"), { package: "keyword.package.go", $3: VALUE, NUMBER: "variable.other.enummember" }],
  ["yacc-java", "%%\na: { $$ = new B(); };\nb: ;", { new: "keyword.control.new.java", b: RULE }],
  ["grmtools", "%%\nA -> B<'a, c::D>: 'x' { let y = $1?; };\nE -> (): ;", { let: "storage.type.rust", E: RULE }],
  ["jison", "%lex\n%%\n\"{\" return '{'\n/lex\n%%\na: b -> null\n;\nc: ;", { null: "constant.language", c: RULE }],
  ["racc", "class P\nrule\n  a: B { nil } # }\n  c: a\nend", { nil: "constant.language", c: RULE }],
  ["lex", "D [0-9]\n%x S\n%%\n[ {]  { if (x) {\n f('}'); } }\n<S>\"{\"{D} return 1;\n", { D: RULE, "{D}": "entity.name.function", "<S>": "entity.name.type", return: "keyword.control.c" }],
  ["lemon", grammar("lemon.y"), { return: "keyword.control.c", expr: RULE, PLUS: "variable.other.enummember" }],
  ["lemon", "a ::= . { A = B::<'i>::f(C)?; }\nb ::= a.", { b: RULE }],
  ["yacc-cpp", "%%\na: { $$ = {NEW f($1),\n false}; };\nb: ;", { b: RULE }],
  ["menhir", grammar("menhir.mly"), { line: RULE, "precedence.": "comment", NUMBER: "variable.other.enummember" }],
  ["happy", "%%\na :: { T } : b { f' '}' $1 }\nc : {- } -} { 1 }", { $1: VALUE, c: RULE }],
  ["literate-happy", grammar("happy.ly"), { "A sum without precedence { in prose.": "comment", $3: VALUE }],
  ["cup", "a ::= B:b {: if (b) { RESULT = new C(); :};\nd ::= a;", { RESULT: VALUE, new: "keyword.control.new.java", d: RULE }],
  ["yecc", "a -> b : {'$1', $., \". \"}. % c ->\nd -> a.", { "'$1'": VALUE, d: RULE, "% c ->": "comment" }],
  ["lalrpop", 'A: u8 = { <b:B> => { let c = f(b, "}"); c }, };\npub D = A;', { let: "storage.type.rust", D: RULE }],
  ["bnf", "E' → + T E' | ε\nT->'x'", { T: RULE, ε: "constant.language", "'x'": "string", "E'": "variable" }],
  ["grammar-view", "6  [s4/r6]  a → b • c", { "[s4/r6]": "invalid", "•": "keyword" }],
] as const) {
  test(`highlights ${language}: ${Object.keys(expected).join(" ")}`, () => check(language, text, expected));
}
