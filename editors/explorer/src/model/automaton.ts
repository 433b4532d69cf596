import type { Conflict, Data, Decision, SetId, State } from "../data";
import { at, groupBy, pairs, range, remember } from "../util";
import type { Grammar } from "./grammar";

export interface Item {
  readonly rule: number;
  readonly dot: number;
  readonly lookaheads: SetId | null;
}

export interface Transition {
  readonly from: number;
  readonly symbol: number;
  readonly to: number;
}

export type Action =
  | { readonly kind: "shift" | "goto"; readonly state: number }
  | { readonly kind: "reduce" | "accept"; readonly rule: number }
  /** Non-associativity forbids the token. */
  | { readonly kind: "error" };

/** How many rows of the table are kept at hand. */
const CACHED_ROWS = 500;

export class Automaton {
  readonly states: readonly number[];
  private readonly conflicts: Map<number, Conflict[]>;
  private readonly rows = new Map<number, Map<number, Action[]>>();
  private arrivals: Map<number, Transition> | undefined;

  constructor(
    private readonly data: Data,
    private readonly grammar: Grammar,
  ) {
    this.states = range(0, data.states.length);
    this.conflicts = groupBy(data.conflicts, (conflict) => conflict.state);
  }

  kernel(state: number): Item[] {
    const [kernel] = this.state(state);
    return kernel.map(([rule, dot, lookaheads]) => ({ rule, dot, lookaheads }));
  }

  /** The items that the kernel adds, in the order in which they are worked out by hand. */
  closure(state: number): Item[] {
    const [, , lookaheads] = this.state(state);
    const gotos = this.transitions(state).filter((it) => !this.grammar.isToken(it.symbol));
    const waiting = new Map(gotos.map((it, index) => [it.symbol, lookaheads[index] ?? null]));
    const items = this.kernel(state);
    const kernelSize = items.length;
    for (const item of items) {
      const next = this.afterDot(item);
      const set = next === undefined ? undefined : waiting.get(next);
      if (next === undefined || set === undefined) continue;
      waiting.delete(next);
      for (const rule of this.grammar.rulesOf(next)) items.push({ rule, dot: 0, lookaheads: set });
    }
    return items.slice(kernelSize);
  }

  items(state: number): Item[] {
    return [...this.kernel(state), ...this.closure(state)];
  }

  afterDot(item: Item): number | undefined {
    return this.grammar.rule(item.rule).rhs[item.dot];
  }

  transitions(from: number): Transition[] {
    const [, blocks] = this.state(from);
    const all = blocks.flatMap((block) => pairs(at(this.data.blocks, block)));
    return all.map(([symbol, to]) => ({ from, symbol, to }));
  }

  transitionsInto(to: number): Transition[] {
    const { rule, dot } = at(this.kernel(to), 0);
    const symbol = this.grammar.rule(rule).rhs[dot - 1];
    if (symbol === undefined) return [];
    const leadsThere = this.data.blocks.map((block) =>
      block.some((value, index) => index % 2 === 1 && value === to),
    );
    const sources = this.states.filter((it) => this.state(it)[1].some((id) => leadsThere[id]));
    return sources.map((from) => ({ from, symbol, to }));
  }

  /** Empty for the start state, and for one that precedence has cut off. */
  shortestPath(state: number): Transition[] {
    const path = [];
    for (let it = this.arrival(state); it; it = this.arrival(it.from)) path.push(it);
    return path.reverse();
  }

  /** The last transition of the shortest path. */
  arrival(state: number): Transition | undefined {
    this.arrivals ??= this.searchFromStart();
    return this.arrivals.get(state);
  }

  reductions(state: number): State[3] {
    return this.state(state)[3];
  }

  decisions(state: number): readonly Decision[] {
    return this.state(state)[4];
  }

  conflictsIn(state: number): readonly Conflict[] {
    return this.conflicts.get(state) ?? [];
  }

  /** The cells that are not empty, by symbol. A deterministic parser takes a cell's first action. */
  row(state: number): ReadonlyMap<number, readonly Action[]> {
    if (this.rows.size > CACHED_ROWS) this.rows.clear();
    return remember(this.rows, state, () => this.makeRow(state));
  }

  cell(state: number, symbol: number): readonly Action[] {
    return this.row(state).get(symbol) ?? [];
  }

  /** `current` if its kernel holds the rule, or else a state that reduces it. */
  stateFor(rule: number, current: number): number {
    if (this.kernel(current).some((item) => item.rule === rule)) return current;
    const conflict = this.data.conflicts.find((it) => it.rules.includes(rule));
    const reduces = (state: number) => this.reductions(state).some(([it]) => it === rule);
    return conflict?.state ?? this.states.find(reduces) ?? current;
  }

  private state(state: number): State {
    return at(this.data.states, state);
  }

  private makeRow(state: number): Map<number, Action[]> {
    const row = new Map<number, Action[]>();
    const add = (symbol: number, action: Action) => remember(row, symbol, () => []).push(action);
    for (const [token, , outcome] of this.decisions(state)) {
      if (outcome === "error") row.set(token, [{ kind: "error" }]);
    }
    for (const { symbol, to } of this.transitions(state)) {
      add(symbol, { kind: this.grammar.isToken(symbol) ? "shift" : "goto", state: to });
    }
    for (const [rule, lookaheads] of this.reductions(state)) {
      const kind = this.grammar.accepts(rule) ? "accept" : "reduce";
      for (const token of this.grammar.set(lookaheads)) add(token, { kind, rule });
    }
    return row;
  }

  /** Breadth first. A block that an earlier state shares leads nowhere new. */
  private searchFromStart(): Map<number, Transition> {
    const arrivals = new Map<number, Transition>();
    const seenBlocks = new Set<number>();
    const queue = [0];
    for (const from of queue) {
      for (const block of this.state(from)[1].filter((it) => !seenBlocks.has(it))) {
        seenBlocks.add(block);
        for (const [symbol, to] of pairs(at(this.data.blocks, block))) {
          if (to === 0 || arrivals.has(to)) continue;
          arrivals.set(to, { from, symbol, to });
          queue.push(to);
        }
      }
    }
    return arrivals;
  }
}
