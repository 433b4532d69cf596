import type { Context } from "../context";
import { textWidth } from "../draw/measure";
import { END } from "../model/grammar";
import { at, clamp, largest, range, shorten } from "../util";
import { type Child, fill, html, joined } from "./dom";
import { actionCode, stateName, symbolClass } from "./notation";

export interface Cell {
  readonly state: number;
  readonly symbol: number;
}

/** As in styles/table.css. */
const ROW_HEIGHT = 28;
const HEAD_HEIGHT = 54;
const STUB_WIDTH = 64;
const LONGEST_NAME = 18;

/** The columns as lectures order them: tokens, the end of input, nonterminals. */
export function allColumns({ grammar }: Context): number[] {
  return [...grammar.tokens.filter((it) => it !== END), END, ...grammar.nonterminals];
}

/** The ACTION and GOTO table. Only the cells in view exist. */
export class Grid {
  readonly element: HTMLElement;
  private readonly sheet = html("div", "sheet");
  private columns: readonly number[] = [];
  /** Where each column starts, and where the last ends. */
  private edges: number[] = [STUB_WIDTH];
  private chosen: Cell | undefined;

  constructor(private readonly context: Context) {
    const rows = context.data.states.length + 1;
    this.element = html(
      "div",
      {
        class: "scroll grid",
        role: "grid",
        tabindex: 0,
        "aria-label": "ACTION and GOTO",
        "aria-rowcount": rows,
      },
      this.sheet,
    );
    this.sheet.style.height = `${HEAD_HEIGHT + (rows - 1) * ROW_HEIGHT}px`;
    this.element.addEventListener("scroll", () => this.draw());
    new ResizeObserver(() => this.draw()).observe(this.element);
  }

  setColumns(columns: readonly number[]): void {
    const { data, grammar, automaton } = this.context;
    const names = this.context.choices.mergedNames ? (data.mergedNames ?? []) : [];
    const longest = [...names, String(Math.max(data.states.length, data.rules.length))];
    const widest = largest(longest.map((it) => textWidth(`s${it}`)));
    const actionCounts = new Map<number, number>();
    for (const { token, shift, rules } of automaton.states.flatMap((it) =>
      automaton.conflictsIn(it),
    )) {
      actionCounts.set(
        token,
        largest([actionCounts.get(token) ?? 1, Math.min(3, Number(shift) + rules.length)]),
      );
    }
    this.columns = columns;
    this.edges = [STUB_WIDTH];
    for (const symbol of columns) {
      const name = textWidth(shorten(grammar.name(symbol), LONGEST_NAME));
      const content = Math.max(name, (widest + 8) * (actionCounts.get(symbol) ?? 1), 36);
      this.edges.push(at(this.edges, this.edges.length - 1) + Math.ceil(content) + 18);
    }
    this.sheet.style.width = `${at(this.edges, columns.length)}px`;
    this.element.setAttribute("aria-colcount", String(columns.length + 1));
    this.draw();
  }

  /** Marks a cell and scrolls it into view. */
  choose(cell: Cell): void {
    const { element } = this;
    this.chosen = cell;
    const top = cell.state * ROW_HEIGHT;
    element.scrollTop = scrolledTo(
      element.scrollTop,
      element.clientHeight - HEAD_HEIGHT,
      top,
      top + ROW_HEIGHT,
    );
    const column = this.columns.indexOf(cell.symbol);
    if (column >= 0) {
      const [left, right] = [
        at(this.edges, column) - STUB_WIDTH,
        at(this.edges, column + 1) - STUB_WIDTH,
      ];
      element.scrollLeft = scrolledTo(
        element.scrollLeft,
        element.clientWidth - STUB_WIDTH,
        left,
        right,
      );
    }
    this.draw();
  }

  /** The cell that lies so many rows and columns from another. */
  neighbour(cell: Cell, down: number, right: number): Cell {
    const column = clamp(this.columns.indexOf(cell.symbol) + right, 0, this.columns.length - 1);
    const state = clamp(cell.state + down, 0, this.context.data.states.length - 1);
    return { state, symbol: this.columns[column] ?? cell.symbol };
  }

  cellAt({ target }: Event): Cell | undefined {
    const cell = target instanceof Element ? target.closest<HTMLElement>("[role=gridcell]") : null;
    return cell
      ? { state: Number(cell.dataset.state), symbol: Number(cell.dataset.symbol) }
      : undefined;
  }

  private draw(): void {
    const { scrollTop, scrollLeft, clientHeight, clientWidth } = this.element;
    const first = Math.max(0, Math.floor(scrollTop / ROW_HEIGHT) - 2);
    const end = Math.min(
      this.context.data.states.length,
      Math.ceil((scrollTop + clientHeight) / ROW_HEIGHT) + 2,
    );
    const columns = range(0, this.columns.length).filter(
      (it) =>
        at(this.edges, it + 1) > scrollLeft &&
        at(this.edges, it) < scrollLeft + clientWidth + STUB_WIDTH,
    );
    fill(
      this.sheet,
      this.head(columns),
      range(first, end).map((state) => this.row(state, columns)),
    );
    if (this.sheet.querySelector("#chosen-cell"))
      this.element.setAttribute("aria-activedescendant", "chosen-cell");
    else this.element.removeAttribute("aria-activedescendant");
  }

  private head(columns: readonly number[]): HTMLElement {
    const { grammar } = this.context;
    const names = columns.map((column) => {
      const symbol = at(this.columns, column);
      const marked = symbol === this.chosen?.symbol ? "marked" : "";
      const attributes = {
        role: "columnheader",
        class: `${symbolClass(this.context, symbol)} ${marked}`,
        title: grammar.name(symbol),
      };
      return this.placed(
        html("div", attributes, shorten(grammar.name(symbol), LONGEST_NAME)),
        column,
      );
    });
    const tokens = this.columns.filter((it) => grammar.isToken(it)).length;
    const part = (title: string, start: number, end: number) =>
      end > start && this.placed(html("div", "part", html("span", {}, title)), start, end);
    const parts = [part("ACTION", 0, tokens), part("GOTO", tokens, this.columns.length)];
    return html(
      "div",
      { class: "head", role: "row", "aria-rowindex": 1 },
      html("div", { class: "stub", role: "columnheader" }, "State"),
      parts,
      names,
    );
  }

  private row(state: number, columns: readonly number[]): HTMLElement {
    const conflicted = this.context.automaton.conflictsIn(state).length > 0;
    const stub = html(
      "div",
      { class: conflicted ? "stub conflicted" : "stub", role: "rowheader" },
      stateName(this.context, state),
    );
    const attributes = {
      class: state === this.chosen?.state ? "row marked" : "row",
      role: "row",
      "aria-rowindex": state + 2,
    };
    const row = html(
      "div",
      attributes,
      stub,
      columns.map((column) => this.cell(state, column)),
    );
    row.style.top = `${HEAD_HEIGHT + state * ROW_HEIGHT}px`;
    return row;
  }

  private cell(state: number, column: number): HTMLElement {
    const symbol = at(this.columns, column);
    const actions = this.context.automaton.cell(state, symbol);
    const codes: Child[] = actions.map((action) =>
      html("span", action.kind, actionCode(this.context, action)),
    );
    const cell = html(
      "div",
      { role: "gridcell", "aria-colindex": column + 2, "data-state": state, "data-symbol": symbol },
      joined(codes, "/"),
    );
    cell.classList.toggle("conflicted", actions.filter((it) => it.kind !== "error").length > 1);
    if (state === this.chosen?.state && symbol === this.chosen.symbol) cell.id = "chosen-cell";
    return this.placed(cell, column);
  }

  private placed(element: HTMLElement, start: number, end = start + 1): HTMLElement {
    const { grammar } = this.context;
    const opensGoto =
      !grammar.isToken(at(this.columns, start)) && grammar.isToken(this.columns[start - 1] ?? END);
    element.classList.toggle("divided", opensGoto);
    element.style.left = `${at(this.edges, start)}px`;
    element.style.width = `${at(this.edges, end) - at(this.edges, start)}px`;
    return element;
  }
}

/** The scroll offset that shows `start` to `end`: the least move if it is near, or else centred. */
function scrolledTo(offset: number, size: number, start: number, end: number): number {
  const nearest = clamp(offset, end - size, start);
  return Math.abs(nearest - offset) <= end - start ? nearest : (start + end - size) / 2;
}
