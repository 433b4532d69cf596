import type { Context, View } from "../context";
import { checkbox, field, filterField, mergedNamesOption } from "../ui/controls";
import { type Child, button, fill, html, joined, onKeys } from "../ui/dom";
import { type Cell, Grid, allColumns } from "../ui/grid";
import { actionText, stateLink, stateName, symbolText } from "../ui/notation";
import { withGrammar } from "../ui/numbered-rules";
import { decisionText } from "./state-details";

const PAGE = 15;

export function tableView(context: Context): View {
  const { automaton, grammar, choices } = context;
  const grid = new Grid(context);
  const caption = html("p", { class: "cell-caption", "aria-live": "polite" });
  const setColumns = () => {
    const named = new Set(grammar.matching(allColumns(context), filter.value));
    const isUsed = (symbol: number) =>
      !choices.usedColumns || automaton.row(choices.state).has(symbol);
    const columns = allColumns(context).filter((it) => named.has(it) && isUsed(it));
    grid.setColumns(columns);
    if (!columns.includes(choices.symbol)) context.choose({ symbol: columns[0] ?? choices.symbol });
  };
  const choose = (cell: Cell) => {
    context.choose(cell);
    if (choices.usedColumns) setColumns();
    grid.choose({ state: choices.state, symbol: choices.symbol });
    fill(caption, describe(context, choices));
  };
  /** Goes to a cell of the state that has something to show. */
  const goTo = (state: number) => {
    const row = automaton.row(state);
    const filled = grammar.matching(
      allColumns(context).filter((it) => row.has(it)),
      filter.value,
    );
    const conflicted = automaton
      .conflictsIn(state)
      .map((it) => it.token)
      .filter((it) => filled.includes(it));
    const best = conflicted.length > 0 ? conflicted : filled;
    const symbol = best.includes(choices.symbol) ? choices.symbol : best[0];
    context.choose({ state, symbol: symbol ?? choices.symbol });
    setColumns();
    choose({ state, symbol: choices.symbol });
  };
  const move = (down: number, right: number) => () => choose(grid.neighbour(choices, down, right));

  const filter = filterField(context, "Find a column", () => goTo(choices.state));
  const jump = field("Go to state", "", (text) => {
    const named = automaton.states.find((it) => stateName(context, it) === text);
    const numbers = `States are numbered from 0 to ${automaton.states.length - 1}.`;
    if (named !== undefined) goTo(named);
    else if (text !== "") fill(caption, choices.mergedNames ? "No state has this name." : numbers);
  });
  jump.classList.add("narrow");
  const used = checkbox("Only the chosen state’s columns", choices.usedColumns, (usedColumns) => {
    context.choose({ usedColumns });
    goTo(choices.state);
  });
  grid.element.addEventListener("pointerdown", (event) => {
    const cell = grid.cellAt(event);
    if (!cell) return;
    event.preventDefault();
    grid.element.focus();
    choose(cell);
  });
  onKeys(grid.element, {
    ArrowUp: move(-1, 0),
    ArrowDown: move(1, 0),
    ArrowLeft: move(0, -1),
    ArrowRight: move(0, 1),
    PageUp: move(-PAGE, 0),
    PageDown: move(PAGE, 0),
    Home: move(0, -Infinity),
    End: move(0, Infinity),
    Enter: () => context.open("automaton"),
  });
  return {
    element: withGrammar(
      context,
      html(
        "div",
        "stack",
        html("div", "toolbar", jump, filter, used, mergedNamesOption(context)),
        caption,
        grid.element,
      ),
    ),
    shown: () => goTo(choices.state),
    follow: (rule) => goTo(automaton.stateFor(rule, choices.state)),
  };
}

function describe(context: Context, { state, symbol }: Cell): Child {
  const { automaton, grammar, data } = context;
  const actions = automaton.cell(state, symbol).map((it) => actionText(context, it));
  const isToken = grammar.isToken(symbol);
  const conflict = data.conflicts.findIndex((it) => it.state === state && it.token === symbol);
  const decisions = automaton.decisions(state).filter(([token]) => token === symbol);
  return [
    "In ",
    stateLink(context, state),
    isToken ? " with " : " after a reduction to ",
    html("code", {}, symbolText(context, symbol)),
    isToken ? " next: " : ": ",
    actions.length > 0
      ? joined(actions, ", or ")
      : isToken
        ? "a syntax error"
        : "this never happens",
    ". ",
    decisions.map((it) => html("span", "muted", "Precedence ", decisionText(context, it), ". ")),
    conflict >= 0 &&
      button("link", () => context.open("conflicts", { conflict }), "Explain this conflict"),
  ];
}
