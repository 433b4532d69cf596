// Sentences to offer in the stepper before anything is typed.

import { at, groupBy } from "../util";
import type { Grammar } from "./grammar";

const MOST_TOKENS = 12;
const MOST_EXPANSIONS = 500;
/** How many rules a sentence may try beyond those that end its derivation soonest. */
const DETOURS = [5, 4, 3, 2, 1, 0];

/** The most varied first. Precedence or a conflict may keep the parser from accepting some. */
export function sampleSentences(grammar: Grammar): number[][] {
  const isRecovery = (symbol: number) =>
    grammar.isToken(symbol) && grammar.name(symbol) === "error";
  const usable = grammar.rules.filter((rule) => !grammar.rule(rule).rhs.some(isRecovery));
  const [exits, rules] = [shallowestRules(grammar, usable), new Set(usable)];
  const derive = (detours: number): number[][] => {
    const [tokens, waiting]: [number[], number[]] = [[], [grammar.rule(0).lhs]];
    const tried = new Set<number>();
    for (
      let expansions = 0;
      expansions < MOST_EXPANSIONS && tokens.length <= MOST_TOKENS;
      expansions++
    ) {
      const symbol = waiting.pop();
      if (symbol === undefined) return [tokens];
      if (grammar.isToken(symbol)) {
        tokens.push(symbol);
        continue;
      }
      const exit = exits.get(symbol);
      const isDetour = (it: number) =>
        tried.size < detours && it !== exit && rules.has(it) && !tried.has(it);
      const rule = grammar.rulesOf(symbol).find(isDetour) ?? exit;
      if (rule === undefined) break;
      if (rule !== exit) tried.add(rule);
      for (const next of grammar.rule(rule).rhs.toReversed()) waiting.push(next);
    }
    return [];
  };
  return DETOURS.flatMap(derive);
}

/** For each nonterminal, the rule at the root of its lowest tree. */
function shallowestRules(grammar: Grammar, rules: readonly number[]): Map<number, number> {
  const needs = new Map(
    rules.map((rule) => [
      rule,
      new Set(grammar.rule(rule).rhs.filter((it) => !grammar.isToken(it))),
    ]),
  );
  const uses = groupBy(
    [...needs].flatMap(([rule, symbols]) => [...symbols].map((it) => [it, rule])),
    (it) => at(it, 0),
  );
  const found = new Map<number, number>();
  const ready = rules.filter((rule) => needs.get(rule)?.size === 0);
  for (const rule of ready) {
    const { lhs } = grammar.rule(rule);
    if (found.has(lhs)) continue;
    found.set(lhs, rule);
    for (const user of (uses.get(lhs) ?? []).map((it) => at(it, 1))) {
      needs.get(user)?.delete(lhs);
      if (needs.get(user)?.size === 0) ready.push(user);
    }
  }
  return found;
}
