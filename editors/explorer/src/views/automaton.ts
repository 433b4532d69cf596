import type { Context, View } from "../context";
import { drawGraph } from "../draw/graph";
import { type Detail, drawState } from "../draw/state-box";
import { Viewport } from "../draw/viewport";
import type { Transition } from "../model/automaton";
import { searchStates } from "../model/search";
import { checkbox, filterField, mergedNamesOption } from "../ui/controls";
import { button, fill, html, onKeys } from "../ui/dom";
import { LazyList } from "../ui/lazy-list";
import { ruleText, stateName } from "../ui/notation";
import { at, counted, figure } from "../util";
import { stateDetails } from "./state-details";

/** A larger automaton would be a tangle, and is only drawn around one state. */
const WHOLE = { states: 80, transitions: 300 };
/** With more transitions for each state, only those of shortest paths are arrows at first. */
const UNTANGLED = 1.5;
const NEIGHBOURS = { before: 4, after: 7 };

const FULL: Omit<Detail, "closure"> = {
  items: 12,
  nameLength: 24,
  itemLength: 40,
  lookaheadLength: 22,
};
const BRIEF: Detail = {
  items: 3,
  closure: false,
  nameLength: 11,
  itemLength: 14,
  lookaheadLength: 0,
};

interface Excerpt {
  readonly states: readonly number[];
  readonly arrows: readonly Transition[];
  readonly jumps: readonly Transition[];
}

export class AutomatonView implements View {
  readonly element: HTMLElement;
  private readonly viewport = new Viewport("The automaton");
  private readonly details = html("aside", "details scroll");
  private readonly results = new LazyList("results choices");
  private readonly note = html("span", { class: "muted", "aria-live": "polite" });
  private readonly search: HTMLInputElement;
  private readonly arrowsOption: HTMLElement;
  /** Undefined if they are too many to draw. */
  private readonly allTransitions: readonly Transition[] | undefined;
  private matches: readonly number[] = [];

  constructor(private readonly context: Context) {
    const { automaton, choices } = context;
    const all =
      automaton.states.length <= WHOLE.states
        ? automaton.states.flatMap((it) => automaton.transitions(it))
        : undefined;
    this.allTransitions = all && all.length <= WHOLE.transitions ? all : undefined;
    this.search = filterField(context, "Find a state: 12, r3, a symbol or a rule", () =>
      this.find(),
    );
    onKeys(this.search, {
      Enter: () => this.nextMatch(1),
      ArrowDown: () => this.nextMatch(1),
      ArrowUp: () => this.nextMatch(-1),
    });
    const option = (label: string, key: "wholeGraph" | "allArrows" | "closureItems") =>
      checkbox(label, choices[key] ?? this.isUntangled, (checked) => {
        context.choose({ [key]: checked });
        this.draw();
      });
    this.arrowsOption = option("All arrows", "allArrows");
    const toolbar = html(
      "div",
      "toolbar",
      this.search,
      this.allTransitions && option("All states", "wholeGraph"),
      this.arrowsOption,
      option("Closure items", "closureItems"),
      mergedNamesOption(context),
      this.note,
    );
    const side = html("div", "side", this.results.element, this.details);
    this.element = html(
      "div",
      "stack",
      toolbar,
      html("div", "automaton", this.viewport.element, side),
    );
  }

  shown(): void {
    this.find();
    this.draw();
  }

  follow(rule: number): void {
    this.visit(this.context.automaton.stateFor(rule, this.context.choices.state));
  }

  private get isWhole(): boolean {
    return this.allTransitions !== undefined && this.context.choices.wholeGraph;
  }

  private get isUntangled(): boolean {
    return (this.allTransitions?.length ?? Infinity) <= UNTANGLED * this.context.data.states.length;
  }

  private visit(state: number): void {
    const focused = document.activeElement;
    this.context.choose({ state });
    if (this.isWhole) this.mark();
    else this.draw();
    if (focused && !focused.isConnected) this.chosenBox()?.focus({ preventScroll: true });
  }

  private draw(): void {
    const { context } = this;
    const { states, arrows, jumps } = this.isWhole ? this.whole() : this.neighbourhood();
    const box = (state: number) => {
      const isFull = this.isWhole || state === context.choices.state;
      const detail = isFull ? { ...FULL, closure: context.choices.closureItems } : BRIEF;
      const own = jumps.filter((it) => it.from === state);
      return [state, drawState(context, state, detail, own, (it) => this.visit(it))] as const;
    };
    this.arrowsOption.hidden = !this.isWhole;
    const room = this.viewport.element.getBoundingClientRect();
    this.viewport.show(drawGraph(context, new Map([...new Set(states)].map(box)), arrows, room));
    this.mark();
  }

  private whole(): Excerpt {
    const { automaton, choices } = this.context;
    const all = this.allTransitions ?? [];
    const isArrow = ({ from, to }: Transition) =>
      (choices.allArrows ?? this.isUntangled) ||
      from === to ||
      automaton.arrival(to)?.from === from;
    const jumps = all.filter((it) => !isArrow(it));
    this.note.textContent = jumps.length > 0 ? "x ⇒ 4 stands for an arrow to state 4" : "";
    return { states: automaton.states, arrows: all.filter(isArrow), jumps };
  }

  /** Of the transitions that leave the chosen state, those of its kernel items come first. */
  private neighbourhood(): Excerpt {
    const { automaton, grammar, choices } = this.context;
    const { state } = choices;
    const inKernel = new Set(automaton.kernel(state).map((it) => automaton.afterDot(it)));
    const rank = ({ symbol }: Transition) =>
      inKernel.has(symbol) ? 0 : grammar.isToken(symbol) ? 2 : 1;
    const onShortestPath = automaton.arrival(state)?.from;
    const leaving = automaton.transitions(state).sort((a, b) => rank(a) - rank(b));
    const entering = automaton.transitionsInto(state).filter((it) => it.from !== state);
    entering.sort((a, b) => Number(b.from === onShortestPath) - Number(a.from === onShortestPath));
    const [before, after] = [
      entering.slice(0, NEIGHBOURS.before),
      leaving.slice(0, NEIGHBOURS.after),
    ];
    const share = (shown: unknown[], all: unknown[]) =>
      shown.length < all.length ? `${shown.length} of ${figure(all.length)}` : figure(all.length);
    this.note.textContent = `Around state ${stateName(this.context, state)}: ${share(before, entering)} in, ${share(after, leaving)} out`;
    const states = [state, ...before.map((it) => it.from), ...after.map((it) => it.to)];
    return { states, arrows: [...before, ...after], jumps: [] };
  }

  private chosenBox(): SVGElement | null {
    return this.viewport.element.querySelector(
      `.state[data-state="${this.context.choices.state}"]`,
    );
  }

  private mark(): void {
    const { state } = this.context.choices;
    for (const part of this.viewport.element.querySelectorAll<SVGElement>(".state, .edge")) {
      part.classList.toggle("chosen", Object.values(part.dataset).includes(String(state)));
    }
    this.viewport.reveal(this.chosenBox());
    fill(
      this.details,
      stateDetails(this.context, state, (next) => this.visit(next)),
    );
    this.details.scrollTop = 0;
  }

  private find(): void {
    const { context, results } = this;
    results.element.hidden = this.search.value.trim() === "";
    const matches = results.element.hidden
      ? []
      : searchStates(context.grammar, context.automaton, this.search.value, (it) =>
          stateName(context, it),
        );
    this.matches = matches.map((it) => it.state);
    results.element.title = counted(matches.length, "state");
    const draw = (index: number) => {
      const { state, item } = at(matches, index);
      return button(
        "choice",
        () => this.chooseMatch(index),
        html("b", {}, stateName(context, state)),
        html("code", {}, ruleText(context, item.rule, item.dot)),
      );
    };
    results.show({ count: matches.length, height: () => 34, draw }, "No state matches.");
  }

  private nextMatch(step: number): void {
    const count = this.matches.length;
    const hasChoice = this.results.element.querySelector(".chosen") !== null;
    const next = hasChoice ? this.matches.indexOf(this.context.choices.state) + step : 0;
    if (count > 0) this.chooseMatch((next + count) % count);
  }

  private chooseMatch(index: number): void {
    this.results.choose(index);
    this.visit(at(this.matches, index));
  }
}
