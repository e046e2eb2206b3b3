// What a person can do on a page, with a pointer and a keyboard alone.

import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import type { Page } from "playwright-core";

const AXE = readFileSync(createRequire(import.meta.url).resolve("axe-core/axe.min.js"), "utf8");

export function userOf(page: Page) {
  const labelled = (label: string) => page.getByLabel(label, { exact: true });
  const button = (name: string | RegExp) => page.getByRole("button", { name, exact: true });
  return {
    labelled,
    button,
    press: (name: string | RegExp) => button(name).press("Enter"),
    step: (name: string) => page.getByRole("navigation").getByRole("button", { name, exact: true }).press("Enter"),
    sees: (selector: string, hasText: string | RegExp) =>
      page.locator(selector, { hasText }).first().waitFor({ state: "attached" }),
    async type(label: string, text: string) {
      await labelled(label).press("ControlOrMeta+a");
      await page.keyboard.insertText(text);
      await page.keyboard.press("Tab");
    },
    /** Opens a list, and steps down to the entry that starts so. Typing ahead would hang on the clock. */
    async pick(label: string, start: string) {
      const entries = await labelled(label).locator("option").allTextContents();
      const index = entries.findIndex((entry) => entry.startsWith(start));
      if (index < 0) throw new Error(`${label} has no ${start}.`);
      await labelled(label).press("Space");
      for (const key of ["Home", ...Array(index).fill("ArrowDown"), "Enter"]) await page.keyboard.press(key);
    },
    /** Drags a file in from the desktop. */
    async drop(path: string) {
      const devtools = await page.context().newCDPSession(page);
      const data = { items: [], files: [path], dragOperationsMask: 1 };
      for (const type of ["dragEnter", "dragOver", "drop"] as const) {
        await devtools.send("Input.dispatchDragEvent", { type, x: 400, y: 260, data });
      }
    },
    /** Waits until the server has answered every edit. */
    answered: () => page.locator(".status", { hasNotText: "Tracing" }).waitFor(),
    upToDate: () => page.locator(".status", { hasText: "Up to date" }).waitFor(),
  };
}

/** What axe-core finds serious or critical on the page as it is now. */
export async function accessibilityFaults(page: Page): Promise<string[]> {
  if (!(await page.evaluate("'axe' in window"))) await page.evaluate(AXE);
  const { violations } = await page.evaluate("axe.run({ resultTypes: ['violations'] })");
  return violations
    .filter(({ impact }) => impact === "serious" || impact === "critical")
    .flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html.slice(0, 160)}`));
}
