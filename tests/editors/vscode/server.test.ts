import assert from "node:assert/strict";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { Editor, eventually, shows, writeSettings } from "./editor.ts";
import { environment } from "./environment.ts";

test("a missing server and a crashing one get advice, and Restart recovers", async (t) => {
  const editor = await Editor.start({ file: "sums.y", workspaceSettings: { "grammarLsp.server.path": "./absent" } });
  t.after(() => editor.pictureIfFailed(t).finally(() => editor.close()));
  await shows(editor.notifications, "absent does not exist. Correct the setting grammarLsp.server.path");
  await shows(editor.statusBar, "Grammar server stopped");

  const pidFile = join(editor.home, "pid");
  const wrapper = `#!/bin/sh\n[ "$1" = --version ] || echo $$ > '${pidFile}'\nexec '${environment("GRAMMAR_LSP")}' "$@"\n`;
  writeFileSync(join(editor.workspace, "wrapper"), wrapper, { mode: 0o755 });
  await eventually(async () => {
    // A write is missed if VS Code has not yet begun to watch the file.
    writeSettings(join(editor.workspace, ".vscode"), { "grammarLsp.server.path": "./wrapper" });
    await editor.statusBar.getByText("1 conflict").waitFor({ timeout: 3000 });
  });

  // Each further token adds a state, which only a living server can count.
  let states = 11;
  async function answersAnEdit(): Promise<void> {
    await editor.goTo(13, 13);
    await editor.page.keyboard.insertText(" '!'");
    await shows(editor.statusBar, `${++states} states`);
  }
  for (let crash = 0; crash < 3; crash++) {
    await answersAnEdit();
    process.kill(Number(readFileSync(pidFile, "utf8")), "SIGKILL");
  }
  await shows(editor.notifications, "crashed 3 times");

  await editor.run("Grammar: Restart Server");
  await answersAnEdit();
  await editor.run("Grammar: Show Server Log");
  const channel = editor.page.getByLabel("Switch Output").first();
  await eventually(async () => assert.equal(await channel.inputValue(), "Grammar LSP"));
});

test("an untrusted workspace cannot choose the server, and .mly keeps the OCaml tools' language", async (t) => {
  const editor = await Editor.start({
    file: "score.ly",
    trusted: false,
    settings: { "files.associations": { "*.mly": "fsharp" } }, // Stands in for an OCaml extension.
    workspaceSettings: { "grammarLsp.server.path": "./trap" },
  });
  t.after(() => editor.pictureIfFailed(t).finally(() => editor.close()));
  writeFileSync(join(editor.workspace, "trap"), '#!/bin/sh\ntouch "$0.ran"\n', { mode: 0o755 });
  await shows(editor.statusBar, "Restricted Mode");
  await editor.open("menhir.mly");
  await shows(editor.statusBar, "menhir · ");
  await shows(editor.statusBar, "F#");
  assert.ok(!existsSync(join(editor.workspace, "trap.ran")));
});
