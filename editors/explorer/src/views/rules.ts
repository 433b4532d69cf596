import type { Context, View } from "../context";
import { TRACK_HEIGHT, drawRailroad } from "../draw/railroad";
import { someOf } from "../ui/controls";
import { button, fill, html } from "../ui/dom";
import { symbolText } from "../ui/notation";
import { counted, remember } from "../util";
import { NonterminalList } from "./nonterminal-list";

/** A diagram of more rules starts folded. */
const TRACKS_SHOWN = 24;

export function rulesView(context: Context): View {
  const { grammar } = context;
  const users = usersBySymbol(context);
  const unfolders = new Map<number, () => void>();
  const visit = (symbol: number) => {
    const row = list.visit(symbol);
    if (row instanceof HTMLElement) row.focus();
  };
  const diagram = (symbol: number) => {
    const rules = grammar.rulesOf(symbol);
    const holder = html("div", "diagram");
    const show = (count: number) => {
      const more =
        rules.length > count && button("more", unfold, counted(rules.length - count, "more rule"));
      fill(holder, drawRailroad(context, rules.slice(0, count), visit), more);
    };
    const unfold = () => show(rules.length);
    const hidesCurrent = () => rules.indexOf(context.choices.rule ?? -1) >= TRACKS_SHOWN;
    unfolders.set(symbol, () => {
      if (hidesCurrent()) unfold();
    });
    show(hidesCurrent() ? rules.length : TRACKS_SHOWN);
    return holder;
  };
  const row = (symbol: number) => {
    const usedIn = [...(users.get(symbol) ?? [])];
    const link = (user: number) => button("name", () => visit(user), symbolText(context, user));
    const heading = html(
      "div",
      "heading",
      html("h2", {}, symbolText(context, symbol)),
      usedIn.length > 0 && html("span", "muted", "used in ", someOf(usedIn, 5, link)),
    );
    return html("article", { tabindex: -1 }, heading, diagram(symbol));
  };
  const height = (symbol: number) =>
    70 + TRACK_HEIGHT * Math.min(grammar.rulesOf(symbol).length, TRACKS_SHOWN);
  const list = new NonterminalList(context, "railroads", height, row);
  const view = list.view(
    html(
      "span",
      "muted chips",
      html("code", "token", "token"),
      " ",
      html("code", "nonterminal", "nonterminal"),
    ),
  );
  return {
    ...view,
    follow: (rule) => {
      unfolders.get(grammar.rule(rule).lhs)?.();
      view.follow?.(rule);
    },
  };
}

/** For each symbol, the other nonterminals whose rules hold it. */
function usersBySymbol({ grammar }: Context): Map<number, Set<number>> {
  const users = new Map<number, Set<number>>();
  for (const user of grammar.nonterminals) {
    for (const symbol of grammar.rulesOf(user).flatMap((rule) => grammar.rule(rule).rhs)) {
      if (symbol !== user) remember(users, symbol, () => new Set()).add(user);
    }
  }
  return users;
}
