import type { Automaton, Item } from "./automaton";
import type { Grammar } from "./grammar";
import { at, remember } from "../util";

export interface Match {
  readonly state: number;
  /** The kernel item that matched best. */
  readonly item: Item;
}

/**
 * Finds states by number (`12`), by a rule's number (`r3`), or by a symbol or any other part of a
 * kernel item (`expr`, `E -> E + T`, `expr . '+'`). Matches of whole words come first.
 */
export function searchStates(
  grammar: Grammar,
  automaton: Automaton,
  query: string,
  nameOf: (state: number) => string,
): Match[] {
  const score = itemScorer(grammar, query);
  const found = [];
  for (const state of automaton.states) {
    const scored = automaton.kernel(state).map((item) => ({ state, item, score: score(item) }));
    const best = scored.reduce((a, b) => (b.score > a.score ? b : a), at(scored, 0));
    if (nameOf(state) === query.trim()) best.score = Infinity;
    if (best.score > 0) found.push(best);
  }
  // An empty rule is in no kernel.
  const rule = numberedRule(grammar, query);
  if (rule !== undefined && found.length === 0) {
    const reducing = automaton.states.filter((it) =>
      automaton.reductions(it).some(([r]) => r === rule),
    );
    return reducing.map((state) => ({ state, item: { rule, dot: 0, lookaheads: null } }));
  }
  return found.sort((a, b) => b.score - a.score);
}

function numberedRule(grammar: Grammar, query: string): number | undefined {
  const digits = /^\s*r(?:ule)?\s*(\d+)\s*$/i.exec(query)?.[1];
  return digits === undefined
    ? undefined
    : grammar.rules.find((it) => grammar.number(it) === Number(digits));
}

function itemScorer(grammar: Grammar, query: string): (item: Item) => number {
  const wanted = query.trim().replace(/\s+/g, " ").toLowerCase();
  const asItem = wanted
    .replace(/^(\S+?) ?(?:->|::=|→|:) ?/, "$1 → ")
    .replace(/(^| )\.(?= |$)/, "$1•");
  const rule = numberedRule(grammar, query);
  const scoreText = (text: string, needle: string) => {
    const padded = ` ${text.toLowerCase()} `;
    if (padded.includes(` ${needle} `)) return padded.startsWith(` ${needle} `) ? 3 : 2;
    return Number(padded.includes(needle));
  };
  const scores = new Map<string, number>();
  return (item) =>
    remember(scores, `${item.rule} ${asItem.includes("•") ? item.dot : ""}`, () => {
      if (item.rule === rule) return 4;
      const text = grammar.text(item.rule, asItem.includes("•") ? item.dot : undefined);
      return Math.max(scoreText(text, asItem.trim()), scoreText(grammar.text(item.rule), wanted));
    });
}
