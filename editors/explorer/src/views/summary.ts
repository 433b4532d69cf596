import { type Context, METHOD_NAMES, type View } from "../context";
import type { GrammarClass } from "../data";
import type { ViewName } from "../host";
import { section } from "../ui/controls";
import { button, html } from "../ui/dom";
import { numberedRules } from "../ui/numbered-rules";
import { prose } from "../ui/notation";
import { counted, figure } from "../util";

export function summaryView(context: Context): View {
  const { data } = context;
  const rules = numberedRules(context);
  const classes = html("ul", "classes", data.classes.map(classRow));
  const columns = html(
    "div",
    "columns",
    section(["Class ", html("small", {}, "before precedence is applied")], classes),
    section("Grammar", rules.element),
  );
  return {
    element: html("div", "summary scroll", figures(context), columns),
    follow: (rule) => rules.reveal(rule),
  };
}

function figures(context: Context): HTMLElement {
  const { data, grammar, automaton } = context;
  const card = (view: ViewName, kind: string, title: string, value: string, detail: string) =>
    button(
      `figure ${kind}`,
      () => context.open(view),
      html("span", "caption", title),
      html("strong", {}, value),
      html("span", "muted", detail),
    );
  const conflicts = data.shiftReduce + data.reduceReduce;
  const settled = automaton.states.flatMap((state) => automaton.decisions(state)).length;
  const harms = data.conflicts.flatMap((it) => it.explanation?.harm ?? []);
  const harm = harms[0]?.kind === "fails" ? "failing at run time" : "losing input";
  const atLeast = data.conflicts.every((it) => it.explanation) ? "" : "at least ";
  const kinds = [
    data.shiftReduce > 0 && `${figure(data.shiftReduce)} shift/reduce`,
    data.reduceReduce > 0 && `${figure(data.reduceReduce)} reduce/reduce`,
    harms.length > 0 && `${atLeast}${figure(harms.length)} ${harm}`,
    settled > 0 && `${figure(settled)} settled by precedence`,
  ].filter(Boolean);
  const conflicted = new Set(data.conflicts.map((it) => it.state)).size;
  return html(
    "div",
    "figures",
    card("table", "", "Method", METHOD_NAMES[data.method], `read as ${data.dialect}`),
    card(
      "automaton",
      "",
      "States",
      figure(data.states.length),
      conflicted > 0 ? `${figure(conflicted)} with a conflict` : "all deterministic",
    ),
    card(
      "conflicts",
      conflicts > 0 ? "bad" : "good",
      "Conflicts",
      figure(conflicts),
      kinds.join(", ") || "one action in every cell",
    ),
    card(
      "rules",
      "",
      "Rules",
      figure(grammar.rules.filter((it) => !grammar.accepts(it)).length),
      `${counted(grammar.nonterminals.length, "nonterminal")}, ${counted(data.tokenCount - 1, "token")}`,
    ),
  );
}

function classRow({ name, holds, states, reason }: GrammarClass): HTMLElement {
  const [kind, verdict] =
    holds === null ? ["", "unknown"] : holds ? ["good", "yes"] : ["bad", "no"];
  return html(
    "li",
    {},
    html("b", {}, name),
    html("span", `badge ${kind}`, verdict),
    html("span", "muted", states === null ? "" : counted(states, "state")),
    reason !== null && html("p", {}, prose(reason)),
  );
}
