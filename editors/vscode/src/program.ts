/** Finding a server program that runs. */

import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import { homedir } from "node:os";
import * as path from "node:path";
import { promisify } from "node:util";
import * as vscode from "vscode";

const NAME = "grammar-lsp";

/** The program of the path setting, or else the bundled one, or else the one on PATH. */
export async function findProgram(extension: vscode.Uri): Promise<string> {
  const configured = configuredProgram();
  const bundled = path.join(extension.fsPath, "dist", process.platform === "win32" ? `${NAME}.exe` : NAME);
  const program = configured ?? (existsSync(bundled) ? bundled : NAME);
  const problem = await whyNotTheServer(program);
  if (problem === undefined) {
    return program;
  }
  const advice = configured
    ? "Correct the setting grammarLsp.server.path, or clear it to use the server inside the extension."
    : 'Run "cargo install --locked --path server" in a checkout of grammar-lsp and set grammarLsp.server.path to the result.';
  throw new Error(`Cannot start the grammar server: ${program} ${problem}. ${advice}`);
}

function configuredProgram(): string | undefined {
  const setting = vscode.workspace.getConfiguration("grammarLsp").get("server.path", "").trim();
  if (!setting || !vscode.workspace.isTrusted) {
    return undefined;
  }
  if (/^~[/\\]/.test(setting)) {
    return path.join(homedir(), setting.slice(2));
  }
  const folder = vscode.workspace.workspaceFolders?.[0]?.uri.fsPath;
  return folder && /[/\\]/.test(setting) ? path.resolve(folder, setting) : setting;
}

async function whyNotTheServer(program: string): Promise<string | undefined> {
  try {
    const { stdout } = await promisify(execFile)(program, ["--version"], { timeout: 30_000 });
    return stdout.startsWith(NAME) ? undefined : `is not ${NAME}`;
  } catch (error) {
    const { code, stderr } = error as { code?: string | number; stderr?: string };
    switch (code) {
      case "ENOENT":
        return "does not exist";
      case "EACCES":
        return "is not executable";
      default:
        return `does not run (${stderr?.trim() || String(code)})`;
    }
  }
}
