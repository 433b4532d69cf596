import * as vscode from "vscode";
import type { Explorer } from "./explorer";
import type { Grammars } from "./grammars";
import { METHOD_NAMES, reportRequest, type ViewParams } from "./protocol";
import { messageOf, type Server } from "./server";
import type { Views } from "./views";

const FORMATS = ["text", "markdown", "latex", "json"];
const TABLE_FORMATS = [...FORMATS, "csv"];
type Options = Omit<ViewParams, "textDocument" | "view">;
const VIEWS: { view: string; label: string; formats: string[]; options?: Options }[] = [
  { view: "table", label: "ACTION and GOTO table", formats: TABLE_FORMATS },
  { view: "sets", label: "Nullable, FIRST and FOLLOW", formats: TABLE_FORMATS },
  { view: "states", label: "Item sets", formats: FORMATS },
  { view: "graph", label: "Goto graph", formats: [...FORMATS, "dot"] },
  { view: "classify", label: "Class: LL(1), LR(0), SLR(1), LALR(1) or LR(1)", formats: TABLE_FORMATS },
  { view: "merges", label: "States that LALR merges", formats: TABLE_FORMATS },
  { view: "lookaheads", label: "Where lookaheads come from", formats: [...TABLE_FORMATS, "dot"] },
  { view: "ll1", label: "LL(1) table and predict sets", formats: TABLE_FORMATS },
  { view: "closure", label: "Closures, step by step", formats: FORMATS },
  { view: "sets", label: "FIRST with ε, and FOLLOW", formats: TABLE_FORMATS, options: { epsilon: true } },
  { view: "all", label: "LALR states and table with merged names", formats: TABLE_FORMATS, options: { merged: true } },
  { view: "graph", label: "LALR graph with merged names", formats: [...FORMATS, "dot"], options: { merged: true } },
  { view: "all", label: "States, with the rules that have no base case", formats: FORMATS, options: { fragment: true } },
];
const TRACES: { label: string; options: Options }[] = [
  { label: "Top-down, with the LL(1) table", options: { topDown: true } },
  { label: "Bottom-up, with states and symbols in one stack", options: { lectureStack: true } },
  { label: "Bottom-up, with merged LALR names", options: { lectureStack: true, merged: true } },
  { label: "Bottom-up, with the leftmost derivation", options: { leftmost: true } },
];
const TRANSFORMATIONS: { label: string; view: string; options: Options }[] = [
  ...Object.entries({
    "remove-left-recursion": "Remove left recursion",
    "left-factor": "Left-factor",
    "remove-empty-rules": "Remove ε-rules",
    "remove-unit-rules": "Remove unit rules",
    "remove-useless-rules": "Remove useless rules",
    "layer-operators": "Turn precedence into layers",
    "expand-ebnf": "Write EBNF as plain BNF",
  }).map(([transformation, label]) => ({ label, view: "transform", options: { transformation } })),
  { label: "Convert to Bison", view: "convert", options: { to: "bison" } },
  { label: "Convert to textbook BNF", view: "convert", options: { to: "bnf" } },
];
const MOST_PARSES = 10;
const MENU = [
  { command: "openExplorer", label: "$(type-hierarchy) Open Explorer" },
  { command: "explainConflict", label: "$(question) Explain Conflict" },
  { command: "explainToken", label: "$(question) Explain Token in FIRST, FOLLOW or a State…" },
  { command: "goToState", label: "$(symbol-number) Go to State…" },
  { command: "traceInput", label: "$(debug-step-over) Trace Input…" },
  { command: "traceRecovery", label: "$(debug-continue) Trace Error Recovery…" },
  { command: "showParses", label: "$(list-tree) Show All Parses of an Input…" },
  { command: "compareWithSaved", label: "$(diff) Compare Language with Saved File" },
  { command: "traceAsInLectures", label: "$(mortar-board) Trace Input Top-Down or as in Lectures…" },
  { command: "showTransformation", label: "$(wand) Show a Transformation or Conversion…" },
  { command: "showView", label: "$(table) Show Table, Sets or Item Sets…" },
  { command: "selectMethod", label: "$(settings) Select Method…" },
  { command: "restart", label: "$(refresh) Restart Server" },
  { command: "showLog", label: "$(output) Show Server Log" },
];

export class Commands {
  private lastInput = "";

  constructor(
    private readonly server: Server,
    private readonly grammars: Grammars,
    private readonly views: Views,
    private readonly explorer: Explorer,
  ) {}

  register(): vscode.Disposable {
    const commands: Record<string, (params?: ViewParams) => unknown> = {
      openExplorer: () => this.explorer.open(),
      explainConflict: () => this.explainConflict(),
      explainToken: () => this.explainToken(),
      goToState: () => this.goToState(),
      traceInput: () => this.traceInput(),
      traceRecovery: () => this.traceWith("Trace Error Recovery", { recover: true }),
      showParses: () => this.traceWith("Show All Parses", { parses: MOST_PARSES }),
      compareWithSaved: () => this.show({ view: "diff" }),
      traceAsInLectures: () => this.traceAsInLectures(),
      showTransformation: () => this.showTransformation(),
      showView: (params) => (params ? this.views.show(params) : this.pickView()),
      saveReport: () => this.saveReport(),
      goToRule: () => vscode.window.activeTextEditor && this.views.goToRule(vscode.window.activeTextEditor),
      selectMethod,
      showMenu,
      restart: () => this.server.restart(),
      showLog: () => this.server.log.show(),
    };
    return vscode.Disposable.from(
      ...Object.entries(commands).map(([name, run]) =>
        vscode.commands.registerCommand(`grammarLsp.${name}`, async (params?: ViewParams) => {
          try {
            await run(params);
          } catch (error) {
            void vscode.window.showErrorMessage(messageOf(error));
          }
        }),
      ),
    );
  }

  private get grammar(): vscode.TextDocument {
    if (!this.grammars.current) {
      throw new Error("Open a grammar first.");
    }
    return this.grammars.current;
  }

  private show(params: Omit<ViewParams, "textDocument">): Promise<void> {
    return this.views.show({ textDocument: { uri: this.grammar.uri.toString() }, ...params });
  }

  /** The conflicts on the cursor's line, or else all of them. */
  private explainConflict(): Promise<void> {
    const editor = vscode.window.activeTextEditor;
    const cursor = editor?.document === this.grammar ? editor.selection.active : undefined;
    const conflicts = vscode.languages.getDiagnostics(this.grammar.uri).filter(isConflict);
    const at = conflicts.some(({ range }) => cursor && range.contains(cursor))
      ? cursor
      : conflicts.find(({ range }) => range.start.line === cursor?.line)?.range.start;
    return this.show({ view: "explain", position: at && { line: at.line, character: at.character } });
  }

  private async explainToken(): Promise<void> {
    const token = await vscode.window.showInputBox({ title: "Explain Token", prompt: "A token's name, alias or literal" });
    const place =
      token &&
      (await vscode.window.showInputBox({
        title: `Why is ${token} there?`,
        prompt: "A nonterminal for its FIRST and FOLLOW, or a state number for its lookaheads",
      }));
    if (place) {
      const where = /^\s*\d+\s*$/.test(place) ? { state: Number(place) } : { symbol: place.trim() };
      await this.show({ view: "why", token: token.trim(), ...where });
    }
  }

  private async goToState(): Promise<void> {
    const states = this.grammars.status?.states ?? Infinity;
    const prompt = states === Infinity ? "A state number" : `A state number from 0 to ${states - 1}`;
    const answer = await vscode.window.showInputBox({
      title: "Go to State",
      prompt,
      validateInput: (text) => (/^\s*\d+\s*$/.test(text) && Number(text) < states ? undefined : prompt),
    });
    if (answer !== undefined && !this.explorer.showIfVisible({ view: "automaton", state: Number(answer) })) {
      await this.show({ view: "state", state: Number(answer) });
    }
  }

  private async askForInput(title: string): Promise<string | undefined> {
    const input = await vscode.window.showInputBox({
      title,
      prompt: "Tokens by name, alias or literal",
      placeHolder: "id + id * id",
      value: this.lastInput,
    });
    this.lastInput = input ?? this.lastInput;
    return input;
  }

  private async traceWith(title: string, options: Options): Promise<void> {
    const input = await this.askForInput(title);
    if (input !== undefined) {
      await this.show({ view: "trace", input, ...options });
    }
  }

  private async traceInput(): Promise<void> {
    const input = await this.askForInput("Trace Input");
    if (input !== undefined && !this.explorer.showIfVisible({ view: "stepper", input })) {
      await this.show({ view: "trace", input });
    }
  }

  private async traceAsInLectures(): Promise<void> {
    const choice = await vscode.window.showQuickPick(TRACES, { title: "Trace" });
    if (choice) {
      await this.traceWith(choice.label, choice.options);
    }
  }

  private async showTransformation(): Promise<void> {
    const choice = await vscode.window.showQuickPick(TRANSFORMATIONS, { title: "Show" });
    if (choice) {
      await this.show({ view: choice.view, ...choice.options });
    }
  }

  private async pickView(): Promise<void> {
    const choice = await vscode.window.showQuickPick(VIEWS, { title: "Show" });
    const format = choice && (await vscode.window.showQuickPick(choice.formats, { title: `${choice.label} as` }));
    if (format) {
      await this.show({ view: choice.view, format, ...choice.options });
    }
  }

  private async saveReport(): Promise<void> {
    const { uri } = this.grammar;
    const target = await vscode.window.showSaveDialog({
      title: "Save Explorer as HTML",
      defaultUri: uri.scheme === "file" ? uri.with({ path: `${uri.path}.html` }) : undefined,
      filters: { HTML: ["html"] },
    });
    if (target) {
      const { html } = await this.server.request(reportRequest, { textDocument: { uri: uri.toString() } });
      await vscode.workspace.fs.writeFile(target, Buffer.from(html));
    }
  }
}

function isConflict({ code }: vscode.Diagnostic): boolean {
  const name = typeof code === "object" ? code.value : code;
  return name === "shift-reduce" || name === "reduce-reduce";
}

async function selectMethod(): Promise<void> {
  const settings = vscode.workspace.getConfiguration("grammarLsp");
  const choices = Object.entries({ auto: "The generator's own", ...METHOD_NAMES }).map(([method, label]) => ({
    method,
    label,
    description: method === settings.get("method") ? "current" : undefined,
  }));
  const choice = await vscode.window.showQuickPick(choices, { title: "Build the tables with" });
  if (choice) {
    // Writing to the workspace would leave a settings file in the user's project.
    const isGlobal = settings.inspect("method")?.workspaceValue === undefined;
    await settings.update("method", choice.method, isGlobal);
  }
}

async function showMenu(): Promise<void> {
  const choice = await vscode.window.showQuickPick(MENU, { title: "Grammar" });
  if (choice) {
    await vscode.commands.executeCommand(`grammarLsp.${choice.command}`);
  }
}
