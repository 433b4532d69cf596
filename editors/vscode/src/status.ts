/** The status bar item: dialect, method, states and conflicts. */

import * as vscode from "vscode";
import type { Grammars } from "./grammars";
import { METHOD_NAMES, type Status } from "./protocol";
import type { Server } from "./server";
import { VIEW_SCHEME } from "./views";

export function showStatus(server: Server, grammars: Grammars): vscode.Disposable {
  const item = vscode.window.createStatusBarItem("status", vscode.StatusBarAlignment.Left);
  item.name = "Grammar";
  item.command = "grammarLsp.showMenu";

  function update(): void {
    const active = vscode.window.activeTextEditor?.document;
    const elsewhere = active && active !== grammars.current && active.uri.scheme !== VIEW_SCHEME;
    if (!grammars.current || elsewhere) {
      item.hide();
      return;
    }
    [item.text, item.tooltip] = server.failure ? ["$(error) Grammar server stopped", server.failure] : describe(grammars.status);
    item.backgroundColor = server.failure ? new vscode.ThemeColor("statusBarItem.errorBackground") : undefined;
    item.show();
  }

  update();
  return vscode.Disposable.from(
    item,
    grammars.onChange(update),
    server.onFailureChange(update),
    vscode.window.onDidChangeActiveTextEditor(update),
  );
}

function describe(status: Status | undefined): [text: string, tooltip: string] {
  if (!status) {
    return ["$(loading~spin) Grammar", "Reading the grammar"];
  }
  if (status.dialect === "flex") {
    return ["flex · no grammar", "No grammar was found for this lexer. Name the two in grammar-lsp.toml."];
  }
  if (status.states === null) {
    return [`${status.dialect} · no tables`, "The Problems view says why no parse tables were built"];
  }
  const [shiftReduce, reduceReduce] = [status.shiftReduce ?? 0, status.reduceReduce ?? 0];
  const parts = [
    status.lexer ? `${status.dialect} with ${status.lexer}` : status.dialect,
    METHOD_NAMES[status.method] ?? status.method,
    count(status.states, "state"),
    count(shiftReduce + reduceReduce, "conflict"),
  ];
  return [parts.join(" · "), `${shiftReduce} shift/reduce, ${reduceReduce} reduce/reduce. Click for commands.`];
}

function count(number: number, noun: string): string {
  return `${number === 0 ? "no" : number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;
}
