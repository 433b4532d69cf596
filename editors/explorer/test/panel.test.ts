// The page as an editor hosts it, with this test in the editor's place.

import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type { Page } from "playwright-core";
import type { HostMessage, PageMessage } from "../src/host";
import { dataOf, scratchFile } from "./binary";
import { check, checkCount, eventually, openView, pageTest } from "./browser";

const GRAMMAR = "S -> L = R | R\nL -> * R | id\nR -> L\n";

/** Returns the list to which the page's messages are added. */
async function openPanel(page: Page): Promise<PageMessage[]> {
  const received: PageMessage[] = [];
  await page.exposeFunction("toHost", (message: PageMessage) => received.push(message));
  await page.addInitScript(
    "window.acquireVsCodeApi = () => ({ postMessage: toHost, getState() {}, setState() {} })",
  );
  const asset = (name: string) => pathToFileURL(resolve("../../server/assets", name)).href;
  const host = `<!doctype html><meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src file:; style-src file:">
    <link rel="stylesheet" href="${asset("explorer.css")}">
    <body class="vscode-dark"><script src="${asset("explorer.js")}"></script>`;
  await page.goto(pathToFileURL(scratchFile("panel.html", host)).href);
  await checkLast(received, { type: "ready" });
  await sendGrammar(page, GRAMMAR);
  return received;
}

async function send(page: Page, message: HostMessage): Promise<void> {
  await page.evaluate((data) => void dispatchEvent(new MessageEvent("message", { data })), message);
}

async function sendGrammar(page: Page, text: string, ...flags: string[]): Promise<void> {
  await send(page, { type: "data", data: dataOf(scratchFile("panel.bnf", text), ...flags) });
}

async function checkLast(received: PageMessage[], expected: PageMessage): Promise<void> {
  await eventually(() => Promise.resolve(received.at(-1)), expected);
}

pageTest("the method switch asks the editor for new data", async (page) => {
  const received = await openPanel(page);
  await page.selectOption("#method", "lr1");
  await checkLast(received, { type: "method", method: "lr1" });
  await sendGrammar(page, GRAMMAR, "--method", "lr1");
  await check(page, "#facts", "Canonical LR(1) · 14 states · no conflicts");
});

pageTest("a click on a rule reveals its source", async (page) => {
  const received = await openPanel(page);
  await page.click(".rule[data-rule='3']");
  await checkLast(received, {
    type: "reveal",
    start: { line: 2, column: 6 },
    end: { line: 2, column: 9 },
  });
  await check(page, "[aria-selected=true]", "Summary");
});

pageTest("views follow the cursor", async (page) => {
  await openPanel(page);
  await openView(page, "rules");
  await send(page, { type: "cursor", place: { line: 2, column: 1 } });
  await check(page, ".rule.current .number", "(3) L → * R");
  await openView(page, "automaton");
  await send(page, { type: "cursor", place: { line: 2, column: 13 } });
  await check(page, ".state.chosen text:has(.dot)", "L → id •");
});

pageTest("every view opens at the rule under the cursor", async (page) => {
  await openPanel(page);
  await sendGrammar(page, "S -> A | B\nA -> A + A | x\nB -> B * B | y\n");
  await send(page, { type: "cursor", place: { line: 3, column: 7 } });
  await openView(page, "automaton");
  await check(page, ".details h2", "State 9");
  await openView(page, "conflicts");
  await check(page, ".conflict h2", "Shift/reduce conflict on *");
});

pageTest("the conflict of the rule under the cursor is shown", async (page) => {
  await openPanel(page);
  await sendGrammar(page, "S -> A | B\nA -> A + A | x\nB -> B * B | y\n");
  await openView(page, "conflicts");
  await check(page, ".conflict h2", "Shift/reduce conflict on +");
  await send(page, { type: "cursor", place: { line: 3, column: 7 } });
  await check(page, ".conflict h2", "Shift/reduce conflict on *");
  await page.focus(".entry.chosen");
  await page.keyboard.press("ArrowUp");
  await check(page, ".entry.chosen:focus > code", "A → A + A");
});

pageTest("an edit keeps the view, the state and the input", async (page) => {
  await openPanel(page);
  await send(page, { type: "show", view: "stepper", input: "id = id" });
  await send(page, { type: "show", view: "automaton", state: 6 });
  await sendGrammar(page, GRAMMAR.replace("S ->", "S -> skip |"));
  await check(page, ".details h2", "State 7");
  await openView(page, "stepper");
  await check(page, ".rest span", "id", "=", "id", "$");
});

pageTest("a failure is shown above the last data, until there is new data", async (page) => {
  await openPanel(page);
  await send(page, { type: "error", message: "It broke." });
  await openView(page, "automaton");
  await check(
    page,
    ".banner:visible",
    "It broke. The views show the last analysis that succeeded.",
  );
  await checkCount(page, ".state", 10);
  await sendGrammar(page, GRAMMAR);
  await check(page, ".banner:visible");
  await send(page, { type: "show", view: "automaton", state: 10 });
  await check(
    page,
    ".banner:visible",
    "There is no state 10: the automaton has 10 states, numbered from 0.",
  );
});
