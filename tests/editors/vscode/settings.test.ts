import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { test } from "node:test";
import manifest from "../../../editors/vscode/package.json" with { type: "json" };
import { environment } from "./environment.ts";

for (const setting of ["dialect", "method"] as const) {
  test(`the ${setting} setting offers what the server knows`, () => {
    const { stderr } = spawnSync(environment("GRAMMAR_LSP"), ["check", `--${setting}=?`, "-"], { encoding: "utf8" });
    const known = /is none of ([\w, ]+)/.exec(stderr)?.[1]?.split(", ") ?? [stderr];
    const offered = manifest.contributes.configuration.properties[`grammarLsp.${setting}`];
    assert.deepEqual(offered.enum, ["auto", ...known]);
    assert.equal(offered.enumDescriptions.length, offered.enum.length);
  });
}
