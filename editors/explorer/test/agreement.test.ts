// The page unpacks the tables and runs the parser itself. Both must match the command line.

import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { basename } from "node:path";
import { test } from "node:test";
import { Automaton } from "../src/model/automaton";
import { closureSteps } from "../src/model/closure";
import { Grammar } from "../src/model/grammar";
import { readInput } from "../src/model/input";
import { Parser } from "../src/model/parser";
import { Predictive } from "../src/model/predictive";
import { sampleSentences } from "../src/model/sample";
import { at } from "../src/util";
import { dataOf, fixture, run, scratchFile } from "./binary";

interface Trace {
  input: string[];
  steps: { action: string; state: number; token: string; position: number }[];
  expected?: string[];
}

interface Tables {
  states: { shifts: object; gotos: object; reductions: { rule: number; lookaheads: string[] }[] }[];
}

function load(path: string) {
  const data = dataOf(path);
  const grammar = new Grammar(data);
  const automaton = new Automaton(data, grammar);
  const names = (symbols: readonly number[]) => symbols.map((it) => grammar.name(it));
  return { path, data, grammar, automaton, names };
}

type Subject = ReturnType<typeof load>;

function checkTables({ path, grammar, automaton, names }: Subject): void {
  const { states } = JSON.parse(run("tables", "--format", "json", path).stdout) as Tables;
  assert.deepEqual(
    automaton.states.map((state) => [
      Object.fromEntries(
        automaton.transitions(state).map((it) => [grammar.name(it.symbol), it.to]),
      ),
      automaton.reductions(state).map(([rule, set]) => [rule, names(grammar.set(set)).sort()]),
    ]),
    states.map((it) => [
      { ...it.shifts, ...it.gotos },
      it.reductions.map(({ rule, lookaheads }) => [rule, lookaheads.sort()]),
    ]),
  );
}

/** Returns how the parse ended. */
function checkTrace({ path, data, grammar, automaton, names }: Subject, text: string): string {
  const { status, stdout, stderr } = run("trace", "--format", "json", "--", path, text);
  const reading = readInput({ data, grammar, automaton }, text);
  if ("unknown" in reading) {
    assert.ok(
      status === 1 && stdout.includes(JSON.stringify(reading.unknown)),
      `${text}: ${stdout}${stderr}`,
    );
    return "unknown";
  }
  assert.notEqual(stdout, "", `${text}: ${stderr}`);
  const trace = JSON.parse(stdout) as Trace;
  const { input, steps, ending } = new Parser(data, grammar, automaton).run(reading.tokens);
  // The command leaves out the token that selects one of several start symbols.
  const selectors =
    names(input)[0]?.startsWith("#") && input.length > reading.tokens.length ? 1 : 0;
  // A condition on attributes can still turn the last step into an error.
  const compared = data.hasAttributes ? -1 : undefined;
  assert.deepEqual(
    {
      text,
      input: names(input).slice(selectors),
      steps: steps
        .map((it) => [
          it.actions[0]?.kind ?? "error",
          it.top.state,
          grammar.name(it.token),
          Math.max(it.position - selectors, 0),
        ])
        .slice(0, compared),
      expected: ending.kind === "rejected" ? names(ending.expected).sort() : undefined,
    },
    {
      text,
      input: trace.input,
      steps: trace.steps
        .map((it) => [it.action, it.state, it.token, it.position])
        .slice(0, compared),
      expected: trace.expected?.sort(),
    },
  );
  return ending.kind;
}

function check(name: string, text: string, endings: Record<string, string>): void {
  const subject = load(scratchFile(name, text));
  const found = Object.keys(endings).map((input) => [input, checkTrace(subject, input)]);
  assert.deepEqual(Object.fromEntries(found), endings);
}

const paths = ["accepted", "textbook"].flatMap((folder) =>
  readdirSync(fixture(folder)).map((name) => fixture(`${folder}/${name}`)),
);
const dialects = ["lemon.y", "menhir.mly", "happy.y"].map((name) => fixture(`dialects/${name}`));
for (const path of [...paths.filter((it) => !it.endsWith(".json")), ...dialects]) {
  test(`tables and traces of ${basename(path)}`, () => {
    const subject = load(path);
    checkTables(subject);
    const sentence = at(sampleSentences(subject.grammar), 0);
    const text = subject.grammar.spell(sentence);
    checkTrace(subject, text);
    checkTrace(subject, text.replaceAll(" ", ""));
    checkTrace(subject, subject.grammar.spell(sentence.toSpliced(sentence.length >> 1, 1)));
  });
}

for (const name of ["predictive", "assignment", "dangling-else", "nested-lists", "arithmetic"]) {
  test(`the LL(1) table, top-down traces and closures of ${name}`, () => {
    const subject = load(fixture(`textbook/${name}.bnf`));
    const { path, grammar, automaton, names } = subject;
    const json = (...args: string[]): unknown =>
      JSON.parse(run(...args, "--format", "json").stdout);
    const table = new Predictive(grammar);
    const row = (symbol: number) =>
      Object.fromEntries(
        [...table.row(symbol)].map(([token, rules]) => [grammar.name(token), rules]),
      );
    assert.deepEqual(
      Object.fromEntries(grammar.nonterminals.map((it) => [grammar.name(it), row(it)])),
      (json("tables", "--view", "ll1", path) as { table: object }).table,
    );
    const forms = grammar.rules.slice(1, 4).map((it) => grammar.rule(it).rhs);
    for (const text of [at(sampleSentences(grammar), 0), ...forms].map((it) => grammar.spell(it))) {
      checkTrace(subject, text);
      const reading = readInput(subject, text);
      assert.ok("tokens" in reading);
      const { steps, ending } = table.run(reading.tokens);
      const own = json("trace", "--top-down", path, text) as {
        accepted: boolean;
        steps: { position: number; rule?: number }[];
      };
      assert.deepEqual(
        [ending === "accepted", steps.map((it) => [it.position, it.rules[0]])],
        [own.accepted, own.steps.map((it) => [it.position, it.rule])],
      );
    }
    const { states } = json("tables", "--view", "closure", path) as {
      states: { steps: { nonterminal: string; lookaheads: string[] }[] }[];
    };
    assert.deepEqual(
      automaton.states.map((state) =>
        closureSteps(grammar, automaton, state, true).map((it) => [
          grammar.name(it.nonterminal),
          names(it.lookaheads).sort(),
        ]),
      ),
      states.map(({ steps }) => steps.map((it) => [it.nonterminal, it.lookaheads.sort()])),
    );
  });
}

test("a character stands for its class", () => {
  check("a.ebnf", "name ::= [a-z] [a-z0-9]*", { x1y: "accepted", "1x": "rejected" });
});

test("tokens by name, alias and literal", () => {
  check("a.y", `%token NUM "a number" LE "<="\n%%\ns: NUM | s LE NUM | s '<' NUM | s '-' NUM;`, {
    'NUM "<=" "a number"': "accepted",
    "NUM<=NUM<NUM": "accepted",
    "NUM − NUM:3 $": "accepted",
    "NUM ’<’\u200bNUM": "accepted",
    ε: "rejected",
    NUMNUM: "unknown",
    "NUM+NUM": "unknown",
    "s <= NUM": "accepted",
    "NUM <= s": "rejected",
  });
});

test("letters are cut so that the rest can be cut too", () => {
  check("a.bnf", "%token ab bc a\nstart -> a bc | ab", { abc: "accepted", abb: "unknown" });
});

test("a bare number is the token that has a value", () => {
  check("a.bnf", "sum -> num + num {: sum.v = num[1].v + num[2].v :}", { "1.5+2e3": "accepted" });
});

test("non-associativity forbids a token", () => {
  check("a.y", "%nonassoc '<'\n%%\ne: e '<' e | 'x';", { "x<x": "accepted", "x<x<x": "rejected" });
});

test("fallbacks and the wildcard stand in", () => {
  const text = "%fallback ID KEY.\n%wildcard ANY.\ns ::= KEY ID ANY END.\n";
  check("a.y", text, {
    "KEY KEY END END": "accepted",
    "KEY END": "rejected",
    "KEY ID": "rejected",
  });
});

test("each start symbol is tried", () => {
  const text = "%token A B\n%start <unit> a b\n%%\na: A A {()}\nb: B B {()}\n";
  check("a.mly", text, { "A A": "accepted", "B B": "accepted", "B A": "rejected" });
});

test("a cycle ends the parse", () => {
  check("a.y", "%start s\n%%\na: a | 'x';\ns: a;", { x: "looped" });
  check("a.y", "%start s\n%%\ne: %empty;\ns: e s | %empty;", { "": "looped" });
});
