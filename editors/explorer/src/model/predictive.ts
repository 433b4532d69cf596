// The LL(1) table, and the top-down parser that takes the same steps as `grammar-lsp trace --top-down`.

import { at, remember } from "../util";
import { END, type Grammar, inOrder } from "./grammar";

export const MAX_STEPS = 1000;

export interface Descent {
  readonly steps: readonly Prediction[];
  readonly ending: "accepted" | "rejected" | "looped" | "unfinished";
}

export interface Prediction {
  /** From the top down, without the end marker. */
  readonly stack: readonly number[];
  /** How many symbols of the input have been matched. */
  readonly position: number;
  /** Those in the cell, if a nonterminal is to be expanded. The first is taken. */
  readonly rules: readonly number[];
}

export class Predictive {
  private readonly rows = new Map<number, Map<number, number[]>>();

  constructor(private readonly grammar: Grammar) {}

  predicts(rule: number): number[] {
    const { lhs, rhs } = this.grammar.rule(rule);
    const { tokens, nullable } = this.grammar.first(rhs);
    return inOrder([...tokens, ...(nullable ? this.grammar.follow(lhs) : [])]);
  }

  /** By token. The rules that can begin with it come first, so that an `else` goes to the nearest `if`. */
  row(nonterminal: number): ReadonlyMap<number, readonly number[]> {
    return remember(this.rows, nonterminal, () => {
      const { grammar } = this;
      const row = new Map<number, number[]>();
      const add = (rule: number, tokens: readonly number[]) => {
        for (const cell of tokens.map((it) => remember(row, it, () => [])))
          if (!cell.includes(rule)) cell.push(rule);
      };
      for (const rule of grammar.rulesOf(nonterminal))
        add(rule, grammar.first(grammar.rule(rule).rhs).tokens);
      for (const rule of grammar.rulesOf(nonterminal)) add(rule, this.predicts(rule));
      return row;
    });
  }

  /** Of several start symbols, takes the first that accepts. The input may be a sentential form. */
  run(input: readonly number[]): Descent {
    const { grammar } = this;
    const tops = grammar.rulesOf(grammar.rule(0).lhs).map((it) => grammar.rule(it).rhs);
    const starts = tops.flat().filter((it) => !grammar.isToken(it));
    const runs = starts.map((it) => this.attempt(it, input));
    return runs.find((it) => it.ending === "accepted") ?? at(runs, 0);
  }

  private attempt(start: number, input: readonly number[]): Descent {
    const steps: Prediction[] = [];
    // The nonterminals that are being expanded and have matched nothing yet.
    let open: { symbol: number; depth: number }[] = [];
    let [stack, position] = [[start], 0];
    while (steps.length < MAX_STEPS) {
      const [top = END, next] = [stack[0], input[position] ?? END];
      open = open.filter((it) => it.depth <= stack.length);
      const expands = top !== next && !this.grammar.isToken(top);
      const loops = expands && open.some((it) => it.symbol === top);
      const rules =
        expands && !loops ? (this.row(top).get(this.lookahead(input, position)) ?? []) : [];
      steps.push({ stack, position, rules });
      const [rule] = rules;
      if (rule !== undefined) {
        open.push({ symbol: top, depth: stack.length });
        stack = [...this.grammar.rule(rule).rhs, ...stack.slice(1)];
      } else if (top !== next) return { steps, ending: loops ? "looped" : "rejected" };
      else if (stack.length === 0) return { steps, ending: "accepted" };
      else [stack, position, open] = [stack.slice(1), Math.min(position + 1, input.length), []];
    }
    return { steps, ending: "unfinished" };
  }

  /** A nonterminal in the input stands for a token that it can begin with. */
  private lookahead(input: readonly number[], position: number): number {
    const begins = (symbol: number) => this.grammar.first([symbol]).tokens[0];
    const symbol = input.slice(position).find((it) => begins(it) !== undefined);
    return begins(symbol ?? END) ?? END;
  }
}
