/** States, tables, explanations and traces, as read-only documents that follow the edits. */

import { posix } from "node:path";
import * as vscode from "vscode";
import { reveal, toRange } from "./grammars";
import { type View, type ViewParams, viewRequest } from "./protocol";
import { messageOf, type Server } from "./server";

export const VIEW_SCHEME = "grammar-view";

const EXTENSIONS: Record<string, string> = { markdown: ".md", json: ".json", csv: ".csv", latex: ".tex", dot: ".dot" };
const TITLES: Record<string, string> = { all: "tables", ll1: "LL(1)", diff: "since saved", explain: "conflicts", states: "item sets" };

export class Views implements vscode.TextDocumentContentProvider, vscode.DefinitionProvider, vscode.Disposable {
  private readonly changes = new vscode.EventEmitter<vscode.Uri>();
  readonly onDidChange = this.changes.event;

  /** The answer behind each open view, by its URI. */
  private readonly shown = new Map<string, View>();
  private readonly outdated = new Set<string>();
  private readonly listeners: vscode.Disposable[];

  constructor(private readonly server: Server) {
    this.listeners = [
      vscode.workspace.registerTextDocumentContentProvider(VIEW_SCHEME, this),
      vscode.languages.registerDefinitionProvider({ scheme: VIEW_SCHEME }, this),
      server.onStatus(({ document }) => this.analysed(document)),
      vscode.window.onDidChangeVisibleTextEditors(() => this.refreshVisible()),
      vscode.workspace.onDidCloseTextDocument((document) => {
        if (document.isClosed) {
          this.shown.delete(document.uri.toString());
          this.outdated.delete(document.uri.toString());
        }
      }),
    ];
  }

  /** Asks before opening, so that a refusal becomes a message and not an empty tab. */
  async show(params: ViewParams): Promise<void> {
    const uri = viewUri(params);
    this.shown.set(uri.toString(), await this.server.request(viewRequest, params));
    this.outdated.delete(uri.toString());
    this.changes.fire(uri);
    const document = await vscode.workspace.openTextDocument(uri);
    if ((params.format ?? "text") === "text") {
      await vscode.languages.setTextDocumentLanguage(document, "grammar-view");
    }
    const other = vscode.window.visibleTextEditors.find((editor) => editor.document.uri.scheme === VIEW_SCHEME);
    await vscode.window.showTextDocument(document, { viewColumn: other?.viewColumn ?? vscode.ViewColumn.Beside });
  }

  async goToRule(editor: vscode.TextEditor): Promise<void> {
    const link = this.linkAt(editor.document, editor.selection.active);
    if (link) {
      await reveal(link.grammar, link.range);
    } else {
      vscode.window.setStatusBarMessage("This line shows no rule", 3000);
    }
  }

  async provideTextDocumentContent(uri: vscode.Uri): Promise<string> {
    const key = uri.toString();
    const known = this.outdated.delete(key) ? undefined : this.shown.get(key);
    const view =
      known ??
      (await this.server
        .request(viewRequest, paramsOf(uri))
        .catch((error: unknown) => ({ text: messageOf(error), links: [] })));
    this.shown.set(key, view);
    return view.text;
  }

  provideDefinition(document: vscode.TextDocument, position: vscode.Position): vscode.Location | undefined {
    const link = this.linkAt(document, position);
    return link && new vscode.Location(link.grammar, toRange(link.range));
  }

  dispose(): void {
    vscode.Disposable.from(...this.listeners, this.changes).dispose();
  }

  private linkAt(view: vscode.TextDocument, position: vscode.Position) {
    const link = this.shown.get(view.uri.toString())?.links.find(({ line }) => line === position.line);
    return link && { grammar: vscode.Uri.parse(link.uri), range: link.range };
  }

  private analysed(grammar: vscode.TextDocument): void {
    for (const { uri } of vscode.workspace.textDocuments) {
      if (uri.scheme === VIEW_SCHEME && paramsOf(uri).textDocument.uri === grammar.uri.toString()) {
        this.outdated.add(uri.toString());
      }
    }
    this.refreshVisible();
  }

  /** Hidden views wait until they are shown: the table of a large grammar is megabytes. */
  private refreshVisible(): void {
    for (const { document } of vscode.window.visibleTextEditors) {
      if (this.outdated.has(document.uri.toString())) {
        this.changes.fire(document.uri);
      }
    }
  }
}

/** The URI holds the whole request, so a view needs no other memory. */
function viewUri(params: ViewParams): vscode.Uri {
  const file = posix.basename(vscode.Uri.parse(params.textDocument.uri).path);
  const title = params.view === "state" ? `state ${String(params.state)}` : (params.transformation ?? params.to ?? TITLES[params.view] ?? params.view);
  const path = `/${file} · ${title}${EXTENSIONS[params.format ?? ""] ?? ""}`;
  return vscode.Uri.from({ scheme: VIEW_SCHEME, path, query: JSON.stringify(params) });
}

function paramsOf(view: vscode.Uri): ViewParams {
  return JSON.parse(view.query) as ViewParams;
}
