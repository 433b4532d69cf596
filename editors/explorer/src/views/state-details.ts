// Everything about one state, beside the graph.

import type { Context } from "../context";
import type { Decision } from "../data";
import type { Item, Transition } from "../model/automaton";
import { closureSteps } from "../model/closure";
import { checkbox, section, someOf } from "../ui/controls";
import { type Child, button, fill, html } from "../ui/dom";
import { ruleLink, stateName, symbolList, symbolText } from "../ui/notation";
import { at, counted, groupBy } from "../util";

const ROWS_SHOWN = 12;
const TOKENS_SHOWN = 6;

export function stateDetails(
  context: Context,
  state: number,
  visit: (state: number) => void,
): Child {
  const { automaton, grammar, data } = context;
  const part = <T>(title: string, all: readonly T[], draw: (member: T) => Child) =>
    all.length > 0 &&
    section(
      title,
      someOf(all, ROWS_SHOWN, (it) => html("div", "line", draw(it)), ""),
    );
  const link = (to: number) =>
    button(
      { class: "link", "aria-label": `State ${stateName(context, to)}` },
      () => visit(to),
      stateName(context, to),
    );
  const transition = ({ symbol, to }: Transition) => [
    html("code", {}, symbolText(context, symbol)),
    html("span", "muted", " → "),
    link(to),
  ];
  const item = ({ rule, dot, lookaheads }: Item) => [
    ruleLink(context, rule, dot),
    lookaheads !== null && lookaheadList(context, grammar.set(lookaheads)),
  ];
  const transitions = automaton.transitions(state);
  const prefix = automaton.shortestPath(state).map((it) => it.symbol);
  const sources = automaton.transitionsInto(state).map((it) => it.from);
  const decisions = [
    ...groupBy(automaton.decisions(state), ([, rule, outcome]) => `${rule} ${outcome}`).values(),
  ];
  return [
    html(
      "div",
      "heading",
      html("h2", {}, `State ${stateName(context, state)}`),
      button("link", () => context.open("table"), "Show in the table"),
    ),
    prefix.length > 0 &&
      html("p", {}, html("span", "muted", "Reached by "), symbolList(context, prefix, 40)),
    automaton.conflictsIn(state).length > 0 &&
      html(
        "p",
        "notice",
        "Conflict on ",
        someOf(automaton.conflictsIn(state), TOKENS_SHOWN, (it) =>
          button(
            "link",
            () => context.open("conflicts", { conflict: data.conflicts.indexOf(it) }),
            html("code", {}, grammar.name(it.token)),
          ),
        ),
      ),
    part("Kernel", automaton.kernel(state), item),
    automaton.closure(state).length > 0 && closure(context, state, item),
    part("Reduce", automaton.reductions(state), ([rule, lookaheads]) => [
      grammar.accepts(rule) ? html("b", "accept", "accept") : ruleLink(context, rule),
      html("span", "muted", " on "),
      grammar.set(lookaheads).length > 0
        ? symbolList(context, grammar.set(lookaheads), TOKENS_SHOWN)
        : "no token",
    ]),
    part(
      "Shift",
      transitions.filter((it) => grammar.isToken(it.symbol)),
      transition,
    ),
    part(
      "Go to",
      transitions.filter((it) => !grammar.isToken(it.symbol)),
      transition,
    ),
    part("Precedence", decisions, (group) => [
      decisionText(context, at(group, 0)),
      html("span", "muted", " on "),
      symbolList(
        context,
        group.map(([token]) => token),
        TOKENS_SHOWN,
      ),
    ]),
    sources.length > 0 && section("Comes from", someOf(sources, 20, link, ", ")),
  ];
}

/** Its items, or on request the steps that add them. */
function closure(context: Context, state: number, item: (item: Item) => Child): HTMLElement {
  const { automaton, grammar, data } = context;
  const line = (...content: Child[]) => html("div", "line", content);
  const steps = () =>
    someOf(
      closureSteps(grammar, automaton, state, data.method !== "lr0" && data.method !== "slr"),
      ROWS_SHOWN,
      ({ item: { rule, dot }, nonterminal, isNew, lookaheads }) =>
        html(
          "div",
          "closure-step",
          ruleLink(context, rule, dot),
          html("span", "muted", isNew ? " adds" : " adds lookaheads to"),
          someOf(
            grammar.rulesOf(nonterminal),
            ROWS_SHOWN,
            (it) =>
              line(
                ruleLink(context, it, 0),
                lookaheads.length > 0 && lookaheadList(context, lookaheads),
              ),
            "",
          ),
        ),
      "",
    );
  const body = html("div", {});
  const draw = () =>
    fill(
      body,
      context.choices.closureSteps
        ? steps()
        : someOf(automaton.closure(state), ROWS_SHOWN, (it) => line(item(it)), ""),
    );
  const option = checkbox("Step by step", context.choices.closureSteps, (checked) => {
    context.choose({ closureSteps: checked });
    draw();
  });
  draw();
  return section("Closure", option, body);
}

/** A large set starts folded, so that the items can be read. */
function lookaheadList(context: Context, tokens: readonly number[]): HTMLElement {
  const element = html("span", "lookaheads");
  const unfold = () => fill(element, symbolList(context, tokens, tokens.length));
  if (tokens.length <= TOKENS_SHOWN) unfold();
  else fill(element, button("more", unfold, counted(tokens.length, "token")));
  return element;
}

export function decisionText(context: Context, [, rule, outcome]: Decision): Child {
  const words = {
    shift: "chose the shift over ",
    reduce: "dropped the shift for ",
    error: "dropped both the shift and ",
    "other-rule": "chose another rule over ",
  };
  return [words[outcome], ruleLink(context, rule)];
}
