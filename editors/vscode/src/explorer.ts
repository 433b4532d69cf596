/** Hosts the explorer page in a panel that follows the edits and the cursor. */

import { randomUUID } from "node:crypto";
import { posix } from "node:path";
import * as vscode from "vscode";
import type { HostMessage, Method, PageMessage, Place } from "../../explorer/src/host";
import { type Grammars, reveal } from "./grammars";
import { explorerRequest, scanRequest } from "./protocol";
import { messageOf, type Server } from "./server";

const PANEL_TYPE = "grammarLsp.explorer";

export class Explorer implements vscode.Disposable {
  private panel: vscode.WebviewPanel | undefined;
  private grammar: vscode.TextDocument | undefined;
  /** The URIs of its files. */
  private parts: string[] = [];
  /** Chosen in the page, for this grammar alone. */
  private method: Method | undefined;
  /** The page has yet to be turned to the cursor of a new grammar. */
  private isAtStart = false;
  private isRevealing = false;
  private isLoading = false;
  private isOutdated = false;
  private readonly listeners: vscode.Disposable[];

  constructor(
    private readonly extension: vscode.Uri,
    private readonly server: Server,
    private readonly grammars: Grammars,
  ) {
    this.listeners = [
      grammars.onChange(() => void this.refresh()),
      vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => {
        // A selection that a click in the page caused must not turn the page.
        if (!this.panel?.active && !this.isRevealing) {
          this.sendCursor(textEditor);
        }
      }),
    ];
  }

  open(): void {
    if (this.panel) {
      this.panel.reveal(undefined, true);
      return;
    }
    const assets = vscode.Uri.joinPath(this.extension, "dist");
    const panel = vscode.window.createWebviewPanel(
      PANEL_TYPE,
      "Grammar Explorer",
      { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true },
      { enableScripts: true, localResourceRoots: [assets] },
    );
    panel.webview.onDidReceiveMessage((message: PageMessage) => this.receive(message));
    panel.onDidDispose(() => {
      this.panel = this.grammar = undefined;
    });
    panel.webview.html = page(panel.webview, assets);
    this.panel = panel;
  }

  /** Turns the page to a state or an input. False if the page is not in sight. */
  showIfVisible(target: Omit<Extract<HostMessage, { type: "show" }>, "type">): boolean {
    this.post({ type: "show", ...target });
    return this.panel?.visible ?? false;
  }

  dispose(): void {
    vscode.Disposable.from(...this.listeners).dispose();
    this.panel?.dispose();
  }

  private async receive(message: PageMessage): Promise<void> {
    switch (message.type) {
      case "ready":
        return this.refresh();
      case "method":
        this.method = message.method;
        return this.refresh();
      case "scan":
        return this.scan(message.text);
      case "reveal":
        return this.reveal(message.start, message.end);
    }
  }

  private async scan(text: string): Promise<void> {
    if (this.grammar) {
      const params = { textDocument: { uri: this.grammar.uri.toString() }, text };
      const scan = await this.server.request(scanRequest, params).catch((error: unknown) => ({ error: messageOf(error) }));
      this.post({ type: "scanned", text, scan });
    }
  }

  private async reveal(start: Place, end: Place): Promise<void> {
    const part = this.parts[start.part ?? 0];
    if (part) {
      const document = await vscode.workspace.openTextDocument(vscode.Uri.parse(part));
      this.isRevealing = true;
      const range = { start: toPosition(document, start), end: toPosition(document, end) };
      await reveal(document.uri, range).finally(() => (this.isRevealing = false));
    }
  }

  /** Keeps one request under way, so a burst of edits costs two. */
  private async refresh(): Promise<void> {
    this.isOutdated = true;
    if (this.isLoading) {
      return;
    }
    this.isLoading = true;
    while (this.isOutdated) {
      this.isOutdated = false;
      await this.load();
    }
    this.isLoading = false;
  }

  /** A hidden page is unloaded, and says `ready` again when it returns. */
  private async load(): Promise<void> {
    const grammar = this.grammars.current;
    if (!this.panel?.visible || !grammar) {
      return;
    }
    if (grammar !== this.grammar) {
      this.grammar = grammar;
      this.method = undefined;
      this.isAtStart = true;
      this.panel.title = `Explorer: ${posix.basename(grammar.uri.path)}`;
    }
    try {
      const params = { textDocument: { uri: grammar.uri.toString() }, method: this.method };
      const { data, parts, lexer } = await this.server.request(explorerRequest, params);
      this.parts = parts.map(({ uri }) => vscode.Uri.parse(uri).toString());
      this.post({ type: "data", data, lexer });
      if (this.isAtStart) {
        this.isAtStart = false;
        vscode.window.visibleTextEditors.forEach((editor) => this.sendCursor(editor));
      }
    } catch (error) {
      this.post({ type: "error", message: messageOf(error) });
    }
  }

  private sendCursor({ document, selection }: vscode.TextEditor): void {
    const part = this.parts.indexOf(document.uri.toString());
    if (part >= 0) {
      this.post({ type: "cursor", place: { ...toPlace(document, selection.active), part } });
    }
  }

  private post(message: HostMessage): void {
    void this.panel?.webview.postMessage(message);
  }
}

function page(webview: vscode.Webview, assets: vscode.Uri): string {
  const nonce = randomUUID();
  const asset = (name: string) => webview.asWebviewUri(vscode.Uri.joinPath(assets, name)).toString();
  const policy = `default-src 'none'; script-src 'nonce-${nonce}'; style-src ${webview.cspSource}; base-uri 'none'; form-action 'none'`;
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="stylesheet" href="${asset("explorer.css")}">
</head>
<body><script nonce="${nonce}" src="${asset("explorer.js")}"></script></body>
</html>`;
}

// The page counts code points from 1, and VS Code UTF-16 units from 0.

function toPosition(document: vscode.TextDocument, place: Place): vscode.Position {
  const { lineNumber, text } = document.lineAt(Math.min(place.line, document.lineCount) - 1);
  const before = Array.from(text).slice(0, place.column - 1);
  return new vscode.Position(lineNumber, before.join("").length);
}

function toPlace(document: vscode.TextDocument, position: vscode.Position): Place {
  const before = document.lineAt(position).text.slice(0, position.character);
  return { line: position.line + 1, column: Array.from(before).length + 1 };
}
