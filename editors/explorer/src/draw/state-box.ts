// One state of the automaton, drawn as a box of items.

import type { Context } from "../context";
import type { Item, Transition } from "../model/automaton";
import type { Sign } from "../model/grammar";
import { pressable, svg } from "../ui/dom";
import { symbolClass, stateName } from "../ui/notation";
import { counted, figure, largest, shorten } from "../util";
import { textWidth } from "./measure";

export interface StateBox {
  readonly element: SVGElement;
  readonly width: number;
  readonly height: number;
}

export interface Detail {
  readonly items: number;
  readonly closure: boolean;
  /** How many characters a name, an item's right side, and its lookaheads may take. */
  readonly nameLength: number;
  readonly itemLength: number;
  readonly lookaheadLength: number;
}

interface Word {
  readonly text: string;
  readonly kind: string;
}

const HEAD = 24;
const LINE = 19;
const PADDING = 9;
/** Between items and their lookaheads. */
const GAP = 10;
const LONGEST_JUMP_NAME = 16;

/** `jumps` are listed at its foot, in place of arrows. A press on it or on them calls `visit`. */
export function drawState(
  context: Context,
  state: number,
  detail: Detail,
  jumps: readonly Transition[],
  visit: (state: number) => void,
): StateBox {
  const { automaton } = context;
  const kernel = automaton.kernel(state);
  const closure = automaton.closure(state);
  // An empty rule is reduced here, which matters as much as the kernel.
  const wanted = [
    ...kernel,
    ...closure.filter((it) => detail.closure || automaton.afterDot(it) === undefined),
  ];
  const items = wanted.length > detail.items ? wanted.slice(0, detail.items - 1) : wanted;
  const lines = items.map((item) => ({
    words: itemWords(context, item, detail),
    lookaheads: lookaheadText(context, item, detail.lookaheadLength),
  }));
  if (items.length < wanted.length) {
    lines.push({
      words: [{ text: `… ${counted(wanted.length - items.length, "more item")}`, kind: "muted" }],
      lookaheads: "",
    });
  }

  const name = stateName(context, state);
  const [kind, remark] = remarkOn(context, state);
  const itemsWidth = largest(
    lines.map((it) => textWidth(it.words.map((word) => word.text).join(" "))),
  );
  const lookaheadsWidth = largest(
    lines.map((it) => (it.lookaheads ? textWidth(it.lookaheads) + GAP : 0)),
  );
  const itemsEnd = HEAD + lines.length * LINE + 8;
  const foot = drawJumps(
    context,
    jumps,
    Math.max(itemsWidth + lookaheadsWidth, textWidth(`${name}  ${remark}`)),
    itemsEnd,
    visit,
  );
  const [width, height] = [2 * PADDING + foot.width, itemsEnd + foot.height];
  const lineY = (index: number) => HEAD + 4 + (index + 0.5) * LINE;
  const closureTop = lineY(kernel.length - 0.5);
  const element = svg(
    "g",
    { class: `state ${kind}`, "data-state": state, "aria-label": `State ${name}` },
    svg(
      "title",
      {},
      kernel
        .slice(0, detail.items)
        .map((it) => context.grammar.text(it.rule, it.dot))
        .join("\n"),
    ),
    svg("rect", { class: "body", width, height, rx: 7 }),
    items.length > kernel.length &&
      svg("rect", {
        class: "closure",
        x: 1,
        y: closureTop,
        width: width - 2,
        height: itemsEnd - closureTop - 3,
      }),
    items.length > kernel.length &&
      svg("path", { class: "divider", d: `M0 ${closureTop}H${width}` }),
    svg("path", {
      class: "head",
      d: `M0 ${HEAD}V7a7 7 0 0 1 7 -7H${width - 7}a7 7 0 0 1 7 7V${HEAD}z`,
    }),
    svg("text", { class: "number", x: PADDING, y: HEAD / 2 }, name),
    svg("text", { class: "remark", x: width - PADDING, y: HEAD / 2 }, remark),
    lines.map(({ words, lookaheads }, index) => [
      svg(
        "text",
        { x: PADDING, y: lineY(index) },
        words.map((word) => svg("tspan", word.kind, `${word.text} `)),
      ),
      lookaheads !== "" &&
        svg(
          "text",
          { class: "lookaheads", x: PADDING + itemsWidth + GAP, y: lineY(index) },
          lookaheads,
        ),
    ]),
    foot.element,
    svg("rect", { class: "outline", width, height, rx: 7 }),
  );
  return { element: pressable(element, () => visit(state)), width, height };
}

/** Fills lines of `room` pixels, or of more if one jump needs it. */
function drawJumps(
  context: Context,
  jumps: readonly Transition[],
  room: number,
  top: number,
  visit: (state: number) => void,
): StateBox {
  const label = ({ symbol, to }: Transition) =>
    `${shorten(context.grammar.name(symbol), LONGEST_JUMP_NAME)} ⇒ ${stateName(context, to)}`;
  const width = largest([room, ...jumps.map((it) => textWidth(label(it)) + 10)]);
  let [left, y] = [0, top];
  const chips = jumps.map((jump) => {
    const size = textWidth(label(jump)) + 10;
    if (left + size > width) [left, y] = [0, y + LINE + 3];
    const [x, kind] = [PADDING + left, symbolClass(context, jump.symbol)];
    left += size + 3;
    const frame = svg("rect", { class: kind, x, y, width: size, height: LINE, rx: 5 });
    const text = svg("text", { class: kind, x: x + size / 2, y: y + LINE / 2 }, label(jump));
    return pressable(svg("g", "jump", frame, text), () => visit(jump.to));
  });
  return { element: svg("g", {}, chips), width, height: jumps.length > 0 ? y - top + LINE + 6 : 0 };
}

function remarkOn({ automaton, grammar }: Context, state: number): [kind: string, text: string] {
  if (automaton.conflictsIn(state).length > 0) return ["conflicted", "conflict"];
  if (automaton.reductions(state).some(([rule]) => grammar.accepts(rule)))
    return ["accepting", "accept"];
  return ["", state === 0 ? "start" : ""];
}

/** Keeps the symbols nearest to the dot that fit. */
function itemWords(context: Context, { rule, dot }: Item, detail: Detail): Word[] {
  const { lhs, rhs } = context.grammar.rule(rule);
  const word = (symbol: number | Sign) => ({
    text: shorten(context.grammar.name(symbol), detail.nameLength),
    kind: symbolClass(context, symbol),
  });
  const around = (reach: number) => context.grammar.rightSide(rule, dot, reach).map(word);
  const fits = (reach: number) =>
    around(reach)
      .map((it) => it.text)
      .join(" ").length <= detail.itemLength;
  let reach = 1;
  while (reach < rhs.length && fits(reach + 1)) reach++;
  return [word(lhs), { text: "→", kind: "muted" }, ...around(reach)];
}

function lookaheadText({ grammar }: Context, item: Item, length: number): string {
  if (item.lookaheads === null || length === 0) return "";
  const tokens = grammar.set(item.lookaheads);
  const text = tokens
    .slice(0, length)
    .map((it) => grammar.name(it))
    .join(" ");
  const fits = text.length <= length || tokens.length === 1;
  return `[${fits ? shorten(text, length) : `${figure(tokens.length)} tokens`}]`;
}
