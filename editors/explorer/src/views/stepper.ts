import type { Context, View } from "../context";
import { type TreeDrawing, drawForest } from "../draw/tree";
import { Viewport } from "../draw/viewport";
import type { Scan } from "../host";
import { END } from "../model/grammar";
import { readInput } from "../model/input";
import { MAX_STEPS, Parser, type Run, stackOf } from "../model/parser";
import { sampleSentences } from "../model/sample";
import { field, mergedNamesOption, signButton } from "../ui/controls";
import { type Child, fill, html, isTyping, onKeys } from "../ui/dom";
import { Grid, allColumns } from "../ui/grid";

import { at, clamp, figure } from "../util";
import { configuration, handleLength, narration, unknownWord } from "./step-details";

interface Trace {
  readonly run: Run;
  readonly tree: TreeDrawing;
}

export class StepperView implements View {
  readonly element: HTMLElement;
  private readonly input: HTMLInputElement;
  private readonly slider = html("input", { type: "range", min: 0, "aria-label": "Step" });
  private readonly counter = html("span", "counter muted");
  private readonly verdict = html("span", { id: "verdict" });
  private readonly tapes = html("div", "tapes");
  private readonly narration = html("p", { class: "narration", "aria-live": "polite" });
  private readonly viewport = new Viewport("The parse tree so far");
  private readonly grid: Grid;
  private readonly parser: Parser;
  private trace: Trace | undefined;

  constructor(private readonly context: Context) {
    const { choices, data } = context;
    this.grid = new Grid(context);
    this.parser = new Parser(data, context.grammar, context.automaton);
    const hint = context.lexer
      ? `Type text for ${context.lexer.name}, or tokens`
      : "Type tokens to parse";
    this.input = field(hint, choices.input ?? this.firstInput(), (input) => {
      context.choose({ input, step: 0 });
      this.parse();
    });
    this.input.classList.add("sentence");
    this.slider.addEventListener("input", () => this.goTo(this.slider.valueAsNumber));
    const moves = {
      Home: () => this.goTo(0),
      ArrowLeft: () => this.goTo(choices.step - 1),
      ArrowRight: () => this.goTo(choices.step + 1),
      End: () => this.goTo(Infinity),
    };
    const forward = signButton("Next ›", "Next step (→)", moves.ArrowRight);
    forward.classList.add("primary");
    const buttons = [
      signButton("«", "First step (Home)", moves.Home),
      signButton("‹ Back", "Previous step (←)", moves.ArrowLeft),
      forward,
      signButton("»", "Last step (End)", moves.End),
    ];
    const toolbar = html(
      "div",
      "toolbar",
      this.input,
      this.verdict,
      html("div", "buttons", buttons),
      this.slider,
      this.counter,
      mergedNamesOption(context),
    );
    this.element = html(
      "div",
      "stack stepper",
      toolbar,
      this.tapes,
      this.narration,
      html("div", "panes", this.viewport.element, this.grid.element),
    );
    onKeys(this.input, { Enter: () => forward.focus() });
    this.element.addEventListener("keydown", (event) => {
      if (isTyping(event) || event.altKey || event.metaKey || !Object.hasOwn(moves, event.key))
        return;
      event.preventDefault();
      moves[event.key as keyof typeof moves]();
    });
  }

  shown(): void {
    this.grid.setColumns(allColumns(this.context));
    this.parse();
  }

  /** The file's own example, or else a sentence that the parser accepts. */
  private firstInput(): string {
    const { data, grammar } = this.context;
    if (data.lexicon.example !== null) return data.lexicon.example;
    const sentences = sampleSentences(grammar).map((it) => it.filter((token) => token !== END));
    return grammar.spell(
      sentences.find((it) => this.parser.run(it).ending.kind === "accepted") ?? [],
    );
  }

  /** Names of symbols are taken as such, since the lexer would read them as identifiers. */
  private parse(): void {
    const { data, lexer } = this.context;
    const text = this.input.value;
    const names = new Set(data.symbols);
    if (lexer && !text.split(/\s+/).every((it) => it === "" || names.has(it))) lexer.scan(text);
    else this.readTokens((word) => unknownWord(this.context, word));
  }

  scanned(text: string, scan: Scan): void {
    if (text !== this.input.value) return;
    if ("error" in scan) {
      this.readTokens(() => html("span", "error", scan.error));
      return;
    }
    const tokens = scan.tokens.map((name) => this.context.data.symbols.indexOf(name));
    // Otherwise the grammar has changed, and new data is on its way.
    if (!tokens.includes(-1)) this.run(tokens);
  }

  private readTokens(complaint: (word: string) => Child): void {
    const reading = readInput(this.context, this.input.value);
    if ("unknown" in reading) this.refuse(complaint(reading.unknown));
    else this.run(reading.tokens);
  }

  private run(tokens: number[]): void {
    const { context } = this;
    const run = this.parser.run(tokens);
    if (run.ending.kind !== "unfinished") this.start({ run, tree: drawForest(context, run.nodes) });
    else
      this.refuse(
        `The stepper draws at most ${figure(MAX_STEPS)} steps. Try a shorter input, or grammar-lsp trace.`,
      );
  }

  private refuse(message: Child): void {
    this.trace = undefined;
    this.element.classList.add("stale");
    fill(this.verdict);
    fill(this.narration, message);
  }

  private start(trace: Trace): void {
    const { kind } = trace.run.ending;
    this.trace = trace;
    this.element.classList.remove("stale");
    this.slider.max = String(trace.run.steps.length - 1);
    fill(
      this.verdict,
      html(
        "span",
        `badge ${kind === "accepted" ? "good" : "bad"}`,
        kind === "looped" ? "loops" : kind,
      ),
    );
    this.viewport.show(trace.tree);
    this.goTo(this.context.choices.step);
  }

  private goTo(wanted: number): void {
    const { context, trace } = this;
    if (!trace) return;
    const { run, tree } = trace;
    const index = clamp(wanted, 0, run.steps.length - 1);
    const step = at(run.steps, index);
    context.choose({ step: index });
    this.slider.valueAsNumber = index;
    this.counter.textContent = `Step ${figure(index + 1)} of ${figure(run.steps.length)}`;
    fill(this.tapes, configuration(context, run, step));
    this.tapes.querySelector(".frames")?.lastElementChild?.scrollIntoView({ block: "nearest" });
    fill(this.narration, narration(context, run, index));
    this.grid.choose({ state: step.top.state, symbol: step.token });

    const stack = stackOf(step);
    const handle = new Set(
      stack.slice(stack.length - handleLength(context, step)).map((it) => it.node),
    );
    tree.nodes.forEach((node, made) => {
      const isLeaf = at(run.nodes, made)[1] === null;
      node.classList.toggle(isLeaf ? "ahead" : "unmade", made >= index);
      node.classList.toggle("handle", handle.has(made));
    });
    this.viewport.reveal(tree.nodes[Math.max(0, index - 1)]?.lastElementChild);
  }
}
