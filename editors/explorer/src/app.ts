import type { Choices, Context, View } from "./context";
import type { Data } from "./data";
import { Header } from "./header";
import type { PageMessage, Place, Scan } from "./host";
import { Automaton } from "./model/automaton";
import { Grammar } from "./model/grammar";
import { html } from "./ui/dom";
import { clamp, counted } from "./util";
import { VIEWS } from "./views";
import { conflictFor } from "./views/conflicts";

/** What the page runs in. Only an editor takes messages. */
export interface Surroundings {
  readonly save: (choices: Choices) => void;
  readonly post?: (message: PageMessage) => void;
}

const INCOMPLETE = "The grammar has errors. This is what could be read, so conflicts may be false.";

const FRAGMENT =
  "The start symbol derives no sentence. The rules are shown as a fragment, without examples.";

/** The frame around the views. It holds the data and the choices, and draws one view at a time. */
export class App {
  private readonly header: Header;
  private readonly banner = html("p", { class: "banner", role: "alert", hidden: "" });
  private readonly main = html(
    "main",
    { id: "view", role: "tabpanel" },
    html("p", "empty", "Analysing the grammar…"),
  );
  private context: Context | undefined;
  private view: View | undefined;
  /** What is wrong with the data, or why the editor could not send newer. */
  private failure = "";

  constructor(
    private readonly choices: Choices,
    private readonly surroundings: Surroundings,
  ) {
    const { post } = surroundings;
    this.header = new Header(
      (view) => this.open({ view }),
      post && ((method) => post({ type: "method", method })),
    );
    document.documentElement.classList.toggle("panel", post !== undefined);
    document.body.append(this.header.element, this.banner, this.main);
  }

  setData(data: Data, lexer?: string): void {
    const { post } = this.surroundings;
    const before = this.context;
    const grammar = new Grammar(data);
    this.context = {
      data,
      grammar,
      automaton: new Automaton(data, grammar),
      choices: this.choices,
      lexer: lexer && post ? { name: lexer, scan: (text) => post({ type: "scan", text }) } : null,
      choose: (change) => this.choose(change),
      open: (view, change) => this.open({ ...change, view }),
      openRule: (rule) => this.openRule(grammar, rule),
    };
    if (before) Object.assign(this.choices, carriedOver(before, this.context));
    this.failure = data.complete ? (data.fragment ? FRAGMENT : "") : INCOMPLETE;
    this.warn(this.failure);
    this.header.describe(data);
    const scrolls = this.scrollers().map((it) => ({ left: it.scrollLeft, top: it.scrollTop }));
    this.draw();
    if (before?.data.states.length !== data.states.length) return;
    this.scrollers().forEach((it, index) => it.scrollTo(scrolls[index]));
  }

  scanned(text: string, scan: Scan): void {
    this.view?.scanned?.(text, scan);
  }

  showError(message: string): void {
    this.failure = this.context
      ? `${message}\nThe views show the last analysis that succeeded.`
      : message;
    this.warn(this.failure);
    if (this.context) this.header.describe(this.context.data);
    else this.main.replaceChildren();
  }

  open(change: Partial<Choices>): void {
    const states = this.context?.data.states.length ?? Infinity;
    if ((change.state ?? 0) >= states) {
      this.warn(
        `There is no state ${change.state ?? 0}: the automaton has ${counted(states, "state")}, numbered from 0.`,
      );
      return;
    }
    this.warn(this.failure);
    const hadFocus = this.main.contains(document.activeElement);
    this.choose(change);
    this.draw();
    if (hadFocus) this.header.focusTab();
  }

  /** The open view turns to the rule there, and the others will open at it. */
  followCursor(place: Place): void {
    const { context, choices } = this;
    const rule = context?.grammar.ruleAt(place);
    if (!context || rule === undefined || rule === choices.rule) return;
    this.markRule(rule);
    this.view?.follow?.(rule);
    this.choose({
      state: context.automaton.stateFor(rule, choices.state),
      conflict: conflictFor(context, rule),
    });
  }

  private choose(change: Partial<Choices>): void {
    this.surroundings.save(Object.assign(this.choices, change));
  }

  private warn(message: string): void {
    this.banner.textContent = message;
    this.banner.hidden = message === "";
  }

  private openRule(grammar: Grammar, rule: number): void {
    const { post } = this.surroundings;
    if (!post && this.choices.view !== "rules") {
      this.open({ view: "rules", rule, filters: { ...this.choices.filters, rules: "" } });
      return;
    }
    // Marked first, so that the cursor's move to it does not turn the view away.
    this.markRule(rule);
    const { span, part } = grammar.rule(rule);
    const [line, column, endLine, endColumn] = span;
    const start = part === undefined ? { line, column } : { line, column, part };
    post?.({ type: "reveal", start, end: { line: endLine, column: endColumn } });
  }

  private markRule(rule: number): void {
    this.choose({ rule });
    for (const element of this.main.querySelectorAll(".rule")) {
      element.classList.toggle("current", element.getAttribute("data-rule") === String(rule));
    }
  }

  private scrollers(): Element[] {
    return [...this.main.querySelectorAll(".scroll")];
  }

  private draw(): void {
    const { choices, context } = this;
    this.header.select(choices.view);
    if (!context) return;
    const { states, conflicts, symbols, rules } = context.data;
    choices.state = clamp(choices.state, 0, states.length - 1);
    choices.conflict = clamp(choices.conflict, 0, conflicts.length - 1);
    choices.symbol = clamp(choices.symbol, 0, symbols.length - 1);
    if ((choices.rule ?? 0) >= rules.length) choices.rule = null;
    this.view = VIEWS[choices.view].make(context);
    this.main.setAttribute("aria-labelledby", `tab-${choices.view}`);
    this.main.replaceChildren(this.view.element);
    this.view.shown?.();
  }
}

/** An edit renumbers states and conflicts, so the chosen ones are found again by their text. */
function carriedOver(before: Context, after: Context): Partial<Choices> {
  const again = (current: number, count: number, text: (of: Context, index: number) => string) => {
    const wanted = text(before, current);
    if (current < count && text(after, current) === wanted) return current;
    for (let index = 0; index < count; index++) if (text(after, index) === wanted) return index;
    return current;
  };
  return {
    state: again(before.choices.state, after.data.states.length, kernelText),
    conflict: again(before.choices.conflict, after.data.conflicts.length, conflictText),
  };
}

function kernelText({ grammar, automaton }: Context, state: number): string {
  return automaton
    .kernel(state)
    .map((item) => grammar.text(item.rule, item.dot))
    .join("\n");
}

function conflictText({ grammar, data }: Context, index: number): string {
  const conflict = data.conflicts[index];
  if (!conflict) return "";
  return [grammar.name(conflict.token), ...conflict.rules.map((it) => grammar.text(it))].join("\n");
}
