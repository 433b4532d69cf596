/** Real VS Code with the built extension, served by code-server on loopback and driven through Chromium. */

import assert from "node:assert/strict";
import { type ChildProcess, execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdirSync, mkdtempSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { type Browser, chromium, type FrameLocator, type Locator, type Page } from "playwright-core";
import { environment } from "./environment.ts";

const STARTUP_MS = 120_000;

/** Long enough for a loaded machine; after one failure the run is lost, and should end soon. */
let patienceMs = 60_000;

const QUIET_SETTINGS = {
  "chat.disableAIFeatures": true,
  "editor.cursorBlinking": "solid",
  "editor.minimap.enabled": false,
  "editor.quickSuggestions": { other: false },
  "editor.suggestOnTriggerCharacters": false,
  "extensions.ignoreRecommendations": true,
  "files.autoSave": "off",
  "files.simpleDialog.enable": true,
  "git.enabled": false,
  "security.workspace.trust.startupPrompt": "never",
  "workbench.hover.delay": 1_000_000, // A tooltip would cover what is clicked next.
  "workbench.reduceMotion": "on",
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "workbench.startupEditor": "none",
};

interface Options {
  /** What to copy in place of the test grammars, from this folder. */
  folder?: string;
  file: string;
  trusted?: boolean;
  settings?: object;
  workspaceSettings?: object;
}

export class Editor {
  readonly page: Page;
  /** Holds the workspace, the settings and the installed extension. */
  readonly home: string;
  readonly workspace: string;
  private readonly stop: () => Promise<void>;

  private constructor(page: Page, home: string, stop: () => Promise<void>) {
    this.page = page;
    this.home = home;
    this.workspace = join(home, "workspace");
    this.stop = stop;
  }

  /** Opens a copy of the test grammars. */
  static async start(options: Options): Promise<Editor> {
    const home = prepareHome(options);
    const server = startCodeServer(home, options.trusted ?? true);
    process.once("exit", () => void stopGroup(server)); // Also when the run is interrupted.
    let browser: Browser | undefined;
    const stop = async () => {
      await browser?.close();
      await stopGroup(server);
    };
    try {
      const host = await listeningAt(server);
      browser = await startBrowser();
      const editor = new Editor(await browser.newPage({ viewport: { width: 1400, height: 900 } }), home, stop);
      editor.page.setDefaultTimeout(STARTUP_MS);
      const payload = JSON.stringify([["openFile", `vscode-remote://${host}${editor.workspace}/${options.file}`]]);
      await editor.page.goto(`http://${host}/?${new URLSearchParams({ folder: editor.workspace, payload }).toString()}`);
      await editor.active(".view-line").first().waitFor();
      editor.page.setDefaultTimeout(patienceMs);
      return editor;
    } catch (error) {
      await stop();
      throw error;
    }
  }

  /** Leaves a picture of the window for whoever reads the failure. */
  async pictureIfFailed(test: { name: string; passed?: boolean }): Promise<void> {
    if (!test.passed) {
      patienceMs = 10_000;
      this.page.setDefaultTimeout(patienceMs);
      await this.page.screenshot({ path: `target/editor-failures/${test.name.replace(/\W+/g, "-")}.png` });
    }
  }

  close(): Promise<void> {
    return this.stop();
  }

  /** Elements of the editor group that has the focus. */
  active(selector: string): Locator {
    return this.page.locator(`.editor-group-container.active ${selector}`);
  }

  get statusBar(): Locator {
    return this.page.locator(".part.statusbar");
  }

  get text(): Locator {
    return this.active(".view-lines");
  }

  get notifications(): Locator {
    return this.page.locator(".notifications-toasts");
  }

  get explorer(): FrameLocator {
    return this.page.frameLocator("iframe.webview").frameLocator("#active-frame");
  }

  /** Tries again if the tree was redrawn under the mouse. */
  open(file: string): Promise<void> {
    return eventually(async () => {
      await this.page.getByRole("treeitem", { name: file }).first().dblclick();
      await this.showsTab(file, 5000);
    });
  }

  showsTab(title: string, timeout?: number): Promise<void> {
    return this.active(`.tab.active[data-resource-name="${title}"]`).waitFor({ timeout });
  }

  async run(command: string): Promise<void> {
    await this.page.keyboard.press("F1");
    await this.input.fill(`>${command}`);
    await this.pick(command);
  }

  /** Clicks an entry of the open list. */
  async pick(label: string): Promise<void> {
    await this.page.locator(".quick-input-list .label-name", { hasText: label }).first().click();
  }

  /** Fills in the input box that has this title. */
  async answer(title: string, text: string): Promise<void> {
    await shows(this.page.locator(".quick-input-title"), title);
    await this.input.fill(text);
    await this.input.press("Enter");
  }

  async goTo(line: number, column: number): Promise<void> {
    await this.page.keyboard.press("Control+g");
    await this.input.fill(`:${line}:${column}`);
    await shows(this.page.locator(".quick-input-list"), `line ${line}`);
    await this.input.press("Enter");
    await shows(this.statusBar, `Ln ${line}, Col ${column} `);
  }

  /** Opens the hover until `use` succeeds: the explanation comes later than the conflict. */
  hover(use: (text: string, hover: Locator) => unknown): Promise<void> {
    return eventually(async () => {
      await this.page.mouse.move(150, 600); // A hover that opens under the pointer closes at once.
      await this.page.keyboard.press("Escape");
      await this.page.keyboard.press("Control+k");
      await this.page.keyboard.press("Control+i");
      const hover = this.page.locator(".monaco-hover:visible");
      await hover.locator(".markdown-hover").first().waitFor({ timeout: 5000 });
      await use(await hover.innerText({ timeout: 1000 }), hover);
    });
  }

  private get input(): Locator {
    return this.page.locator(".quick-input-box input");
  }
}

/** Runs `attempt` until it passes. */
export async function eventually(attempt: () => unknown): Promise<void> {
  const deadline = Date.now() + patienceMs;
  for (;;) {
    try {
      await attempt();
      return;
    } catch (error) {
      if (Date.now() > deadline) {
        throw error;
      }
      await sleep(100);
    }
  }
}

/** Waits until the element's text contains `part`; any white space counts as one blank. */
export function shows(element: Locator, part: string): Promise<void> {
  return eventually(async () => {
    const text = [...(await element.allInnerTexts()), ""].join(" ").replace(/\s+/g, " ");
    assert.ok(text.includes(part), `expected "${part}" in "${text}"`);
  });
}

function prepareHome(options: Options): string {
  const home = mkdtempSync(join(environment("SCRATCH"), "vscode-"));
  cpSync(join(import.meta.dirname, options.folder ?? "../grammars"), join(home, "workspace"), { recursive: true });
  writeSettings(join(home, "data/User"), { ...QUIET_SETTINGS, ...options.settings });
  writeSettings(join(home, "workspace/.vscode"), options.workspaceSettings ?? {});
  execFileSync(process.execPath, [...codeServer(home), "--install-extension", environment("VSIX")], { env, stdio: "pipe" });
  return home;
}

export function writeSettings(folder: string, settings: object): void {
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, "settings.json"), JSON.stringify(settings));
}

const env = { ...process.env, EXTENSIONS_GALLERY: "{}" };

function codeServer(home: string): string[] {
  const entry = join(environment("CODE_SERVER"), "out/node/entry.js");
  return [entry, `--config=${home}/config.yaml`, `--user-data-dir=${home}/data`, `--extensions-dir=${home}/extensions`];
}

function startCodeServer(home: string, trusted: boolean): ChildProcess {
  const disabled = ["telemetry", "update-check", "proxy", ...(trusted ? ["workspace-trust"] : [])];
  const flags = ["--bind-addr=127.0.0.1:0", "--auth=none", ...disabled.map((name) => `--disable-${name}`)];
  return spawn(process.execPath, [...codeServer(home), ...flags], {
    env,
    stdio: ["ignore", "pipe", "ignore"],
    detached: true, // A process group of its own, so that its extension host ends with it.
  });
}

async function listeningAt({ stdout }: ChildProcess): Promise<string> {
  assert.ok(stdout);
  for await (const line of createInterface({ input: stdout, signal: AbortSignal.timeout(STARTUP_MS) })) {
    const host = /listening on http:\/\/([\d.:]+)/.exec(line)?.[1];
    if (host) {
      setImmediate(() => stdout.resume());
      return host;
    }
  }
  throw new Error("code-server did not start");
}

async function stopGroup(leader: ChildProcess): Promise<void> {
  if (leader.pid && leader.exitCode === null && leader.signalCode === null) {
    process.kill(-leader.pid, "SIGKILL");
    await once(leader, "exit");
  }
}

function startBrowser(): Promise<Browser> {
  const executablePath = execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim();
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
}
