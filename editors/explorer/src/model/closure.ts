// A state's closure, built one step at a time, as `grammar-lsp tables --view closure` builds it.

import type { Automaton, Item } from "./automaton";
import { type Grammar, inOrder } from "./grammar";

export interface Addition {
  /** It has the nonterminal after its dot. */
  readonly item: Item;
  readonly nonterminal: number;
  /** The closure had none of its rules before. */
  readonly isNew: boolean;
  /** Those that its rules gain. */
  readonly lookaheads: readonly number[];
}

export function closureSteps(
  grammar: Grammar,
  automaton: Automaton,
  state: number,
  hasLookaheads: boolean,
): Addition[] {
  const known = new Map<number, Set<number>>();
  const pending = automaton.kernel(state);
  const steps = [];
  for (const item of pending) {
    const nonterminal = automaton.afterDot(item);
    if (nonterminal === undefined || grammar.isToken(nonterminal)) continue;
    const { lhs, rhs } = grammar.rule(item.rule);
    const rest = grammar.first(rhs.slice(item.dot + 1));
    const own = item.lookaheads === null ? (known.get(lhs) ?? []) : grammar.set(item.lookaheads);
    const given = hasLookaheads ? [...rest.tokens, ...(rest.nullable ? own : [])] : [];
    const held = known.get(nonterminal);
    const lookaheads = inOrder(given.filter((it) => !held?.has(it)));
    if (held && lookaheads.length === 0) continue;
    known.set(nonterminal, new Set([...(held ?? []), ...lookaheads]));
    steps.push({ item, nonterminal, isNew: !held, lookaheads });
    for (const rule of grammar.rulesOf(nonterminal))
      pending.push({ rule, dot: 0, lookaheads: null });
  }
  return steps;
}
