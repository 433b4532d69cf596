// The LL(1) table with its predict sets, and the top-down parser on a typed input.

import type { Context, View } from "../context";
import { END, inOrder } from "../model/grammar";
import { readInput } from "../model/input";
import { type Descent, MAX_STEPS, Predictive } from "../model/predictive";
import { sampleSentences } from "../model/sample";
import { field, section } from "../ui/controls";
import { type Child, fill, html } from "../ui/dom";
import { ruleLink, symbolList, symbolText } from "../ui/notation";
import { counted, figure } from "../util";
import { unknownWord } from "./step-details";

/** Every cell and rule is an element, so a larger grammar is left to the command line. */
const MOST = { cells: 20_000, rules: 600 };
/** With more columns, a cell holds the number of a rule instead of the rule. */
const MOST_SPELLED_OUT = 9;
const SYMBOLS_SHOWN = 30;

export function predictiveView(context: Context): View {
  const { grammar, choices, data } = context;
  if (
    grammar.nonterminals.length * grammar.tokens.length > MOST.cells ||
    grammar.rules.length > MOST.rules
  ) {
    const command = html("code", {}, "grammar-lsp tables --view ll1");
    return {
      element: html(
        "p",
        "empty",
        "The LL(1) table is too large for this page. ",
        command,
        " prints it.",
      ),
    };
  }
  const table = new Predictive(grammar);
  const sample = () =>
    grammar.spell((sampleSentences(grammar)[0] ?? []).filter((it) => it !== END));
  const trace = html("div", { id: "descent", "aria-live": "polite" });
  const parse = (text: string) => {
    const reading = readInput(context, text);
    fill(
      trace,
      "unknown" in reading
        ? html("p", {}, unknownWord(context, reading.unknown))
        : descent(context, reading.tokens, table.run(reading.tokens)),
    );
  };
  const input = field(
    "Type tokens to parse",
    choices.input ?? data.lexicon.example ?? sample(),
    (text) => {
      context.choose({ input: text, step: 0 });
      parse(text);
    },
  );
  input.classList.add("sentence");
  parse(input.value);
  return {
    element: html(
      "div",
      "lesson scroll",
      section("LL(1) table", grid(context, table)),
      html(
        "div",
        "side-by-side",
        section("Predict sets", predictSets(context, table)),
        section("Top-down trace", input, trace),
      ),
    ),
  };
}

function grid(context: Context, table: Predictive): Child {
  const { grammar } = context;
  const used = grammar.rules
    .flatMap((it) => grammar.rule(it).rhs)
    .filter((it) => grammar.isToken(it));
  const tokens = inOrder([...used, END]);
  const entry = (rule: number) =>
    html(
      "div",
      {},
      tokens.length <= MOST_SPELLED_OUT
        ? ruleLink(context, rule)
        : html("span", { title: grammar.text(rule) }, String(grammar.number(rule))),
    );
  const cell = (rules: readonly number[] = []) =>
    html("td", rules.length > 1 ? "clash" : "", rules.map(entry));
  const row = (symbol: number) =>
    html(
      "tr",
      {},
      html("th", { scope: "row" }, symbolText(context, symbol)),
      tokens.map((it) => cell(table.row(symbol).get(it))),
    );
  const clashes = grammar.nonterminals
    .flatMap((it) => [...table.row(it).values()])
    .filter((it) => it.length > 1).length;
  return [
    html(
      "p",
      { id: "ll1-verdict" },
      html(
        "span",
        `badge ${clashes === 0 ? "good" : "bad"}`,
        clashes === 0 ? "LL(1)" : "not LL(1)",
      ),
      clashes === 0
        ? " No cell holds more than one rule."
        : ` Several rules clash in ${counted(clashes, "cell")}. The trace takes the first.`,
    ),
    html(
      "table",
      "ruled",
      html(
        "tr",
        {},
        html("td", {}),
        tokens.map((it) => html("th", { scope: "col" }, symbolText(context, it))),
      ),
      grammar.nonterminals.map(row),
    ),
  ];
}

function predictSets(context: Context, table: Predictive): Child {
  const { grammar } = context;
  const row = (rule: number) =>
    line(
      html("span", "muted", String(grammar.number(rule))),
      ruleLink(context, rule),
      symbolList(context, table.predicts(rule), 12),
    );
  return html(
    "table",
    { id: "predict", class: "steps" },
    head("", "Rule", "Predicted by"),
    grammar.rules.filter((it) => !grammar.accepts(it)).map(row),
  );
}

function descent(context: Context, input: readonly number[], { steps, ending }: Descent): Child {
  if (ending === "unfinished")
    return html(
      "p",
      {},
      `This page shows at most ${figure(MAX_STEPS)} steps. Try grammar-lsp trace --top-down.`,
    );
  const symbols = (all: readonly number[]) =>
    all.length > 0 ? symbolList(context, all, SYMBOLS_SHOWN) : "ε";
  const last = {
    accepted: html("b", "accept", "accept"),
    rejected: html("b", "error", "syntax error"),
    looped: html("b", "error", "left recursion: it would expand for ever"),
  }[ending];
  const rows = steps.map(({ stack, position, rules: [rule, ...others] }, index) =>
    line(
      symbols([...stack, END]),
      symbols([...input.slice(position), END]),
      index + 1 === steps.length
        ? last
        : rule === undefined
          ? html("b", "shift", "match")
          : [
              ruleLink(context, rule),
              others.length > 0 && [" ", html("span", "badge bad", "clash")],
            ],
    ),
  );
  // Each sentential form is what has been matched, and then the stack.
  const forms = steps
    .filter((_, index) => index === 0 || steps[index - 1]?.rules.length !== 0)
    .map(({ stack, position }, index) =>
      line(
        html("span", "muted", index > 0 && "⇒"),
        symbols([...input.slice(0, position), ...stack]),
      ),
    );
  return [
    html("table", "steps", head("Stack", "Input", "Action"), rows),
    ending === "accepted" && section("Leftmost derivation", html("table", "leftmost", forms)),
  ];
}

function head(...titles: string[]): HTMLElement {
  return html(
    "tr",
    {},
    titles.map((it) => html("th", { scope: "col" }, it)),
  );
}

function line(...cells: Child[]): HTMLElement {
  return html(
    "tr",
    {},
    cells.map((it) => html("td", {}, it)),
  );
}
