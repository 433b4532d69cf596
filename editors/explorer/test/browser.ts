import assert from "node:assert/strict";
import { after, test } from "node:test";
import { setTimeout } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { isDeepStrictEqual } from "node:util";
import { type Page, chromium } from "playwright-core";
import type { ViewName } from "../src/host";
import { report, setting } from "./binary";

/** Generous, since a test that passes never waits this long. */
const PATIENCE_MS = 30_000;

const browser = await chromium.launch({
  executablePath: setting("CHROMIUM"),
  args: ["--disable-gpu", "--disable-quic"],
});
after(() => browser.close());

/** A test that also fails on any page error, breach of the policy, or request for another file. */
export function pageTest(name: string, body: (page: Page) => Promise<void>): void {
  test(name, async () => {
    const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
    const faults: string[] = [];
    page.setDefaultTimeout(PATIENCE_MS);
    page.on("pageerror", (error) => faults.push(error.stack ?? error.message));
    // Chromium logs each breach of the content security policy as an error.
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.on("request", (it) => !it.url().startsWith("file:") && faults.push(it.url()));
    try {
      await body(page);
    } finally {
      await page.close();
      assert.deepEqual(faults, []);
    }
  });
}

export async function openReport(page: Page, grammar: string, address = "", ...flags: string[]) {
  await page.goto(`${pathToFileURL(report(grammar, ...flags)).href}#${address}`);
}

export async function openView(page: Page, view: ViewName): Promise<void> {
  await page.click(`[data-view=${view}]`);
}

export async function eventually<T>(actual: () => Promise<T>, expected: T): Promise<void> {
  const deadline = Date.now() + PATIENCE_MS;
  while (!isDeepStrictEqual(await actual(), expected) && Date.now() < deadline)
    await setTimeout(25);
  assert.deepEqual(await actual(), expected);
}

/** Waits until the selected elements have these texts. */
export async function check(page: Page, selector: string, ...expected: string[]): Promise<void> {
  const texts = () => page.locator(selector).allTextContents();
  await eventually(
    async () => (await texts()).map((it) => it.replace(/\s+/g, " ").trim()),
    expected,
  );
}

export async function checkCount(page: Page, selector: string, expected: number): Promise<void> {
  await eventually(() => page.locator(selector).count(), expected);
}
