import { type Context, METHOD_NAMES, type View } from "../context";
import type { Conflict } from "../data";
import { button, fill, html, onKeys } from "../ui/dom";
import { LazyList } from "../ui/lazy-list";
import { ruleText, stateName } from "../ui/notation";
import { at, clamp, counted, groupBy, range } from "../util";
import { causeBadge, conflictDetails, harmBadge, kindOf } from "./conflict-details";

export function conflictsView(context: Context): View {
  const { data, choices } = context;
  if (data.conflicts.length === 0) return { element: noConflicts(context) };

  // Conflicts that differ only in their token are one entry.
  const allExplained = data.conflicts.every((it) => it.explanation);
  const key = ({ state, shift, rules, explanation }: Conflict) =>
    [state, shift, rules, allExplained && [explanation?.cause, explanation?.harm?.kind]].join();
  const groups = [
    ...groupBy(range(0, data.conflicts.length), (it) => key(at(data.conflicts, it))).values(),
  ];
  const chosenGroup = () => groups.findIndex((group) => group.includes(choices.conflict));
  const list = new LazyList("choices");
  const details = html("article", "conflict scroll");
  const choose = (conflict: number) => {
    const hadFocus = element.contains(document.activeElement);
    context.choose({ conflict });
    const row = list.choose(chosenGroup());
    const { content, shown } = conflictDetails(context, at(groups, chosenGroup()), choose);
    fill(details, content);
    shown();
    const focus =
      details.contains(document.activeElement) || !element.contains(document.activeElement)
        ? details.querySelector("[aria-pressed=true]")
        : row;
    if (hadFocus && focus instanceof HTMLElement) focus.focus();
  };
  const chooseGroup = (index: number) =>
    choose(at(at(groups, clamp(index, 0, groups.length - 1)), 0));
  list.show({
    count: groups.length,
    height: () => 80,
    draw: (index) => {
      const row = entry(context, at(groups, index), () => chooseGroup(index));
      row.classList.toggle("chosen", at(groups, index).includes(choices.conflict));
      return row;
    },
  });
  list.element.hidden = groups.length === 1;
  onKeys(list.element, {
    ArrowDown: () => chooseGroup(chosenGroup() + 1),
    ArrowUp: () => chooseGroup(chosenGroup() - 1),
  });
  const element = html("div", "conflicts", list.element, details);
  return {
    element,
    shown: () => choose(choices.conflict),
    follow: (rule) => {
      const found = conflictFor(context, rule);
      if (found !== choices.conflict) choose(found);
    },
  };
}

/** The chosen conflict if it involves the rule, or else the first that does. */
export function conflictFor({ data, choices }: Context, rule: number): number {
  const involves = (conflict?: Conflict) =>
    conflict?.rules.includes(rule) === true ||
    conflict?.explanation?.derivations.some((it) => it.rule === rule) === true;
  const found = data.conflicts.findIndex(involves);
  return found < 0 || involves(data.conflicts[choices.conflict]) ? choices.conflict : found;
}

function entry(context: Context, group: readonly number[], press: () => void): HTMLElement {
  const conflict = at(context.data.conflicts, at(group, 0));
  const rule = at(conflict.rules, 0);
  const tokens =
    group.length > 1
      ? counted(group.length, "token")
      : html("code", "token", context.grammar.name(conflict.token));
  return button(
    "choice entry",
    press,
    html(
      "span",
      "heading",
      html("b", {}, `State ${stateName(context, conflict.state)}`),
      harmBadge(conflict) ?? causeBadge(conflict),
    ),
    html("span", "muted", `${kindOf(conflict)} on `, tokens),
    html("code", {}, ruleText(context, rule)),
  );
}

function noConflicts({ data, automaton }: Context): HTMLElement {
  const settled = automaton.states.flatMap((state) => automaton.decisions(state)).length;
  return html(
    "div",
    "empty",
    !data.endOfStream && html("span", { class: "tick", "aria-hidden": "true" }, "✓"),
    html("h2", {}, data.endOfStream ? "Only end-of-stream conflicts" : "No conflicts"),
    data.endOfStream && html("p", {}, "The diagnostics describe them."),
    html("p", {}, `Every cell of the ${METHOD_NAMES[data.method]} table holds at most one action.`),
    settled > 0 &&
      html(
        "p",
        {},
        `Precedence made ${counted(settled, "choice")}. The automaton lists them by state.`,
      ),
  );
}
