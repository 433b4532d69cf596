// Runs the binary under test.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import type { Data } from "../src/data";

const scratch = mkdtempSync(join(tmpdir(), "explorer-"));
process.on("exit", () => rmSync(scratch, { recursive: true }));
let reports = 0;

export function setting(name: string): string {
  const value = process.env[name];
  assert.ok(value, `${name} is not set: use test/run`);
  return value;
}

/** A file or folder of tests/grammars. */
export function fixture(name: string): string {
  return resolve("../../tests/grammars", name);
}

export function scratchFile(name: string, text: string): string {
  const path = join(scratch, name);
  writeFileSync(path, text);
  return path;
}

export function run(...args: string[]): { status: number | null; stdout: string; stderr: string } {
  return spawnSync(setting("GRAMMAR_LSP"), args, { encoding: "utf8", maxBuffer: 1 << 28 });
}

/** Returns the path of a new report. */
export function report(grammar: string, ...flags: string[]): string {
  const path = join(scratch, `${reports++}.html`);
  const { status, stderr } = run("report", grammar, "-o", path, ...flags);
  assert.ok(status === 0 || status === 1, stderr);
  return path;
}

export function dataOf(grammar: string, ...flags: string[]): Data {
  const page = readFileSync(report(grammar, ...flags), "utf8");
  return JSON.parse(/id="data">(.*?)<\/script>/s.exec(page)?.[1] ?? "") as Data;
}
