import assert from "node:assert/strict";
import type { Page } from "playwright-core";
import type { ViewName } from "../src/host";
import { range } from "../src/util";
import { fixture, scratchFile } from "./binary";
import { check, checkCount, eventually, openReport, openView, pageTest } from "./browser";

const ARITHMETIC = fixture("textbook/arithmetic.bnf");
const ASSIGNMENT = fixture("textbook/assignment.bnf");
const DANGLING_ELSE = fixture("textbook/dangling-else.bnf");
const VIEWS: ViewName[] = [
  "summary",
  "conflicts",
  "automaton",
  "table",
  "sets",
  "rules",
  "stepper",
  "ll1",
  "transform",
];

async function press(page: Page, ...keys: string[]): Promise<void> {
  for (const key of keys) await page.keyboard.press(key);
}

pageTest("the summary gives the figures and the class", async (page) => {
  await openReport(page, ASSIGNMENT);
  await check(page, "#facts", "LALR(1) · 10 states · no conflicts");
  await check(page, ".figure strong", "LALR(1)", "10", "0", "5");
  await check(page, ".classes b", "LL(1)", "LR(0)", "SLR(1)", "LALR(1)", "LR(1)");
  await check(page, ".classes .badge", "no", "no", "no", "yes", "yes");
  await openView(page, "conflicts");
  await check(page, "main h2", "No conflicts");
});

pageTest("a conflict shows its cause and two trees side by side", async (page) => {
  await openReport(page, DANGLING_ELSE, "conflicts");
  await check(page, ".conflict h2", "Shift/reduce conflict on else");
  await check(page, ".conflict .cause", "ambiguous");
  await check(page, "figcaption .rule", "S → if E then S • else S", "S → if E then S •");
  const form = "if E then if E then S • else S";
  await check(page, ".form", form, form);
  const [left, right] = await page.$$eval(".derivation", (all) =>
    all.map((it) => it.getBoundingClientRect().toJSON() as DOMRect),
  );
  assert.ok(left && right && left.top === right.top && left.right <= right.left);
  await checkCount(page, ".derivation .tree .rule", 4);

  await page.click("text=Step through it");
  await check(page, "#verdict", "accepted");
  await page.click("text=Next ›");
  while ((await page.locator(".passed-over").count()) === 0) {
    assert.doesNotMatch(await page.innerText(".narration"), /accept/);
    await press(page, "ArrowRight");
  }
  await check(page, ".passed-over", "conflict It could also reduce by S → if E then S.");
});

pageTest("a conflict that loses input comes first, and the input can be watched", async (page) => {
  const text = "S -> if S | if S else S | go go go drop W N\nW -> ε | column\nN -> id | column";
  await openReport(page, scratchFile("lost.bnf", text), "conflicts");
  await check(page, ".entry .badge", "loses input", "ambiguous");
  assert.match(await page.innerText(".consequence"), /rejects go go go drop column, which/);
  await page.click("text=Watch it fail");
  await check(page, "#verdict", "rejected");
  await openView(page, "summary");
  await check(page, ".figure.bad .muted", "2 shift/reduce, 1 losing input");
});

pageTest("a small automaton is drawn whole, without overlaps", async (page) => {
  await openReport(page, ASSIGNMENT, "automaton?state=2", "--method", "slr");
  await checkCount(page, ".state", 10);
  await checkCount(page, ".edge .line", 14);
  await page.uncheck("text=All arrows");
  await checkCount(page, ".edge .line", 10);
  await check(page, ".jump", "id ⇒ 5", "* ⇒ 4", "id ⇒ 5", "L ⇒ 8");
  await check(page, ".state.conflicted .number", "2");
  await check(page, ".state.chosen text:has(.dot)", "S → L • = R", "R → L •");
  await check(page, ".state.chosen .lookaheads", "[= $]");
  const boxes = await page.$$eval(".state .body", (all) =>
    all.map((it) => it.getBoundingClientRect().toJSON() as DOMRect),
  );
  const overlap = (a: DOMRect, b: DOMRect) =>
    a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
  assert.ok(boxes.every((a) => boxes.every((b) => a === b || !overlap(a, b))));

  await page.click(".state[data-state='6']");
  await check(page, ".details h2", "State 6");
  await check(page, ".details > p", "Reached by L =");
  await page.uncheck("text=All states");
  await check(page, ".state .number", "6", "2", "9", "8", "4", "5");
});

pageTest("a drawing zooms, and a drag moves it without choosing a state", async (page) => {
  await openReport(page, ARITHMETIC, "automaton");
  const frame = async () =>
    (await page.locator(".state[data-state='7'] .body").boundingBox()) ?? assert.fail();
  const fitted = await frame();
  await page.focus(".viewport .scroll");
  await press(page, "+", "+");
  const zoomed = await frame();
  assert.ok(zoomed.width > 1.5 * fitted.width);
  await page.mouse.move(zoomed.x + 20, zoomed.y + 10);
  await page.mouse.down();
  await page.mouse.move(zoomed.x - 20, zoomed.y + 10, { steps: 4 });
  await page.mouse.up();
  assert.equal(Math.round(zoomed.x - (await frame()).x), 40);
  await check(page, ".details h2", "State 0");
});

pageTest("states are found by number, rule or symbol", async (page) => {
  await openReport(page, ARITHMETIC, "automaton");
  const find = async (query: string, ...states: string[]) => {
    await page.fill(".field", query);
    await check(page, ".results b", ...states);
  };
  await find("11", "11");
  await find("r1", "1", "6", "8", "9");
  await find("E -> E + . T", "6");
  await find("nothing");
  await find("id", "5");
  await press(page, "Enter");
  await check(page, ".details h2", "State 5");
});

pageTest("the table is the textbook's, and works from the keyboard", async (page) => {
  await openReport(page, ARITHMETIC, "table");
  await check(page, "[role=columnheader]", ..."State + * ( ) id $ E T F".split(" "));
  await check(page, "[data-state='0']", "", "", "s4", "", "s5", "", "1", "2", "3");
  await check(page, "[data-state='1']", "s6", "", "", "", "", "acc", "", "", "");
  await page.focus(".grid");
  await press(page, "Home", "ArrowDown", "ArrowDown");
  await check(page, "#chosen-cell", "r2");
  await check(page, ".cell-caption", "In state 2 with + next: reduce by E → T.");
  await press(page, "Enter");
  await check(page, ".details h2", "State 2");
  await page.goBack();
  await check(page, "[aria-selected=true]", "Table");
});

pageTest("a cell with two actions leads to its conflict", async (page) => {
  await openReport(page, ASSIGNMENT, "table", "--method", "slr");
  await check(page, "[role=gridcell].conflicted", "s6/r5");
  await page.click("[role=gridcell].conflicted");
  await page.click("text=Explain this conflict");
  await check(page, ".conflict .cause", "method too weak");
});

pageTest("FIRST and FOLLOW can be filtered", async (page) => {
  await openReport(
    page,
    scratchFile("sets.bnf", "list -> item list | ε\nitem -> word | ( list )\n"),
    "sets",
  );
  await check(page, "[data-set=Nullable]", "yes", "no");
  await page.fill(".field", "it");
  await check(page, "[data-set=FIRST]", "word (");
  await check(page, "[data-set=FOLLOW]", "word ( ) $");
});

pageTest("a rule leads to its railroad diagram", async (page) => {
  await openReport(page, ARITHMETIC);
  await page.click(".rule[data-rule='5']");
  await check(page, "article.chosen h2", "F");
  await check(page, "article.chosen .station", "(", "E", ")", "id");
  await check(page, ".rule.current .number", "(5) F → ( E )");
  await page.click("article.chosen .station.nonterminal");
  await check(page, "article.chosen .station", "T", "+");
});

pageTest("the stepper goes forward and back", async (page) => {
  await openReport(page, ARITHMETIC, "stepper");
  await page.fill(".field", "id*id");
  await press(page, "Enter", "ArrowRight", "ArrowRight", "ArrowRight");
  await check(page, ".frames li", "⊥0", "T2");
  await check(page, ".rest span", "*", "id", "$");
  await check(page, "#chosen-cell", "s7");
  await check(page, ".node:not(.unmade, .ahead) text", "id", "F", "T");
  await press(page, "ArrowLeft");
  await check(
    page,
    ".narration",
    "In state 3 with * next: reduce by T → F, then go from state 0 to state 2.",
  );
  await check(page, ".frames .handle", "F3");
  await press(page, "End");
  await check(page, "#chosen-cell", "acc");
  await checkCount(page, ".unmade, .ahead", 0);

  await page.fill(".field", "id +");
  await press(page, "Enter", "End");
  await check(page, ".narration", "In state 6 with $ next: syntax error. Expected one of ( id.");
  await page.fill(".field", "id ? id");
  assert.match(await page.innerText(".narration"), /\?.*token/);
});

pageTest("keys switch views, and the theme follows the system", async (page) => {
  await openReport(page, ARITHMETIC);
  await press(page, "3", "ArrowRight");
  await check(page, "[aria-selected=true]:focus", "Table");
  await press(page, "/", "7");
  await check(page, ".row.marked .stub", "7");
  const ground = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  assert.equal(await ground(), "rgb(255, 255, 255)");
  await page.emulateMedia({ colorScheme: "dark" });
  await eventually(ground, "rgb(21, 24, 31)");
  await page.click("#theme");
  await eventually(ground, "rgb(255, 255, 255)");
});

pageTest("names that look like markup stay text", async (page) => {
  const text = `S -> S "</script><b>" S | "<!--<script>" | "<img src=x>" | "&amp;" | "__proto__"\n`;
  await openReport(page, scratchFile("<i>&.bnf", text));
  await check(page, "h1", "<i>&.bnf");
  for (const view of VIEWS) {
    await openView(page, view);
    if (view === "stepper") {
      await page.fill(".field", "&amp; </script><b> __proto__");
      await check(page, "#verdict", "accepted");
    }
    await page.locator("main", { hasText: "</script><b>" }).waitFor();
    await checkCount(page, "img, i, main script, b:not([class]) *", 0);
  }
});

pageTest("the policy lets no other script run", async (page) => {
  await openReport(page, ARITHMETIC);
  page.removeAllListeners("console");
  const ran = await page.evaluate(() => {
    document.body.appendChild(document.createElement("script")).append("document.title = 'ran'");
    return document.title === "ran";
  });
  assert.equal(ran, false);
});

pageTest("a very long rule is shown around its dot", async (page) => {
  await openReport(
    page,
    scratchFile("long.bnf", `S -> ${"word ".repeat(20_000)}`),
    "automaton?state=10000",
  );
  await check(page, ".state.chosen text:has(.dot)", "S → … word word word • word word word …");
  for (const view of VIEWS) {
    await openView(page, view);
    assert.ok((await page.locator("main *").count()) < 2000, view);
  }
});

pageTest("of thousands of states, only what is in view is drawn", async (page) => {
  const rules = range(0, 1000).map(
    (it) => `part${it} -> key${it} ( part${(it + 1) % 1000} , name ) | name`,
  );
  await openReport(page, scratchFile("large.bnf", rules.join("\n")));
  assert.match(await page.innerText("#facts"), /7,002 states/);
  for (const view of VIEWS) {
    await openView(page, view);
    assert.ok((await page.locator("main *").count()) < 2000, view);
  }
  await openView(page, "table");
  await page.fill(".field.narrow", "7001");
  await check(page, ".row.marked .stub", "7001");
  await openView(page, "automaton");
  await check(page, ".state.chosen .number", "7001");
  await openView(page, "rules");
  await eventually(async () => {
    await page.$eval(".railroads", (list) => list.scrollTo(0, list.scrollHeight));
    return page.locator("h2").last().innerText();
  }, "part999");
});
