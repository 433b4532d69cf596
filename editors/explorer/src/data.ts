// What server/src/views/explorer sends. Symbols, rules and states are indices; tokens come
// first among the symbols, and the first nonterminal is the left side of the augmenting rules.

import type { Method } from "./host";

export interface Data {
  readonly name: string;
  readonly dialect: string;
  readonly method: Method;
  /** False if errors made the reader guess or drop part of the grammar. */
  readonly complete: boolean;
  /** Rules that derive no sentence are kept, since the start symbol derives none. */
  readonly fragment: boolean;
  readonly symbols: readonly string[];
  readonly tokenCount: number;
  readonly rules: readonly Rule[];
  /** By nonterminal. */
  readonly nonterminals: readonly (readonly [nullable: boolean, first: SetId, follow: SetId])[];
  readonly states: readonly State[];
  /** Each distinct set of tokens once, as runs: start, end (exclusive), start, end and so on. */
  readonly sets: readonly (readonly number[])[];
  /** Each distinct stretch of transitions once: symbol, target, symbol, target and so on. */
  readonly blocks: readonly (readonly number[])[];
  readonly shiftReduce: number;
  readonly reduceReduce: number;
  /** The parser cannot always tell whether the input ends. No cell of the table shows that. */
  readonly endOfStream: boolean;
  /** Those that do harm come first. */
  readonly conflicts: readonly Conflict[];
  readonly classes: readonly GrammarClass[];
  readonly lexicon: Lexicon;
  readonly hasAttributes: boolean;
  /** Such as `↓f ↑v`, for the nonterminals that have some. */
  readonly attributes: readonly (readonly [symbol: number, marked: string])[];
  /** By state: the canonical states that it merges. Null unless it is a small LALR(1) automaton. */
  readonly mergedNames: readonly string[] | null;
  /** Null for a large grammar. */
  readonly transformations: readonly Transformation[] | null;
}

export interface Transformation {
  readonly title: string;
  /** None if there is no result. */
  readonly steps: readonly TransformationStep[];
  /** A nonterminal's rules on each line. */
  readonly result: readonly string[];
  /** What the check has found, or why there is no result. */
  readonly remark: Marked | null;
  /** The check has found an input that the result parses otherwise. */
  readonly differs: boolean;
}

export interface TransformationStep {
  readonly reason: Marked;
  readonly before: readonly string[];
  readonly after: readonly string[];
}

export type SetId = number;

/** Prose in which text from the grammar stands between U+0002 and U+0003. */
export type Marked = string;

/** From a line and column to a line and column. */
export type Span = readonly [number, number, number, number];

export interface Rule {
  readonly lhs: number;
  readonly rhs: readonly number[];
  /** The file's own number for it, where that is not its index. */
  readonly number?: number;
  /** Which of the grammar's files holds it, where that is not the first. */
  readonly part?: number;
  /** Its symbols in the text. */
  readonly span: Span;
  /** Where the cursor counts as being on it. */
  readonly extent: Span | null;
}

export type State = readonly [
  kernel: readonly (readonly [rule: number, dot: number, lookaheads: SetId | null])[],
  blocks: readonly number[],
  /** For each goto in order, the lookaheads of that nonterminal's closure items. */
  closureLookaheads: readonly (SetId | null)[],
  reductions: readonly (readonly [rule: number, lookaheads: SetId])[],
  decisions: readonly Decision[],
];

/** What precedence made of reducing a rule before a token. */
export type Decision = readonly [
  token: number,
  rule: number,
  outcome: "shift" | "reduce" | "error" | "other-rule",
];

export interface Conflict {
  readonly state: number;
  readonly token: number;
  readonly shift: boolean;
  readonly rules: readonly number[];
  /** Null past the number of conflicts that the explorer explains. */
  readonly explanation: Explanation | null;
}

export type Cause = "ambiguous" | "method" | "lookahead" | "unreachable" | "unknown";

export interface Explanation {
  readonly cause: Cause;
  /** Null if none was found. */
  readonly harm: Harm | null;
  /** The first tells the consequence. */
  readonly paragraphs: readonly Marked[];
  readonly derivations: readonly Derivation[];
  /** A sentence whose first `dot` tokens take the parser into the conflict. */
  readonly input: ConflictInput | null;
}

export interface ConflictInput {
  readonly tokens: readonly number[];
  readonly dot: number;
  /** With a lexer: the text of each token, with the blank before it. */
  readonly words?: readonly string[];
}

/** An input that the parser loses, or on whose ambiguity a GLR parser fails. */
export interface Harm {
  readonly kind: "loses" | "fails";
  readonly tokens: readonly number[];
}

export interface Derivation {
  /** The item that holds the dot. */
  readonly rule: number;
  readonly dot: number;
  readonly nodes: Forest;
}

/** Nodes in postorder. A null symbol is the dot, and a null rule makes a leaf. */
export type Forest = readonly TreeNode[];
export type TreeNode = readonly [symbol: number | null, rule: number | null, children: number];

export interface GrammarClass {
  readonly name: string;
  /** Null if finding out would pass a limit. */
  readonly holds: boolean | null;
  readonly states: number | null;
  readonly reason: Marked | null;
}

/** How typed text becomes tokens, and what stands in for a token without an action. */
export interface Lexicon {
  readonly spellings: readonly (readonly [text: string, token: number])[];
  /** The further character classes that hold a character. */
  readonly overlaps: readonly (readonly [text: string, tokens: readonly number[]])[];
  /** Whether `ab` may be `a` and `b`. */
  readonly joinsLetters: boolean;
  /** The token that a bare number stands for. */
  readonly number: number | null;
  readonly fallbacks: readonly (readonly [token: number, fallback: number])[];
  readonly wildcard: number | null;
  /** The input of the file's first `accept:` comment. */
  readonly example: string | null;
}
