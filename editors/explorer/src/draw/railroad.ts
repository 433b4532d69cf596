// A railroad diagram for one nonterminal: a track for each rule, or a loop for a plain list.

import type { Context } from "../context";
import { REACH, type Sign } from "../model/grammar";
import { pressable, svg } from "../ui/dom";
import { ruleAttributes, symbolClass } from "../ui/notation";
import { at, largest, sum } from "../util";
import { textWidth } from "./measure";

interface Track {
  readonly rule: number;
  readonly symbols: readonly (number | Sign)[];
  /** It leads back from the end to the start. */
  readonly loops: boolean;
}

export const TRACK_HEIGHT = 38;
const STATION_HEIGHT = 26;
const GAP = 18;
const RADIUS = 10;
/** From either end of the diagram to where the tracks run side by side. */
const APPROACH = 44;
/** Short rules are also spelt out beside their tracks. */
const LONGEST_CAPTION = 36;

export function drawRailroad(
  context: Context,
  rules: readonly number[],
  visit: (nonterminal: number) => void,
): SVGElement {
  const tracks =
    asLoop(context, rules) ??
    rules.map((rule) => ({
      rule,
      symbols: context.grammar.rightSide(rule).filter((it) => it !== "ε"),
      loops: false,
    }));
  const lengths = tracks.map((track) =>
    sum(track.symbols.map((it) => stationWidth(context, it) + GAP)),
  );
  const end = APPROACH + Math.max(largest(lengths), GAP) + GAP;
  const top = TRACK_HEIGHT / 2;
  const spelt = rules.every((rule) => context.grammar.text(rule).length <= LONGEST_CAPTION);
  const caption = (rule: number) =>
    spelt
      ? `(${context.grammar.number(rule)}) ${context.grammar.text(rule)}`
      : `(${context.grammar.number(rule)})`;
  const width = end + APPROACH + 36 + largest(rules.map((rule) => textWidth(caption(rule))));
  const height = tracks.length * TRACK_HEIGHT;
  const ends = `M2 ${top - 8}v16m4 0v-16m0 8H${APPROACH}M${end} ${top}h${APPROACH - 6}m0 -8v16m4 0v-16`;
  const drawn = tracks.map((track, index) => {
    const y = top + index * TRACK_HEIGHT;
    const title = svg("title", {}, context.grammar.text(track.rule));
    const number = svg(
      "text",
      { x: end + APPROACH + 24, y, class: "muted number" },
      caption(track.rule),
    );
    const band = svg("rect", {
      class: "band",
      y: y - top + 1,
      width,
      height: TRACK_HEIGHT - 2,
      rx: 6,
    });
    const link = svg("g", ruleAttributes(context, track.rule), title, band, number);
    return {
      link: pressable(link, () => context.openRule(track.rule)),
      rail: svg("path", { class: "rail", d: rail(track, top, y, end) }),
      stations: stations(context, track, y, visit),
    };
  });
  return svg(
    "svg",
    { class: "drawing railroad", width, height },
    drawn.map((it) => it.link),
    svg("path", { class: "rail", d: ends }),
    drawn.map((it) => [it.rail, it.stations]),
  );
}

/** Reads `A → x | A s x` and `A → x | x s A` as `x`, repeated with at most one symbol between. */
function asLoop({ grammar }: Context, rules: readonly number[]): Track[] | undefined {
  const { lhs } = grammar.rule(at(rules, 0));
  const [base, ...others] = rules.filter((rule) => !grammar.rule(rule).rhs.includes(lhs));
  if (base === undefined || others.length > 0) return undefined;
  const body = grammar.rule(base).rhs;
  if (body.length > REACH) return undefined;
  const recursive = rules.filter((rule) => rule !== base);
  const loopOf = (rule: number, left: boolean): Track[] => {
    const { rhs } = grammar.rule(rule);
    const symbols = left ? rhs.slice(1, rhs.length - body.length) : rhs.slice(body.length, -1);
    const expected = left ? [lhs, ...symbols, ...body] : [...body, ...symbols, lhs];
    return symbols.length <= 1 && expected.join() === rhs.join()
      ? [{ rule, symbols, loops: true }]
      : [];
  };
  const loops = [true, false]
    .map((left) => recursive.flatMap((rule) => loopOf(rule, left)))
    .find((found) => found.length === recursive.length);
  return loops && [{ rule: base, symbols: body, loops: false }, ...loops];
}

function rail(track: Track, top: number, y: number, end: number): string {
  const r = RADIUS;
  const arc = (clockwise: boolean, dx: number, dy: number) =>
    `a${r} ${r} 0 0 ${Number(clockwise)} ${dx} ${dy}`;
  if (y === top) return `M${APPROACH} ${y}H${end}`;
  if (track.loops) {
    const arrow = `M${end - 2} ${y - 4}l-6 4l6 4`;
    return `M${end} ${top}${arc(true, r, r)}V${y - r}${arc(true, -r, r)}H${APPROACH}${arc(true, -r, -r)}V${top + r}${arc(true, r, -r)}${arrow}`;
  }
  return `M${APPROACH - 2 * r} ${top}${arc(true, r, r)}V${y - r}${arc(false, r, r)}H${end}${arc(false, r, -r)}V${top + r}${arc(true, r, -r)}`;
}

function stationWidth({ grammar }: Context, symbol: number | Sign): number {
  return Math.max(textWidth(grammar.name(symbol)) + 20, STATION_HEIGHT + 4);
}

function stations(
  context: Context,
  track: Track,
  y: number,
  visit: (nonterminal: number) => void,
): SVGElement[] {
  let next = APPROACH + GAP;
  return track.symbols.map((symbol) => {
    const [x, width] = [next, stationWidth(context, symbol)];
    next += width + GAP;
    const isToken = typeof symbol === "string" || context.grammar.isToken(symbol);
    const kind = symbolClass(context, symbol);
    const station = svg(
      "g",
      `station ${kind}`,
      svg("rect", {
        class: kind,
        x,
        y: y - STATION_HEIGHT / 2,
        width,
        height: STATION_HEIGHT,
        rx: isToken ? STATION_HEIGHT / 2 : 4,
      }),
      svg("text", { class: kind, x: x + width / 2, y }, context.grammar.name(symbol)),
    );
    return isToken ? station : pressable(station, () => visit(symbol));
  });
}
