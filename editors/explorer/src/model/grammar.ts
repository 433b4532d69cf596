import type { Data, Rule, SetId, Span } from "../data";
import type { Place } from "../host";
import { at, groupBy, pairs, range, remember } from "../util";

/** The token that ends the input. */
export const END = 0;

export type Sign = "•" | "ε" | "…";

/** How many symbols of a rule are shown on each side of its dot. */
export const REACH = 100;

export class Grammar {
  readonly tokens: readonly number[];
  /** Without the left side of the augmenting rules. */
  readonly nonterminals: readonly number[];
  readonly rules: readonly number[];
  private readonly rulesByLhs: Map<number, number[]>;
  private readonly sets = new Map<SetId, readonly number[]>();

  constructor(private readonly data: Data) {
    this.rules = range(0, data.rules.length);
    this.rulesByLhs = groupBy(this.rules, (rule) => this.rule(rule).lhs);
    this.tokens = range(0, data.tokenCount);
    this.nonterminals = [...this.rulesByLhs.keys()].filter((it) => it !== data.tokenCount);
  }

  name(symbol: number | Sign): string {
    return typeof symbol === "string" ? symbol : at(this.data.symbols, symbol);
  }

  isToken(symbol: number): boolean {
    return symbol < this.data.tokenCount;
  }

  rule(rule: number): Rule {
    return at(this.data.rules, rule);
  }

  /** The number by which the file's reader knows the rule. */
  number(rule: number): number {
    return this.rule(rule).number ?? rule;
  }

  /** FIRST of a string of symbols, and whether all of them are nullable. */
  first(symbols: readonly number[]): { tokens: number[]; nullable: boolean } {
    const tokens = new Set<number>();
    for (const symbol of symbols) {
      const own = this.data.nonterminals[symbol - this.data.tokenCount];
      for (const token of own ? this.set(own[1]) : [symbol]) tokens.add(token);
      if (!own?.[0]) return { tokens: [...tokens], nullable: false };
    }
    return { tokens: [...tokens], nullable: true };
  }

  follow(nonterminal: number): readonly number[] {
    return this.set(at(this.data.nonterminals, nonterminal - this.data.tokenCount)[2]);
  }

  /** Such as `↓f ↑v`, or nothing. */
  attributes(symbol: number | null): string {
    return this.data.attributes.find(([it]) => it === symbol)?.[1] ?? "";
  }

  rulesOf(symbol: number): readonly number[] {
    return this.rulesByLhs.get(symbol) ?? [];
  }

  /** Whether to reduce the rule is to accept. */
  accepts(rule: number): boolean {
    return this.rule(rule).lhs === this.data.tokenCount;
  }

  /** The rule on one line, as an item if there is a dot. */
  text(rule: number, dot?: number): string {
    const words = this.rightSide(rule, dot).map((it) => this.name(it));
    return `${this.name(this.rule(rule).lhs)} → ${words.join(" ")}`;
  }

  /** Symbols and signs. Of a long rule, only the symbols within `reach` of the dot. */
  rightSide(rule: number, dot?: number, reach = REACH): (number | Sign)[] {
    const { rhs } = this.rule(rule);
    const middle = dot ?? 0;
    const [start, end] = [Math.max(0, middle - reach), middle + reach];
    const sign = (needed: boolean, text: Sign) => (needed ? [text] : []);
    return [
      ...sign(start > 0, "…"),
      ...rhs.slice(start, middle),
      ...sign(dot !== undefined, "•"),
      ...sign(dot === undefined && rhs.length === 0, "ε"),
      ...rhs.slice(middle, end),
      ...sign(end < rhs.length, "…"),
    ];
  }

  /** As input to the stepper. */
  spell(tokens: readonly number[]): string {
    const names = tokens.map((token) => this.name(token));
    return names.map((name) => (/^[^"'].*\s/.test(name) ? `"${name}"` : name)).join(" ");
  }

  /** With the end of input last, as lectures write it. */
  set(id: SetId): readonly number[] {
    return remember(this.sets, id, () => {
      const tokens = pairs(at(this.data.sets, id)).flatMap(([start, end]) => range(start, end));
      return tokens[0] === END ? [...tokens.slice(1), END] : tokens;
    });
  }

  /** The symbols whose names contain `query`, in any case. */
  matching(symbols: readonly number[], query: string): readonly number[] {
    const wanted = query.trim().toLowerCase();
    const name = (symbol: number) => this.name(symbol).toLowerCase();
    const found = symbols.filter((symbol) => name(symbol).includes(wanted));
    return found.sort((a, b) => Number(name(b) === wanted) - Number(name(a) === wanted));
  }

  ruleAt(place: Place): number | undefined {
    const isThere = (rule: number) => (this.rule(rule).part ?? 0) === (place.part ?? 0);
    const written = this.rules.filter((rule) => !this.accepts(rule) && isThere(rule));
    return (
      written.find((rule) => holds(this.rule(rule).span, place)) ??
      written.findLast((rule) => holds(this.rule(rule).extent, place))
    );
  }
}

/** With the end of input last, as lectures write it. */
export function inOrder(tokens: Iterable<number>): number[] {
  return [...new Set(tokens)].sort((a, b) => Number(a === END) - Number(b === END) || a - b);
}

function holds(span: Span | null, place: Place): boolean {
  const from = (line: number, column: number) => place.line - line || place.column - column;
  return span !== null && from(span[0], span[1]) >= 0 && from(span[2], span[3]) <= 0;
}
