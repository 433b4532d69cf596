import type { Data } from "./data";
import type { Method, Scan, ViewName } from "./host";
import type { Automaton } from "./model/automaton";
import type { Grammar } from "./model/grammar";

/** What a view draws from. */
export interface Context {
  readonly data: Data;
  readonly grammar: Grammar;
  readonly automaton: Automaton;
  readonly choices: Readonly<Choices>;
  /** Only with an editor, whose server runs it. The view's `scanned` gets the answer. */
  readonly lexer: { readonly name: string; scan(text: string): void } | null;
  /** Records a choice that the open view has already acted on. */
  choose(change: Partial<Choices>): void;
  open(view: ViewName, change?: Partial<Choices>): void;
  /** Goes to the rule's source in an editor, and to its diagram in a report. */
  openRule(rule: number): void;
}

/** What the user has chosen. It outlasts a change of view and new data. */
export interface Choices {
  view: ViewName;
  state: number;
  /** The table's column. */
  symbol: number;
  conflict: number;
  /** Under the editor's cursor, or followed from a link. */
  rule: number | null;
  /** Null until something is typed. */
  input: string | null;
  step: number;
  filters: Partial<Record<ViewName, string>>;
  wholeGraph: boolean;
  /** Null leaves it to how tangled the graph would be. */
  allArrows: boolean | null;
  closureItems: boolean;
  usedColumns: boolean;
  mergedNames: boolean;
  closureSteps: boolean;
  epsilonInFirst: boolean;
  /** Null leaves it to the first that has something to do. */
  transformation: number | null;
}

export const FIRST_CHOICES: Readonly<Choices> = {
  view: "summary",
  state: 0,
  symbol: 0,
  conflict: 0,
  rule: null,
  input: null,
  step: 0,
  filters: {},
  wholeGraph: true,
  allArrows: null,
  closureItems: true,
  usedColumns: false,
  mergedNames: false,
  closureSteps: false,
  epsilonInFirst: false,
  transformation: null,
};

export interface View {
  readonly element: HTMLElement;
  /** Called once the element is in the document and has a size. */
  shown?(): void;
  /** Turns to the rule under the editor's cursor. */
  follow?(rule: number): void;
  scanned?(text: string, scan: Scan): void;
}

export const METHOD_NAMES: Readonly<Record<Method, string>> = {
  lr0: "LR(0)",
  slr: "SLR(1)",
  lalr: "LALR(1)",
  ielr: "IELR(1)",
  lr1: "Canonical LR(1)",
};
