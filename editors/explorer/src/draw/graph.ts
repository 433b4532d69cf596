// States and transitions, laid out by dagre.

import {
  type EdgeLabel,
  Graph,
  type GraphLabel,
  type NodeLabel,
  type Point,
  layout,
} from "@dagrejs/dagre";
import type { Context } from "../context";
import type { Transition } from "../model/automaton";
import { svg } from "../ui/dom";
import { symbolClass } from "../ui/notation";
import { at, shorten } from "../util";
import { textWidth } from "./measure";
import type { StateBox } from "./state-box";
import type { Drawing } from "./viewport";

const LABEL_HEIGHT = 20;
/** The room above a state for a transition to itself. */
const LOOP_HEIGHT = 34;
const ARROW = 9;

export function drawGraph(
  context: Context,
  boxes: ReadonlyMap<number, StateBox>,
  transitions: readonly Transition[],
): Drawing {
  const looping = new Set(transitions.filter((it) => it.from === it.to).map((it) => it.from));
  const graph = new Graph<GraphLabel, NodeLabel, EdgeLabel>();
  graph.setGraph({ rankdir: "LR", nodesep: 14, ranksep: 44, edgesep: 8 });
  const headroom = (state: number) => (looping.has(state) ? LOOP_HEIGHT : 0);
  for (const [state, { width, height }] of boxes) {
    graph.setNode(String(state), { width, height: height + 2 * headroom(state) });
  }
  // In this order, states tend to stand by number from the top down.
  for (const { from, symbol, to } of transitions.toSorted((a, b) => b.to - a.to)) {
    if (from === to) continue;
    graph.setEdge(String(from), String(to), {
      width: labelWidth(context, symbol),
      height: LABEL_HEIGHT,
      labelpos: "c",
    });
  }
  layout(graph);

  const frames = new Map<number, DOMRect>();
  for (const [state, { element, width, height }] of boxes) {
    const { x = 0, y = 0 } = graph.node(String(state));
    frames.set(state, new DOMRect(x - width / 2, y - height / 2, width, height));
    element.setAttribute("transform", `translate(${x - width / 2} ${y - height / 2})`);
  }
  const edges = transitions.map((transition) => {
    const [from, to] = [frames.get(transition.from), frames.get(transition.to)];
    if (!from || !to) throw new Error("a transition leaves the drawn states");
    const route =
      from === to
        ? loopAbove(from)
        : between(from, to, graph.edge(String(transition.from), String(transition.to)));
    return drawEdge(context, transition, route);
  });
  const { width = 0, height = 0 } = graph.graph();
  const states = [...boxes.values()].map((box) => box.element);
  return {
    content: svg(
      "g",
      "graph",
      edges.map((it) => it.line),
      edges.map((it) => it.label),
      states,
    ),
    width,
    height,
  };
}

interface Route {
  readonly path: string;
  readonly label: Point;
  readonly tip: Point;
  /** Of the arrow, in degrees. */
  readonly angle: number;
}

function loopAbove({ x, y, width }: DOMRect): Route {
  const middle = x + width / 2;
  const path = `M${middle - 18} ${y}c0 ${-LOOP_HEIGHT} 36 ${-LOOP_HEIGHT} 36 ${2 - ARROW}`;
  return {
    path,
    label: { x: middle, y: y - LOOP_HEIGHT + 6 },
    tip: { x: middle + 18, y },
    angle: 90,
  };
}

/** Leaves and enters by the sides, and runs level through each of dagre's waypoints. */
function between(from: DOMRect, to: DOMRect, edge: EdgeLabel): Route {
  const direction = to.x > from.x ? 1 : -1;
  const reach = (direction * (edge.width ?? 0)) / 4;
  const waypoints = (edge.points ?? []).slice(1, -1).flatMap(({ x, y }) =>
    x === edge.x
      ? [
          { x: x - reach, y },
          { x: x + reach, y },
        ]
      : { x, y },
  );
  const port = (box: DOMRect, side: number, toward: Point) => {
    const middle = box.y + box.height / 2;
    const spread = Math.tanh((toward.y - middle) / 120) * (box.height / 2 - 8);
    return { x: side > 0 ? box.right : box.left, y: middle + spread };
  };
  const start = port(from, direction, at(waypoints, 0));
  const tip = port(to, -direction, at(waypoints, waypoints.length - 1));
  const points = [start, ...waypoints, { x: tip.x - direction * (ARROW - 1), y: tip.y }];
  const curves = points.slice(1).map((point, index) => {
    const previous = at(points, index);
    const x = (previous.x + point.x) / 2;
    return `C${x} ${previous.y} ${x} ${point.y} ${point.x} ${point.y}`;
  });
  const label = { x: edge.x ?? 0, y: edge.y ?? 0 };
  return {
    path: `M${start.x} ${start.y}${curves.join("")}`,
    label,
    tip,
    angle: direction > 0 ? 0 : 180,
  };
}

function labelText({ grammar }: Context, symbol: number): string {
  return shorten(grammar.name(symbol), 20);
}

function labelWidth(context: Context, symbol: number): number {
  return textWidth(labelText(context, symbol)) + 12;
}

function drawEdge(context: Context, { from, symbol, to }: Transition, route: Route) {
  const kind = symbolClass(context, symbol);
  const attributes = { class: "edge", "data-from": from, "data-to": to };
  const { x, y } = route.label;
  const width = labelWidth(context, symbol);
  const transform = `translate(${route.tip.x} ${route.tip.y}) rotate(${route.angle})`;
  return {
    line: svg(
      "g",
      attributes,
      svg("path", { class: "line", d: route.path }),
      svg("path", { class: "arrow", d: `M0 0l${-ARROW} -4v8z`, transform }),
    ),
    label: svg(
      "g",
      attributes,
      svg("rect", {
        class: kind,
        x: x - width / 2,
        y: y - LABEL_HEIGHT / 2,
        width,
        height: LABEL_HEIGHT,
        rx: context.grammar.isToken(symbol) ? 10 : 4,
      }),
      svg("text", { class: kind, x, y }, labelText(context, symbol)),
    ),
  };
}
