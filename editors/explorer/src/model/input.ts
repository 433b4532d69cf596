// Typed text as input for a parser.

import type { Context } from "../context";
import { at } from "../util";
import { Parser } from "./parser";
import { type Reading, readForm } from "./tokenize";

/** Where a character is in several classes and the parser refuses the first, it is given one that it expects there. */
export function readInput(
  { data, grammar, automaton }: Pick<Context, "data" | "grammar" | "automaton">,
  text: string,
): Reading {
  const reading = readForm(data, text);
  if ("unknown" in reading || data.lexicon.overlaps.length === 0) return reading;
  const [parser, overlaps] = [new Parser(data, grammar, automaton), new Map(data.lexicon.overlaps)];
  const others = reading.words.map((it) => overlaps.get(it) ?? []);
  for (;;) {
    const { ending, steps } = parser.run(reading.tokens);
    const { position } = at(steps, steps.length - 1);
    const fit = others[position]?.find(
      (it) => ending.kind === "rejected" && ending.expected.includes(it),
    );
    if (fit === undefined) return reading;
    [reading.tokens[position], others[position]] = [fit, []];
  }
}
