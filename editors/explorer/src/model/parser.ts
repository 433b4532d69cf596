// Runs the tables on an input. It takes the same steps as `grammar-lsp trace`: no default
// reductions, no error recovery, and at a conflict the first action.

import type { Data, TreeNode } from "../data";
import { at } from "../util";
import type { Action, Automaton } from "./automaton";
import { END, type Grammar } from "./grammar";

/** Each step can add a node to the drawing. */
export const MAX_STEPS = 10_000;
/** For all the trials that find the expected tokens. */
const TRIAL_STEPS = 200_000;

export interface Run {
  /** With the token that selects a start symbol, where the grammar has several. */
  readonly input: readonly number[];
  /** The last one accepts or has no action, unless the run is unfinished. */
  readonly steps: readonly Step[];
  /** Each step but the last adds one node. */
  readonly nodes: readonly TreeNode[];
  readonly ending: Ending;
}

export type Ending =
  | { readonly kind: "accepted" | "looped" | "unfinished" }
  | { readonly kind: "rejected"; readonly expected: readonly number[] };

export interface Step {
  readonly top: Frame;
  /** How many tokens have been shifted. */
  readonly position: number;
  /** The lookahead, or the fallback or wildcard that stands in for it. */
  readonly token: number;
  /** The first is taken. */
  readonly actions: readonly Action[];
}

/** An entry of the stack. Steps share the entries that they have in common. */
export interface Frame {
  readonly state: number;
  readonly depth: number;
  readonly below?: Frame;
  /** The index of the step that pushed it, and so of its node. */
  readonly node: number;
}

export class Parser {
  private readonly fallbacks: ReadonlyMap<number, number>;
  private readonly wildcard: number | null;

  constructor(
    { lexicon }: Data,
    private readonly grammar: Grammar,
    private readonly automaton: Automaton,
  ) {
    this.fallbacks = new Map(lexicon.fallbacks);
    this.wildcard = lexicon.wildcard;
  }

  /** Of several start symbols, takes the first that accepts, or else the one that gets furthest. */
  run(tokens: readonly number[]): Run {
    const { grammar } = this;
    const firsts = grammar
      .rulesOf(grammar.rule(0).lhs)
      .map((rule) => at(grammar.rule(rule).rhs, 0));
    const switches = firsts.filter((it) => grammar.isToken(it));
    if (switches.length === 0 || switches.includes(tokens[0] ?? END)) return this.attempt(tokens);
    const progress = ({ ending, steps }: Run) =>
      ending.kind === "accepted" ? Infinity : at(steps, steps.length - 1).position;
    const runs = switches.map((it) => this.attempt([it, ...tokens]));
    return runs.reduce((best, other) => (progress(other) > progress(best) ? other : best));
  }

  private attempt(input: readonly number[]): Run {
    const steps: Step[] = [];
    const nodes: TreeNode[] = [];
    const end = (ending: Ending) => ({ input, steps, nodes, ending });
    let top: Frame = { state: 0, depth: 0, node: -1 };
    let [position, afterShift, guard, looped] = [0, top, new LoopGuard(), false];
    while (steps.length < MAX_STEPS) {
      const { token, actions } = this.next(top.state, input, position);
      steps.push({ top, position, token, actions: looped ? [] : actions });
      if (looped) return end({ kind: "looped" });
      const [action] = actions;
      if (!action) return end({ kind: "rejected", expected: this.expected(afterShift) });
      if (action.kind === "accept") return end({ kind: "accepted" });
      top = this.apply(top, action, nodes.length);
      nodes.push(this.node(token, action));
      if (action.kind === "shift" && position < input.length) {
        [position, afterShift, guard] = [position + 1, top, new LoopGuard()];
      } else {
        looped = guard.repeats(top);
      }
    }
    return end({ kind: "unfinished" });
  }

  /** In a sentential form, it reduces as before a token that can come first, and then takes the goto as a shift. */
  private next(
    state: number,
    input: readonly number[],
    position: number,
  ): Pick<Step, "token" | "actions"> {
    const { grammar, automaton } = this;
    const token = input[position] ?? END;
    if (grammar.isToken(token)) return this.cell(state, token);
    const firsts = input.slice(position).map((it) => grammar.first([it]).tokens);
    const cells = (firsts.find((it) => it.length > 0) ?? [END]).map((it) =>
      automaton.cell(state, it),
    );
    const actions = cells.find((it) => it.length > 0 && it[0]?.kind !== "error") ?? [];
    const gotos = automaton.cell(state, token);
    const [first] = actions;
    const isDue = (rule: number) =>
      grammar.rule(rule).rhs.length > 0 && !grammar.first([token]).nullable;
    if (first?.kind === "reduce" && (gotos.length === 0 || isDue(first.rule)))
      return { token, actions };
    return { token, actions: gotos.map((it) => ("state" in it ? { ...it, kind: "shift" } : it)) };
  }

  private cell(state: number, lookahead: number): Pick<Step, "token" | "actions"> {
    const wildcard = lookahead === END ? undefined : this.wildcard;
    for (const token of [lookahead, this.fallbacks.get(lookahead), wildcard]) {
      if (token === undefined || token === null) continue;
      const actions = this.automaton.cell(state, token);
      if (actions[0]?.kind === "error") break;
      if (actions.length > 0) return { token, actions };
    }
    return { token: lookahead, actions: [] };
  }

  private apply(top: Frame, action: Action, node: number): Frame {
    if (action.kind === "reduce") {
      const { lhs, rhs } = this.grammar.rule(action.rule);
      const below = rhs.reduce((frame) => frame.below ?? frame, top);
      return this.apply(below, at(this.automaton.cell(below.state, lhs), 0), node);
    }
    if (!("state" in action)) throw new Error(`${action.kind} pushes nothing`);
    return { state: action.state, depth: top.depth + 1, below: top, node };
  }

  private node(token: number, action: Action): TreeNode {
    if (action.kind !== "reduce") return [token, null, 0];
    const { lhs, rhs } = this.grammar.rule(action.rule);
    return [lhs, action.rule, rhs.length];
  }

  /** Tries each token on the stack as the last shift left it. */
  private expected(start: Frame): number[] {
    const steps = Math.max(100, TRIAL_STEPS / this.grammar.tokens.length);
    return this.grammar.tokens.filter((candidate) => {
      const guard = new LoopGuard();
      let top = start;
      for (let step = 0; step < steps; step++) {
        const { token, actions } = this.cell(top.state, candidate);
        const [action] = actions;
        if (!action) return false;
        if (action.kind !== "reduce") return action.kind === "accept" || token === candidate;
        top = this.apply(top, action, -1);
        if (guard.repeats(top)) return false;
      }
      return true;
    });
  }
}

/** From the bottom up. */
export function stackOf(step: Step): Frame[] {
  const frames = [];
  for (let frame: Frame | undefined = step.top; frame; frame = frame.below) frames.push(frame);
  return frames.reverse();
}

/**
 * Notices a transition that is taken again, on one lookahead, while the entry from which it was
 * first taken is still on the stack. All that followed the first time must then follow again.
 */
class LoopGuard {
  private readonly taken: { depth: number; transition: string }[] = [];
  private readonly live = new Set<string>();

  repeats({ below, state, depth }: Frame): boolean {
    for (let last = this.taken.at(-1); last && last.depth > depth; last = this.taken.at(-1)) {
      this.live.delete(last.transition);
      this.taken.pop();
    }
    const transition = [below?.state, state].join();
    if (this.live.has(transition)) return true;
    this.taken.push({ depth, transition });
    this.live.add(transition);
    return false;
  }
}
