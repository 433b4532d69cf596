// The messages between the page and an editor that hosts it in a webview. This file holds types
// only and imports nothing, so that a host can share it.
//
// A host serves an empty <body> with explorer.css and explorer.js, and waits for `ready`. The page
// needs no inline script or style, no eval, no image, no font and no connection.

/** A place in the grammar. Both count from 1; `column` counts Unicode code points. */
export interface Place {
  readonly line: number;
  readonly column: number;
  /** For a grammar in several files, an index into the `parts` of the answer. By default 0. */
  readonly part?: number;
}

export type Method = "lr0" | "slr" | "lalr" | "ielr" | "lr1";

export type ViewName =
  | "summary"
  | "conflicts"
  | "automaton"
  | "table"
  | "sets"
  | "rules"
  | "stepper"
  | "ll1"
  | "transform";

/** The names of the tokens that the grammar's lexer makes of a text, or why it makes none. */
export type Scan = { readonly tokens: readonly string[] } | { readonly error: string };

export type HostMessage =
  /** The `data` of a `grammar/explorer` answer. The page keeps its view and what was typed. */
  | { readonly type: "data"; readonly data: unknown; readonly lexer?: string | undefined }
  /** The answer to `scan`. */
  | { readonly type: "scanned"; readonly text: string; readonly scan: Scan }
  /** The request failed. The page shows the message above the last data that it got. */
  | { readonly type: "error"; readonly message: string }
  /** The editor's cursor moved. The open view turns to the rule there. */
  | { readonly type: "cursor"; readonly place: Place }
  /** Opens a view: the automaton at `state`, the stepper on `input`. Send it after `data`. */
  | {
      readonly type: "show";
      readonly view: ViewName;
      readonly state?: number;
      readonly input?: string;
    };

export type PageMessage =
  /** The page has loaded, or reloaded after being hidden. Answer with `data` or `error`. */
  | { readonly type: "ready" }
  /** Answer with `data` for this method, and keep to it on later edits. */
  | { readonly type: "method"; readonly method: Method }
  /** Sent only after `data` that named a `lexer`. Answer with `scanned`, from `grammar/scan`. */
  | { readonly type: "scan"; readonly text: string }
  /** A rule was clicked. Select this text in the editor; `end` is exclusive. */
  | { readonly type: "reveal"; readonly start: Place; readonly end: Place };
