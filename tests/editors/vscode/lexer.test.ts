import { after, afterEach, beforeEach, test } from "node:test";
import { Editor, shows } from "./editor.ts";

const editor = await Editor.start({ folder: "../../../docs/examples/lexer", file: "gram.y" });
const { keyboard } = editor.page;
const squiggle = editor.active(".squiggly-warning").first();

after(() => editor.close());
afterEach((t) => editor.pictureIfFailed(t));

beforeEach(async () => {
  for (const file of ["gram.y", "scan.l"]) {
    await editor.open(file);
    await editor.run("File: Revert File");
    await shows(editor.statusBar, "bison with scan.l · ");
  }
});

test("a sample breaks on an edit to the lexer, and recovers", async () => {
  await editor.goTo(10, 7);
  await keyboard.insertText("x");
  await editor.open("gram.y");
  await squiggle.waitFor();
  await editor.run("Go to Next Problem (Error");
  await shows(editor.page.locator(".marker-widget"), "count.txt is rejected, on line 2");
  await keyboard.press("Escape");
  await editor.open("scan.l");
  await editor.run("File: Revert File");
  await editor.open("gram.y");
  await squiggle.waitFor({ state: "detached" });
});

test("the stepper takes text through the lexer", async () => {
  await editor.run("Grammar: Open Explorer");
  await editor.explorer.locator("[data-view=stepper]").click();
  await editor.explorer.locator("input.sentence").fill("while (i <= 9) /* up */ i = i + 1;");
  await shows(editor.explorer.locator(".rest"), "NAME LE NUMBER ')'");
  await shows(editor.explorer.locator("#verdict"), "accepted");
  await editor.page.locator(".tab[data-resource-name='scan.l']").click();
  await editor.run("View: Close Editors in Other Groups");
});

test("a token is renamed in the lexer and its grammar", async () => {
  await editor.goTo(10, 28);
  await keyboard.press("F2");
  const name = editor.page.locator("input.rename-input");
  await name.fill("LOOP");
  await name.press("Enter");
  await shows(editor.text, "return LOOP;");
  await editor.open("gram.y");
  await shows(editor.text, "| LOOP '(' expr ')'");
});
