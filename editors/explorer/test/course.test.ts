import { fixture, scratchFile } from "./binary";
import { check, checkCount, openReport, openView, pageTest } from "./browser";

pageTest(
  "the LL(1) table marks its clashes, and a trace gives the leftmost derivation",
  async (page) => {
    await openReport(
      page,
      scratchFile("a.bnf", "S -> if S R | x\nR -> else S | ε"),
      "ll1?input=if x",
    );
    await check(page, "td.clash .rule", "R → else S", "R → ε");
    await check(page, "#predict tr:last-child .symbols", "else $");
    await check(page, ".leftmost .symbols", "S", "if S R", "if x R", "if x");
    await page.fill(".field", "if else");
    await check(page, ".steps .error", "syntax error");
    await openView(page, "sets");
    await page.check("#epsilonInFirst input");
    await check(page, "[data-set=FIRST]", "if x", "else ε");
  },
);

pageTest("a transformation shows its steps and its check", async (page) => {
  await openReport(page, scratchFile("a.bnf", "E -> E + x | x"), "transform");
  await check(page, "pre.before", "E → E + x | x");
  await check(page, "#result", "E → x E' E' → + x E' | ε");
  await page.getByRole("button", { name: "Left-factor" }).click();
  await check(page, "#remark", "No two alternatives of a nonterminal begin with the same symbol.");
});

pageTest("states can have merged names, and a closure its steps", async (page) => {
  await openReport(page, fixture("textbook/two-lists.bnf"), "table");
  await page.check("#mergedNames input");
  await check(page, ".row .stub", "0", "1", "2", "36", "47", "5", "89");
  await openView(page, "automaton");
  await page.getByLabel("Step by step").check();
  await checkCount(page, ".closure-step", 2);
});

pageTest("a fragment has its conflict, under the file's own rule numbers", async (page) => {
  await openReport(page, scratchFile("a.bnf", "(5) S -> if S\n(7) S -> if S else S"));
  await check(page, ".numbered-rules div > span.muted", "0", "5", "7");
  await check(page, "header .count", "1");
  for (const view of ["conflicts", "automaton", "stepper", "ll1", "transform"] as const)
    await openView(page, view);
  await check(page, "#remark", "The start symbol derives no sentence.");
});

pageTest("a tree marks inherited and synthesized attributes", async (page) => {
  const text = "S -> A {: A.d = 1; S.v = A.v :}\nA -> x {: A.v = A.d :}";
  await openReport(page, scratchFile("a.bnf", text), "stepper?input=x");
  await check(page, ".tree text.nonterminal", "A ↓d ↑v", "S ↑v");
});
