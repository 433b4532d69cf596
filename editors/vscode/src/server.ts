/** The life of the server process. */

import * as vscode from "vscode";
import {
  type ClientCapabilities,
  CloseAction,
  type CloseHandlerResult,
  DidChangeConfigurationNotification,
  ErrorAction,
  LanguageClient,
  LSPErrorCodes,
  type RequestParam,
  type RequestType,
  ResponseError,
  RevealOutputChannelOn,
} from "vscode-languageclient/node";
import { SELECTOR } from "./languages";
import { findProgram } from "./program";
import { type Status, statusNotification } from "./protocol";
import { servePython } from "./python";

const CRASHES_TO_GIVE_UP = 3;
const CRASH_MEMORY_MS = 3 * 60_000;

export class Server implements vscode.Disposable {
  readonly log = vscode.window.createOutputChannel("Grammar LSP", { log: true });
  /** Why the server is not running, if it should be. */
  failure: string | undefined;

  private readonly statuses = new vscode.EventEmitter<{ document: vscode.TextDocument; status: Status }>();
  private readonly failures = new vscode.EventEmitter<void>();
  readonly onStatus = this.statuses.event;
  readonly onFailureChange = this.failures.event;

  private client: Promise<LanguageClient | undefined> | undefined;
  private python: vscode.Disposable | undefined;
  private crashTimes: number[] = [];
  private readonly listeners = [
    vscode.workspace.onDidGrantWorkspaceTrust(() => this.programChanged()),
    vscode.workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration("grammarLsp.server.path")) {
        this.programChanged();
      } else if (change.affectsConfiguration("grammarLsp")) {
        void this.sendSettings();
      }
    }),
  ];

  constructor(private readonly extension: vscode.Uri) {}

  startOnce(): void {
    this.client ??= this.start();
  }

  async restart(): Promise<void> {
    this.client = this.stop().then(() => this.start());
    await this.client;
  }

  async stop(): Promise<void> {
    const client = await this.client;
    this.python?.dispose();
    // One that has crashed or hangs cannot stop in good order; the client then ends the process.
    await client?.dispose().catch((error: unknown) => this.log.warn(String(error)));
  }

  /** Asks again when an edit overtakes the request. */
  async request<P, R>(type: RequestType<P, R, void>, params: RequestParam<P>): Promise<R> {
    for (;;) {
      const client = await this.client;
      if (!client || this.failure) {
        throw new Error(this.failure ?? "Open a grammar first.");
      }
      try {
        return await client.sendRequest(type, params);
      } catch (error) {
        if (!(error instanceof ResponseError && error.code === LSPErrorCodes.ContentModified)) {
          throw error;
        }
      }
    }
  }

  dispose(): void {
    vscode.Disposable.from(...this.listeners, this.statuses, this.failures, this.log).dispose();
  }

  private programChanged(): void {
    if (this.client) {
      void this.restart();
    }
  }

  private async sendSettings(): Promise<void> {
    const client = await this.client;
    if (!this.failure) {
      await client?.sendNotification(DidChangeConfigurationNotification.type, { settings: { grammarLsp: settings() } });
    }
  }

  private async start(): Promise<LanguageClient | undefined> {
    this.crashTimes = [];
    this.failure = undefined;
    this.failures.fire();
    try {
      const client = this.createClient(await findProgram(this.extension));
      await client.start();
      this.python = servePython(client);
      return client;
    } catch (error) {
      void this.fail(messageOf(error));
      return undefined;
    }
  }

  private createClient(command: string): LanguageClient {
    const client = new LanguageClient(
      "grammarLsp",
      "Grammar LSP",
      { command, args: ["--stdio"] },
      {
        documentSelector: SELECTOR,
        outputChannel: this.log,
        revealOutputChannelOn: RevealOutputChannelOn.Never,
        initializationOptions: settings,
        errorHandler: {
          error: () => ({ action: ErrorAction.Continue, handled: true }),
          closed: () => this.crashed(),
        },
      },
    );
    client.registerFeature({
      fillClientCapabilities(capabilities: ClientCapabilities) {
        capabilities.experimental = { grammarStatus: true };
      },
      getState: () => ({ kind: "static" }),
      initialize: () => undefined,
      clear: () => undefined,
    });
    client.onNotification(statusNotification, (status) => {
      const uri = vscode.Uri.parse(status.uri).toString();
      const document = vscode.workspace.textDocuments.find((open) => open.uri.toString() === uri);
      if (document) {
        this.statuses.fire({ document, status });
      }
    });
    return client;
  }

  private crashed(): CloseHandlerResult {
    const now = Date.now();
    this.crashTimes = [...this.crashTimes.filter((time) => now - time < CRASH_MEMORY_MS), now];
    if (this.crashTimes.length < CRASHES_TO_GIVE_UP) {
      return { action: CloseAction.Restart, handled: true };
    }
    void this.fail(
      `The grammar server crashed ${CRASHES_TO_GIVE_UP} times and was left stopped. ` +
        "Restart it; if that does not help, report the fault with the log and the grammar.",
    );
    return { action: CloseAction.DoNotRestart, handled: true };
  }

  private async fail(message: string): Promise<void> {
    this.failure = message;
    this.failures.fire();
    this.log.error(message);
    switch (await vscode.window.showErrorMessage(message, "Restart", "Show Log", "Open Setting")) {
      case "Restart":
        return this.restart();
      case "Show Log":
        return vscode.commands.executeCommand("grammarLsp.showLog");
      case "Open Setting":
        return vscode.commands.executeCommand("workbench.action.openSettings", "grammarLsp.server.path");
    }
  }
}

/** What the user has not set is sent as "auto", since a default must not override `grammar-lsp.toml`. */
function settings(): Record<string, unknown> {
  const section = vscode.workspace.getConfiguration("grammarLsp");
  const chosen = (key: string): [string, unknown] => {
    const found = section.inspect(key);
    return [key, found?.workspaceValue ?? found?.globalValue ?? "auto"];
  };
  return Object.fromEntries(Object.keys(vscode.workspace.getConfiguration().get<object>("grammarLsp") ?? {}).map(chosen));
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
