/** The grammar that the user is working on, and what the server last said about each. */

import * as vscode from "vscode";
import type { Range } from "vscode-languageclient/node";
import { isGrammar } from "./languages";
import type { Status } from "./protocol";
import type { Server } from "./server";

export class Grammars implements vscode.Disposable {
  /** Stays the same while a view or the explorer has the focus. */
  current: vscode.TextDocument | undefined;

  private readonly changes = new vscode.EventEmitter<void>();
  /** Another grammar became the current one, or its status changed. */
  readonly onChange = this.changes.event;

  private readonly statuses = new WeakMap<vscode.TextDocument, Status>();
  private readonly listeners: vscode.Disposable[];

  constructor(server: Server) {
    this.listeners = [
      vscode.window.onDidChangeActiveTextEditor(() => this.update()),
      vscode.workspace.onDidOpenTextDocument(() => this.update()),
      vscode.workspace.onDidCloseTextDocument(() => this.update()),
      server.onStatus(({ document, status }) => {
        this.statuses.set(document, status);
        if (document === this.current) {
          this.changes.fire();
        }
      }),
    ];
    this.update();
  }

  get status(): Status | undefined {
    return this.current && this.statuses.get(this.current);
  }

  dispose(): void {
    vscode.Disposable.from(...this.listeners, this.changes).dispose();
  }

  private update(): void {
    const before = this.current;
    this.current = [vscode.window.activeTextEditor?.document, before].find(
      (document) => document && !document.isClosed && isGrammar(document),
    );
    const paths = vscode.workspace.textDocuments.filter(isGrammar).map((document) => document.uri.fsPath);
    void vscode.commands.executeCommand("setContext", "grammarLsp.grammarPaths", paths);
    void vscode.commands.executeCommand("setContext", "grammarLsp.hasGrammar", this.current !== undefined);
    if (this.current !== before) {
      this.changes.fire();
    }
  }
}

/** Selects `range` in the editor that already shows the grammar, if there is one. */
export async function reveal(grammar: vscode.Uri, range: Range): Promise<void> {
  const editor = vscode.window.visibleTextEditors.find(({ document }) => document.uri.toString() === grammar.toString());
  await vscode.window.showTextDocument(grammar, {
    viewColumn: editor?.viewColumn ?? vscode.ViewColumn.One,
    selection: toRange(range),
  });
}

export function toRange({ start, end }: Range): vscode.Range {
  return new vscode.Range(start.line, start.character, end.line, end.character);
}
