// States and the transitions between them. All geometry here runs from left to right; a graph that
// runs from the top down is the same one with x and y swapped.

import type { EdgeLabel, Point } from "@dagrejs/dagre";
import type { Context } from "../context";
import type { Transition } from "../model/automaton";
import { svg } from "../ui/dom";
import { symbolClass } from "../ui/notation";
import { at, shorten } from "../util";
import { type Size, layOut } from "./layout";
import { textWidth } from "./measure";
import type { StateBox } from "./state-box";
import type { Drawing } from "./viewport";

const LABEL_HEIGHT = 20;
/** How far a transition to the same state reaches out. */
const LOOP_REACH = 20;
const ARROW = 9;
/** How much better a graph must fit from the top down, before it is drawn so. */
const UPRIGHT_GAIN = 1.15;

interface Route {
  readonly path: string;
  readonly label: Point;
  readonly tip: Point;
  /** Of the arrow, in degrees. */
  readonly angle: number;
}

/** Takes the direction in which the graph fits `room` better. */
export function drawGraph(
  context: Context,
  boxes: ReadonlyMap<number, StateBox>,
  transitions: readonly Transition[],
  room: Size,
): Drawing {
  const level = arrange(context, boxes, transitions, false);
  const fit = ({ size }: typeof level) =>
    Math.min(1, room.width / size.width, room.height / size.height);
  const other = fit(level) * UPRIGHT_GAIN < 1 && arrange(context, boxes, transitions, true);
  const { upright, size, frames, routes } =
    other && fit(other) > fit(level) * UPRIGHT_GAIN ? other : level;
  const states = [...boxes].map(([state, { element }]) => {
    const { x, y } = turned(frames(state), upright);
    element.setAttribute("transform", `translate(${x} ${y})`);
    return element;
  });
  const edges = transitions.map((it, index) => drawEdge(context, it, at(routes, index), upright));
  return {
    content: svg(
      "g",
      "graph",
      edges.map((it) => it.line),
      edges.map((it) => it.label),
      states,
    ),
    ...size,
  };
}

function turned({ x, y }: Point, upright: boolean): Point {
  return upright ? { x: y, y: x } : { x, y };
}

function arrange(
  context: Context,
  boxes: ReadonlyMap<number, Size>,
  transitions: readonly Transition[],
  upright: boolean,
) {
  const turn = ({ width, height }: Size) =>
    upright ? { width: height, height: width } : { width, height };
  const label = ({ symbol }: Transition) =>
    turn({ width: labelWidth(context, symbol), height: LABEL_HEIGHT });
  const loops = new Map(
    transitions
      .filter((it) => it.from === it.to)
      .map((it) => [it.from, LOOP_REACH + label(it).height]),
  );
  const headroom = (state: number) => loops.get(state) ?? 0;
  const sizes = [...boxes].map(
    ([state, box]) =>
      [state, { ...turn(box), height: turn(box).height + headroom(state) }] as const,
  );
  const arrows = transitions
    .filter((it) => it.from !== it.to)
    .map((it) => ({ ...it, ...label(it) }));
  const graph = layOut(new Map(sizes), arrows);
  const frames = (state: number) => {
    const { x = 0, y = 0, width, height } = graph.node(String(state));
    return new DOMRect(
      x - width / 2,
      y - height / 2 + headroom(state),
      width,
      height - headroom(state),
    );
  };
  const routes = transitions.map((it) =>
    it.from === it.to
      ? loopAbove(frames(it.from), label(it))
      : between(frames(it.from), frames(it.to), graph.edge(String(it.from), String(it.to))),
  );
  const { width = 0, height = 0 } = graph.graph();
  return { upright, size: turn({ width, height }), frames, routes };
}

function loopAbove({ x, y, width }: DOMRect, label: Size): Route {
  const [middle, pull] = [x + width / 2, -1.3 * LOOP_REACH];
  return {
    path: `M${middle - 16} ${y}c0 ${pull} 32 ${pull} 32 ${2 - ARROW}`,
    label: { x: middle, y: y - LOOP_REACH - label.height / 2 + 3 },
    tip: { x: middle + 16, y },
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
  return shorten(grammar.name(symbol), 16);
}

function labelWidth(context: Context, symbol: number): number {
  return textWidth(labelText(context, symbol)) + 12;
}

function drawEdge(
  context: Context,
  { from, symbol, to }: Transition,
  route: Route,
  upright: boolean,
) {
  const kind = symbolClass(context, symbol);
  const attributes = { class: "edge", "data-from": from, "data-to": to };
  const { x, y } = turned(route.label, upright);
  const width = labelWidth(context, symbol);
  const transform = `translate(${route.tip.x} ${route.tip.y}) rotate(${route.angle})`;
  return {
    line: svg(
      "g",
      upright ? { ...attributes, transform: "matrix(0 1 1 0 0 0)" } : attributes,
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
