// Symbols, rules, states and actions as they appear in running text.

import type { Context } from "../context";
import type { Marked } from "../data";
import type { Action } from "../model/automaton";
import type { Sign } from "../model/grammar";
import { someOf } from "./controls";
import { type Child, button, html, joined } from "./dom";

export function symbolClass({ grammar }: Context, symbol: number | Sign): string {
  if (typeof symbol === "string") return symbol === "•" ? "dot" : "muted";
  return grammar.isToken(symbol) ? "token" : "nonterminal";
}

export function symbolText(context: Context, symbol: number | Sign): HTMLElement {
  return html("span", symbolClass(context, symbol), context.grammar.name(symbol));
}

export function symbolList(
  context: Context,
  symbols: readonly number[],
  limit: number,
): HTMLElement {
  return html(
    "code",
    "symbols",
    someOf(symbols, limit, (symbol) => symbolText(context, symbol)),
  );
}

/** What makes an element a link to a rule, short of handling the click. */
export function ruleAttributes(context: Context, rule: number): Record<string, string | number> {
  return { class: rule === context.choices.rule ? "rule current" : "rule", "data-rule": rule };
}

export function ruleText(context: Context, rule: number, dot?: number): Child {
  const { grammar } = context;
  const right = grammar.rightSide(rule, dot).map((it) => symbolText(context, it));
  return [
    symbolText(context, grammar.rule(rule).lhs),
    html("span", "muted", " → "),
    joined(right, " "),
  ];
}

/** A rule, or with a dot an item. */
export function ruleLink(context: Context, rule: number, dot?: number): HTMLElement {
  const attributes = {
    ...ruleAttributes(context, rule),
    title: `Rule ${context.grammar.number(rule)}`,
  };
  return button(attributes, () => context.openRule(rule), ruleText(context, rule, dot));
}

/** Its number, or on request the canonical states that it merges. */
export function stateName({ data, choices }: Context, state: number): string {
  return (choices.mergedNames ? data.mergedNames?.[state] : undefined) ?? String(state);
}

export function stateLink(context: Context, state: number): HTMLElement {
  return button(
    "link",
    () => context.open("automaton", { state }),
    `state ${stateName(context, state)}`,
  );
}

/** As in a cell of the table. */
export function actionCode(context: Context, action: Action): string {
  switch (action.kind) {
    case "shift":
      return `s${stateName(context, action.state)}`;
    case "goto":
      return stateName(context, action.state);
    case "reduce":
      return `r${context.grammar.number(action.rule)}`;
    case "accept":
      return "acc";
    case "error":
      return "err";
  }
}

export function actionText(context: Context, action: Action): Child {
  const verb = (text: string) => html("b", action.kind, text);
  switch (action.kind) {
    case "shift":
      return [verb("shift"), " and go to ", stateLink(context, action.state)];
    case "goto":
      return [verb("go to"), " ", stateLink(context, action.state)];
    case "reduce":
      return [verb("reduce"), " by ", ruleLink(context, action.rule)];
    case "accept":
      return verb("accept");
    case "error":
      return [verb("error"), ", as the operator is not associative"];
  }
}

export function prose(text: Marked): Child {
  const parts = text.replaceAll("\u0003", "\u0002").split("\u0002");
  return parts.map((part, index) => (index % 2 === 1 ? html("code", {}, part) : part));
}
