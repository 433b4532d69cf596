import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { after, afterEach, beforeEach, test } from "node:test";
import { Editor, eventually, shows } from "./editor.ts";

const editor = await Editor.start({ file: "sums.y" });
const { keyboard } = editor.page;
const squiggle = editor.page.locator(".squiggly-warning").first();

after(() => editor.close());
afterEach((t) => editor.pictureIfFailed(t));

beforeEach(async () => {
  await keyboard.press("Escape");
  await editor.open("sums.y");
  await editor.run("File: Revert File");
  await editor.run("View: Close Editors in Other Groups");
  await shows(editor.statusBar, "bison · LALR(1) · 11 states · 1 conflict");
});

async function declarePrecedence(): Promise<void> {
  await editor.goTo(4, 14);
  await keyboard.insertText("\n%left '+'");
}

test("a conflict clears when precedence is typed", async () => {
  await squiggle.waitFor();
  await declarePrecedence();
  await squiggle.waitFor({ state: "detached" });
  await shows(editor.statusBar, "no conflicts");
});

test("a hover gives FIRST and FOLLOW", async () => {
  await editor.goTo(7, 8);
  await editor.hover((text) => assert.match(text, /FIRST[^]*NUMBER[^]*FOLLOW/));
});

test("a conflict's hover draws both readings and links to the rule", async () => {
  await editor.goTo(11, 13);
  await editor.hover(async (text, hover) => {
    assert.match(text, /← shift[^]*← reduce/);
    await hover.locator('a[data-href*="#L11"]').first().click({ timeout: 5000 });
  });
  await shows(editor.statusBar, "Ln 11, Col 1 ");
});

test("F12 jumps to the rule", async () => {
  await editor.goTo(7, 8);
  await keyboard.press("F12");
  await shows(editor.statusBar, "Ln 10, Col 1 ");
});

test("a quick fix removes the conflict", async () => {
  await editor.goTo(11, 13);
  await keyboard.press("Control+.");
  const fix = editor.page.locator(".action-widget .monaco-list-row", { hasText: "left" }).first();
  await fix.hover({ force: true }); // The menu ignores clicks until the mouse has moved.
  await fix.click();
  await shows(editor.text, "%left '+'");
  await shows(editor.statusBar, "no conflicts");
});

test("Go to State shows items, and Enter jumps to their rule", async () => {
  await editor.run("Grammar: Go to State");
  await editor.answer("Go to State", "2");
  await editor.showsTab("sums.y · state 2");
  await editor.active(".view-line").filter({ hasText: "'(' • expr ')'" }).first().click();
  await keyboard.press("Enter");
  await shows(editor.statusBar, "Ln 12,");
});

test("Explain Conflict shows the example, which outlives its grammar", async () => {
  await editor.goTo(11, 1);
  await editor.run("Grammar: Explain Conflict");
  await editor.showsTab("sums.y · conflicts");
  await editor.run("View: Close Editors in Other Groups");
  await editor.statusBar.getByText("states").waitFor({ state: "hidden" });
  await shows(editor.text, "expr '+' expr • '+' expr");
});

test("Explain Token shows a chain of rules", async () => {
  await editor.run("Grammar: Explain Token");
  await editor.answer("Explain Token", "')'");
  await editor.answer("Why is", "expr");
  await shows(editor.text, "can follow expr");
});

test("Trace Input shows the steps", async () => {
  await editor.run("Grammar: Trace Input…");
  await editor.answer("Trace Input", "NUMBER '\\n'");
  await shows(editor.text, "accept");
});

test("traces follow error recovery, and show all parses", async () => {
  await editor.run("Grammar: Trace Error Recovery");
  await editor.answer("Trace Error Recovery", "NUMBER NUMBER");
  await shows(editor.text, "error, reported");
  await editor.run("Grammar: Show All Parses");
  await editor.answer("Show All Parses", "NUMBER + NUMBER + NUMBER '\\n'");
  await shows(editor.text, "it has 2 parses");
});

test("a transformation shows its steps, and a trace can be top-down", async () => {
  await editor.run("Grammar: Show a Transformation");
  await editor.answer("Show", "Remove left recursion");
  await shows(editor.text, "begins with itself");
  await editor.run("Grammar: Trace Input Top-Down");
  await editor.answer("Trace", "Top-down");
  await editor.answer("Top-down, with the LL(1) table", "NUMBER");
  await shows(editor.text, "by LL(1)");
});

test("the buffer's language is compared with the saved file's", async () => {
  await declarePrecedence();
  await editor.run("Grammar: Compare Language with Saved File");
  await editor.showsTab("sums.y · since saved");
  await shows(editor.text, "Grouped differently");
});

test("a table opens from the status item and follows the edits", async () => {
  await editor.statusBar.getByText("11 states").click();
  await editor.pick("Show Table");
  await editor.pick("ACTION and GOTO");
  await editor.pick("text");
  await editor.showsTab("sums.y · table");
  await keyboard.press("Control+1");
  await editor.goTo(13, 13);
  await keyboard.insertText(" '!'");
  await shows(editor.page.locator(".editor-group-container:not(.active) .view-lines"), "'!'");
});

test("a code lens opens its view", async () => {
  await editor.page.locator(".codelens-decoration a", { hasText: "FIRST" }).first().click();
  await editor.showsTab("sums.y · sets");
  await shows(editor.text, "Nullable");
});

test("a diagnostic's code links to its help", async () => {
  await editor.goTo(11, 13);
  await editor.hover(async (_, hover) => {
    await hover.locator("a.code-link").click({ timeout: 5000 });
  });
  await editor.showsTab("shift-reduce.md");
  await shows(editor.text, "Severity");
});

test("a shortened set links to the whole", async () => {
  await editor.goTo(13, 13);
  await keyboard.insertText(Array.from("abcdefghijklmnopqrstuvwxyz", (it) => ` | '${it}'`).join(""));
  await editor.goTo(7, 8);
  await editor.hover(async (_, hover) => {
    await hover.getByText("show all").first().click({ timeout: 5000 });
  });
  await editor.showsTab("tokens.txt");
  await shows(editor.text, "FIRST(expr): 28 tokens");
});

test("Select Method changes the tables", async () => {
  await editor.run("Grammar: Select Method");
  await editor.pick("SLR(1)");
  await shows(editor.statusBar, "· SLR(1) ·");
  await editor.run("Grammar: Select Method");
  await editor.pick("own");
  await shows(editor.statusBar, "· LALR(1) ·");
});

test("the explorer follows edits and the cursor, switches method and goes to the source", async () => {
  await editor.run("Grammar: Open Explorer");
  const { explorer } = editor;
  const facts = explorer.locator("#facts");
  await shows(facts, "11 states · 1 conflict");
  await declarePrecedence();
  await shows(facts, "no conflicts");

  await explorer.locator("[data-view=rules]").click();
  await editor.page.locator(".tab[data-resource-name='sums.y']").click();
  await editor.goTo(13, 8);
  await explorer.locator('.rule.current[data-rule="3"]').waitFor();
  await explorer.locator('.rule[data-rule="1"]').first().click();
  await shows(editor.statusBar, "Ln 8,");

  await explorer.locator("#method").selectOption("slr");
  await shows(facts, "SLR(1)");
  await editor.run("Grammar: Go to State");
  await editor.answer("Go to State", "2");
  await explorer.locator("[data-view=automaton][aria-selected=true]").waitFor();
});

test("the explorer opens at the rule under the cursor", async () => {
  await editor.goTo(13, 8);
  await editor.run("Grammar: Open Explorer");
  await editor.explorer.locator('.rule.current[data-rule="4"]').waitFor();
});

test("the explorer's page runs no inline script", async () => {
  await editor.run("Grammar: Open Explorer");
  await shows(editor.explorer.locator("#facts"), "11 states");
  const ran = await editor.explorer.locator("body").evaluate((body) => {
    body.append(Object.assign(document.createElement("script"), { text: "document.body.dataset.ran = 'yes'" }));
    return body.dataset.ran;
  });
  assert.equal(ran, undefined);
});

test("Save Explorer as HTML writes the page", async () => {
  const path = join(editor.workspace, "sums.y.html");
  await editor.run("Grammar: Save Explorer as HTML");
  await editor.page.locator(".quick-input-list").getByText(".vscode").waitFor(); // The dialog has read the folder.
  await editor.page.getByRole("button", { name: "OK", exact: true }).click();
  await eventually(() => assert.match(readFileSync(path, "utf8"), /<html[^]*NUMBER/));
});

for (const [file, dialect, language] of [
  ["goyacc.y", "goyacc", "goyacc"],
  ["lemon.y", "lemon", "Lemon"],
  ["menhir.mly", "menhir", "Menhir/ocamlyacc"],
  ["happy.ly", "happy", "Literate Happy"],
  ["racc.y", "racc", "Racc"],
  ["jison.jison", "jison", "Jison"],
  ["cup.cup", "cup", "CUP"],
  ["yecc.yrl", "yecc", "yecc"],
  ["lalrpop.lalrpop", "lalrpop", "LALRPOP"],
  ["rules.py", "ply", "Python"],
  ["decorators.py", "ply", "Python"],
  ["textbook.bnf", "textbook", "Textbook Grammar"],
] as const) {
  test(`${file} is served as ${dialect}`, async () => {
    await editor.open(file);
    await shows(editor.statusBar, `${dialect} · `);
    await shows(editor.page.locator("[id='status.editor.mode']"), language);
    await squiggle.waitFor();
  });
}

test("a LilyPond score is left alone", async () => {
  await editor.open("score.ly");
  await editor.statusBar.getByText("states").waitFor({ state: "hidden" });
  await shows(editor.statusBar, "Plain Text");
});

test("Python without rules is left alone, and Python with rules is served after each edit", async () => {
  await editor.open("rules.py");
  await shows(editor.statusBar, "5 states");
  await editor.goTo(8, 24);
  await editor.page.keyboard.insertText(" NUMBER");
  await shows(editor.statusBar, "6 states");
  await editor.open("plain.py");
  await editor.statusBar.getByText("states").waitFor({ state: "hidden" });
  assert.equal(await editor.page.locator(".editor-instance .squiggly-info").count(), 0);
});
