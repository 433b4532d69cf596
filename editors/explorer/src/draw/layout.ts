// Where dagre puts the boxes and arrows of a graph.

import { type EdgeLabel, Graph, type GraphLabel, type NodeLabel, layout } from "@dagrejs/dagre";
import { at, groupBy, sum } from "../util";

export type Layout = Graph<GraphLabel, NodeLabel, EdgeLabel>;

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** Its size is that of its label. */
interface Arrow extends Size {
  readonly from: number;
  readonly to: number;
}

/** With more arrows, a second attempt costs more than it gains. */
const FEW_ARROWS = 30;

/** dagre's result depends on the order of the arrows, so a small graph tries several. */
export function layOut(boxes: ReadonlyMap<number, Size>, arrows: readonly Arrow[]): Layout {
  // In this order, states tend to stand by number from the top down.
  const descending = arrows.toSorted((a, b) => b.to - a.to);
  let best = attempt(boxes, descending);
  if (arrows.length > FEW_ARROWS) return best;
  for (const order of [descending.toReversed(), arrows]) {
    if (crossings(best) === 0) break;
    const other = attempt(boxes, order);
    if (crossings(other) < crossings(best)) best = other;
  }
  return best;
}

function attempt(boxes: ReadonlyMap<number, Size>, arrows: readonly Arrow[]): Layout {
  const graph: Layout = new Graph();
  graph.setGraph({ rankdir: "LR", nodesep: 14, ranksep: 44, edgesep: 8 });
  for (const [state, size] of boxes) graph.setNode(String(state), { ...size });
  for (const { from, to, width, height } of arrows) {
    graph.setEdge(String(from), String(to), { width, height, labelpos: "c" });
  }
  layout(graph);
  untwist(graph);
  return graph;
}

/** Sorts the labels of a box's short arrows as their targets stand, which dagre does not always. */
function untwist(graph: Layout): void {
  const short = graph.edges().filter((it) => graph.edge(it).points?.length === 3);
  const fans = groupBy(short, (it) => [it.v, graph.edge(it).x, graph.edge(it).height].join());
  for (const fan of fans.values()) {
    const places = fan.map((it) => graph.edge(it).y ?? 0).sort((a, b) => a - b);
    fan.sort((a, b) => (graph.node(a.w).y ?? 0) - (graph.node(b.w).y ?? 0));
    fan.forEach((edge, index) => {
      const label = graph.edge(edge);
      label.y = at(label.points ?? [], 1).y = at(places, index);
    });
  }
}

/** An arrow has a point in each column that it passes. */
function crossings(graph: Layout): number {
  const stretches = graph.edges().flatMap((edge) => {
    const points = [
      graph.node(edge.v),
      ...(graph.edge(edge).points ?? []).slice(1, -1),
      graph.node(edge.w),
    ]
      .map(({ x = 0, y = 0 }) => ({ x, y }))
      .sort((a, b) => a.x - b.x);
    return points.slice(1).map((right, index) => ({ left: at(points, index), right }));
  });
  return sum(
    stretches.map(
      (a) =>
        stretches.filter(
          (b) => a.left.x === b.left.x && a.left.y < b.left.y && a.right.y > b.right.y,
        ).length,
    ),
  );
}
