// Derivation and parse trees. Leaves stand on one line, so that the yield reads as a sentence.

import type { Context } from "../context";
import type { Forest, TreeNode } from "../data";
import { pressable, svg } from "../ui/dom";
import { ruleAttributes, symbolClass } from "../ui/notation";
import { at, clamp, largest, sum } from "../util";
import { textWidth } from "./measure";
import type { Drawing } from "./viewport";

export interface TreeDrawing extends Drawing {
  /** By node: its label and the lines down to its children. */
  readonly nodes: readonly SVGElement[];
}

interface Box {
  readonly node: TreeNode;
  readonly children: readonly Box[];
  readonly labelWidth: number;
  readonly width: number;
  /** Above the line of leaves. */
  readonly level: number;
  left: number;
  x: number;
}

const GAP = 10;
const LABEL_HEIGHT = 24;
const LEVEL_HEIGHT = 50;
const TIGHT_LEVEL_HEIGHT = 38;
/** Trees of more levels are drawn tightly. */
const ROOMY_LEVELS = 7;

export function drawForest(context: Context, forest: Forest): TreeDrawing {
  const { boxes, roots } = measure(context, forest);
  place(boxes, roots);
  const top = largest(roots.map((it) => it.level));
  const levelHeight = top > ROOMY_LEVELS ? TIGHT_LEVEL_HEIGHT : LEVEL_HEIGHT;
  const y = (level: number) => (top - level) * levelHeight + LABEL_HEIGHT / 2;
  const nodes = boxes.map((box) => drawNode(context, box, y));
  const width = sum(roots.map((it) => it.width));
  return { content: svg("g", "tree", nodes), nodes, width, height: y(0) + LABEL_HEIGHT / 2 };
}

function label({ grammar }: Context, [symbol]: TreeNode): string {
  return `${grammar.name(symbol ?? "•")} ${grammar.attributes(symbol)}`.trimEnd();
}

function isDot({ node: [symbol] }: Box): boolean {
  return symbol === null;
}

function measure(context: Context, forest: Forest): { boxes: Box[]; roots: Box[] } {
  const roots: Box[] = [];
  const boxes = forest.map((node) => {
    const [symbol, rule, childCount] = node;
    const children = roots.splice(roots.length - childCount);
    const labelWidth = textWidth(label(context, node)) + (symbol === null ? 4 : 16);
    const width = Math.max(labelWidth + GAP, sum(children.map((it) => it.width)));
    const level = rule === null ? 0 : 1 + largest(children.map((it) => it.level));
    const box = { node, children, labelWidth, width, level, left: 0, x: 0 };
    roots.push(box);
    return box;
  });
  return { boxes, roots };
}

function place(boxes: readonly Box[], roots: readonly Box[]): void {
  const lineUp = (row: readonly Box[], start: number) =>
    row.reduce((left, box) => (box.left = left) + box.width, start);
  lineUp(roots, 0);
  for (const { children, left, width } of boxes.toReversed()) {
    lineUp(children, left + (width - sum(children.map((it) => it.width))) / 2);
  }
  for (const box of boxes) {
    const { children, left, width, labelWidth } = box;
    const symbols = children.filter((it) => !isDot(it));
    const last = symbols.at(-1);
    const middle = last ? (at(symbols, 0).x + last.x) / 2 : left + width / 2;
    const half = (labelWidth + GAP) / 2;
    box.x = clamp(middle, left + half, left + width - half);
  }
}

function drawNode(context: Context, box: Box, y: (level: number) => number): SVGElement {
  const [symbol, rule] = box.node;
  const { x, level, labelWidth } = box;
  const text = svg(
    "text",
    { x, y: y(level), class: symbolClass(context, symbol ?? "•") },
    label(context, box.node),
  );
  if (symbol === null) return svg("g", "node", text);
  const frame = svg("rect", {
    x: x - labelWidth / 2,
    y: y(level) - LABEL_HEIGHT / 2,
    width: labelWidth,
    height: LABEL_HEIGHT,
    rx: context.grammar.isToken(symbol) ? 12 : 5,
    class: symbolClass(context, symbol),
  });
  if (rule === null) return svg("g", "node", frame, text);

  const children = box.children.filter((it) => !isDot(it));
  // Slanted for one level, then straight down, so that no line crosses a subtree.
  const branch = (to: { x: number; level: number }) =>
    `M${x} ${y(level) + LABEL_HEIGHT / 2}L${to.x} ${y(level - 1) - LABEL_HEIGHT / 2}V${y(to.level) - LABEL_HEIGHT / 2}`;
  const ends = children.length > 0 ? children : [{ x, level: 0 }];
  const title = svg(
    "title",
    {},
    `Rule ${context.grammar.number(rule)}: ${context.grammar.text(rule)}`,
  );
  return svg(
    "g",
    box.children.some(isDot) ? "node dotted" : "node",
    svg("path", { class: "branch", d: ends.map(branch).join("") }),
    box.children.length === 0 && svg("text", { x, y: y(0), class: "muted" }, "ε"),
    pressable(svg("g", ruleAttributes(context, rule), title, frame, text), () =>
      context.openRule(rule),
    ),
  );
}
