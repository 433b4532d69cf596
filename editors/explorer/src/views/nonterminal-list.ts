import type { Context, View } from "../context";
import { filterField } from "../ui/controls";
import { type Child, html } from "../ui/dom";
import { LazyList } from "../ui/lazy-list";
import { at } from "../util";

/** A row for each nonterminal, with a filter. It follows the cursor. */
export class NonterminalList {
  private readonly list: LazyList;
  private readonly filter: HTMLInputElement;
  private symbols: readonly number[] = [];

  constructor(
    private readonly context: Context,
    className: string,
    private readonly height: (symbol: number) => number,
    private readonly draw: (symbol: number) => HTMLElement,
  ) {
    this.list = new LazyList(className);
    this.filter = filterField(context, "Find a nonterminal", () => this.update());
  }

  view(legend: Child, head?: Child): View {
    const follow = (rule: number) => {
      const row = this.visit(this.context.grammar.rule(rule).lhs);
      row?.querySelector(".current")?.scrollIntoView({ block: "nearest" });
    };
    return {
      element: html(
        "div",
        "stack",
        html("div", "toolbar", this.filter, legend),
        head,
        this.list.element,
      ),
      follow,
      shown: () => {
        this.update();
        const { rule } = this.context.choices;
        if (rule !== null && this.filter.value === "") follow(rule);
      },
    };
  }

  /** Scrolls to a nonterminal's row, and drops the filter if that hides it. */
  visit(symbol: number): Element | undefined {
    if (!this.context.grammar.nonterminals.includes(symbol)) return undefined;
    if (!this.symbols.includes(symbol)) {
      this.filter.value = "";
      this.filter.dispatchEvent(new Event("input"));
    }
    return this.list.choose(this.symbols.indexOf(symbol));
  }

  private update(): void {
    const { grammar } = this.context;
    const symbols = (this.symbols = grammar.matching(grammar.nonterminals, this.filter.value));
    this.list.show(
      {
        count: symbols.length,
        height: (index) => this.height(at(symbols, index)),
        draw: (index) => this.draw(at(symbols, index)),
      },
      "No nonterminal has such a name.",
    );
  }
}
