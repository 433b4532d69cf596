import type { Context, View } from "../context";
import { viewOption } from "../ui/controls";
import { button, html } from "../ui/dom";
import { symbolList, symbolText } from "../ui/notation";
import { withGrammar } from "../ui/numbered-rules";
import { at } from "../util";
import { NonterminalList } from "./nonterminal-list";

const TOKENS_SHOWN = 12;

export function setsView(context: Context): View {
  const list = new NonterminalList(
    context,
    "sets",
    () => 60,
    (symbol) => row(context, symbol),
  );
  const head = html(
    "div",
    "sets-row caption",
    ["Nonterminal", "Nullable", "FIRST", "FOLLOW"].map((it) => html("span", {}, it)),
  );
  const view = list.view(
    [
      viewOption(context, "ε in FIRST", "epsilonInFirst"),
      html("span", "muted", "FIRST: what it can begin with. FOLLOW: what can come right after it."),
    ],
    head,
  );
  return { ...view, element: withGrammar(context, view.element) };
}

function row(context: Context, symbol: number): HTMLElement {
  const { data, grammar } = context;
  const [nullable, first, follow] = at(data.nonterminals, symbol - data.tokenCount);
  const tokens = (id: number, label: string, withEmpty = false) =>
    html(
      "div",
      { class: "chips", "data-set": label },
      grammar.set(id).length > 0
        ? symbolList(context, grammar.set(id), TOKENS_SHOWN)
        : !withEmpty && html("span", "muted", "∅"),
      withEmpty && html("code", {}, " ", symbolText(context, "ε")),
    );
  return html(
    "div",
    "sets-row",
    button(
      "name",
      () => context.openRule(at(grammar.rulesOf(symbol), 0)),
      symbolText(context, symbol),
    ),
    html(
      "span",
      { class: nullable ? "" : "muted", "data-set": "Nullable" },
      nullable ? "yes" : "no",
    ),
    tokens(first, "FIRST", nullable && context.choices.epsilonInFirst),
    tokens(follow, "FOLLOW"),
  );
}
