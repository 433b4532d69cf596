/** Serves the Python files that hold a grammar of PLY or SLY, and no others. */

import * as vscode from "vscode";
import { type DynamicFeature, type LanguageClient, State, TextDocumentSyncKind } from "vscode-languageclient/node";
import { isPythonGrammar } from "./languages";

/**
 * The requests that add to what the Python tools give, each with the capability that describes it.
 * Formatting, folding, the outline and colours stay theirs alone.
 */
const REQUESTS = {
  hover: "hoverProvider",
  definition: "definitionProvider",
  references: "referencesProvider",
  documentHighlight: "documentHighlightProvider",
  rename: "renameProvider",
  completion: "completionProvider",
  codeAction: "codeActionProvider",
  codeLens: "codeLensProvider",
  inlayHint: "inlayHintProvider",
} as const;

/** A selector cannot look into a file, so each one is registered by its path once it shows a grammar. */
export function servePython(client: LanguageClient): vscode.Disposable {
  const served = new Set<string>();
  const serve = (document: vscode.TextDocument): void => {
    const key = document.uri.toString();
    if (client.state === State.Running && !served.has(key) && isPythonGrammar(document)) {
      served.add(key);
      register(client, document);
    }
  };
  const started = (): void => {
    served.clear(); // A restart drops all registrations.
    vscode.workspace.textDocuments.forEach(serve);
  };
  started();
  return vscode.Disposable.from(
    // The client sets its features up just after it says that it runs.
    client.onDidChangeState(({ newState }) => newState === State.Running && void client.start().then(started)),
    vscode.workspace.onDidOpenTextDocument(serve),
    vscode.workspace.onDidSaveTextDocument(serve),
  );
}

function register(client: LanguageClient, { uri }: vscode.TextDocument): void {
  const pattern = uri.fsPath.replaceAll("\\", "/").replace(/[[\]{}*?]/g, "?");
  const documentSelector = [{ language: "python", scheme: uri.scheme, pattern }];
  const features = client as unknown as { getFeature(method: string): DynamicFeature<object> };
  const add = (name: string, options: unknown): void => {
    const registerOptions = { ...(typeof options === "object" ? options : {}), documentSelector };
    features.getFeature(`textDocument/${name}`).register({ id: `${name} ${uri.toString()}`, registerOptions });
  };
  add("didChange", { syncKind: TextDocumentSyncKind.Incremental });
  ["didClose", "didSave", "didOpen"].forEach((name) => add(name, {}));
  for (const [name, capability] of Object.entries(REQUESTS)) {
    const options = client.initializeResult?.capabilities[capability];
    if (options) {
      add(name, options);
    }
  }
}
