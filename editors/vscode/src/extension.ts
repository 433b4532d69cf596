import * as vscode from "vscode";
import { Commands } from "./commands";
import { Explorer } from "./explorer";
import { Grammars } from "./grammars";
import { claimUnknown, followDialects, isGrammar } from "./languages";
import { Server } from "./server";
import { showStatus } from "./status";
import { Views } from "./views";

let server: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  server = new Server(context.extensionUri);
  const grammars = new Grammars(server);
  const views = new Views(server);
  const explorer = new Explorer(context.extensionUri, server, grammars);
  context.subscriptions.push(
    server,
    grammars,
    views,
    explorer,
    new Commands(server, grammars, views, explorer).register(),
    showStatus(server, grammars),
    followDialects(server),
    vscode.workspace.onDidOpenTextDocument(opened),
    vscode.workspace.onDidSaveTextDocument(opened),
  );
  vscode.workspace.textDocuments.forEach(opened);
}

export async function deactivate(): Promise<void> {
  await server?.stop();
}

/** Plain text, Python and other languages also activate the extension, so the server waits for a grammar. */
function opened(document: vscode.TextDocument): void {
  claimUnknown(document);
  if (isGrammar(document)) {
    server?.startOnce();
  }
}
