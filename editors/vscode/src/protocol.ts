/** The server's additions to LSP; docs/editors.md describes them. */

import {
  NotificationType,
  type Position,
  type Range,
  RequestType,
  type TextDocumentIdentifier,
} from "vscode-languageclient/node";
import type { Scan } from "../../explorer/src/host";

export const METHOD_NAMES: Record<string, string> = {
  lr0: "LR(0)",
  slr: "SLR(1)",
  lalr: "LALR(1)",
  ielr: "IELR(1)",
  lr1: "LR(1)",
};

export interface Status {
  uri: string;
  version: number;
  dialect: string;
  method: string;
  /** The name of the file that is paired with the grammar. */
  lexer?: string;
  states: number | null;
  shiftReduce: number | null;
  reduceReduce: number | null;
}

export interface GrammarParams {
  textDocument: TextDocumentIdentifier;
  method?: string;
}

export interface ViewParams extends GrammarParams {
  view: string;
  format?: string;
  state?: number;
  token?: string;
  symbol?: string;
  input?: string;
  recover?: boolean;
  parses?: number;
  fragment?: boolean;
  merged?: boolean;
  epsilon?: boolean;
  topDown?: boolean;
  leftmost?: boolean;
  lectureStack?: boolean;
  transformation?: string;
  to?: string;
  position?: Position;
}

export interface View {
  text: string;
  links: { line: number; range: Range; uri: string }[];
}

export const statusNotification = new NotificationType<Status>("grammar/status");
export const viewRequest = new RequestType<ViewParams, View, void>("grammar/view");
export const reportRequest = new RequestType<GrammarParams, { html: string }, void>("grammar/report");
export const explorerRequest = new RequestType<GrammarParams, { data: unknown; parts: { uri: string }[]; lexer?: string }, void>("grammar/explorer");
export const scanRequest = new RequestType<GrammarParams & { text: string }, Scan, void>("grammar/scan");
