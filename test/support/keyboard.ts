// Whether a page can be worked without a pointer.

import type { Page } from "playwright-core";

const CONTROLS = 'a[href], button, input, select, textarea, summary, [tabindex]:not([tabindex="-1"])';
const POINTER_EVENTS = ["click", "dblclick", "pointerdown", "mousedown"];

/** As text, since the page has none of the helpers that a compiler may add to a function. */
const WATCH_FOCUS = `(() => {
  const root = document.querySelector("dialog:modal") ?? document;
  const isRinged = (node) => node && getComputedStyle(node).outlineStyle !== "none";
  const controls = [...root.querySelectorAll('${CONTROLS}')].filter((node) => node.checkVisibility() && !node.disabled);
  window.focusFaults = new Map(controls.map((node) => [node, "Tab does not reach"]));
  window.noteFocus ??= ({ target }) => {
    if (isRinged(target) || isRinged(target.closest("label"))) focusFaults.delete(target);
    else focusFaults.set(target, "the focus does not show on");
  };
  document.activeElement.blur();
  document.addEventListener("focusin", noteFocus);
  return controls.length;
})()`;

const READ_FOCUS = `(() => {
  const left = [...focusFaults].filter(([node]) => node.checkVisibility() && !node.disabled);
  return left.map(([node, fault]) => fault + " " + node.outerHTML.slice(0, 120));
})()`;

/**
 * Tabs round the page as it is now. Each control must be reached, show its focus and have a name. Anything else that
 * answers the pointer must match `otherWays`, a selector of the things whose work some control does too.
 */
export async function keyboardFaults(page: Page, otherWays: string) {
  const controlCount: number = await page.evaluate(WATCH_FOCUS);
  // The browser's own bar is a stop too.
  const goRound = async (): Promise<string[]> => {
    for (let press = 0; press < controlCount + 3; press++) await page.keyboard.press("Tab");
    return page.evaluate(READ_FOCUS);
  };
  // A trace that ends meanwhile may add controls, which makes the round longer.
  const unreached = (await goRound()).length > 0 ? await goRound() : [];
  return { controlCount, faults: [...unreached, ...(await unnamedOrPointerOnly(page, otherWays))] };
}

async function unnamedOrPointerOnly(page: Page, otherWays: string) {
  const devtools = await page.context().newCDPSession(page);
  const describe = async (backendNodeId: number, allowed: string) => {
    const { object } = await devtools.send("DOM.resolveNode", { backendNodeId });
    const functionDeclaration = `function () {
      return this.checkVisibility?.() && !this.matches(${JSON.stringify(allowed)}) ? this.outerHTML.slice(0, 120) : "";
    }`;
    const { result } = await devtools.send("Runtime.callFunctionOn", {
      objectId: object.objectId,
      functionDeclaration,
    });
    return result.value as string;
  };
  const faults: string[] = [];
  for (const { name, properties, backendDOMNodeId } of (await devtools.send("Accessibility.getFullAXTree")).nodes) {
    const isFocusable = properties?.some((each) => each.name === "focusable" && each.value.value);
    const html = isFocusable && !name?.value?.trim() && (await describe(backendDOMNodeId, "option"));
    if (html) faults.push(`no name on ${html}`);
  }
  const { result } = await devtools.send("Runtime.evaluate", { expression: "document.body" });
  const { listeners } = await devtools.send("DOMDebugger.getEventListeners", { objectId: result.objectId, depth: -1 });
  for (const { type, backendNodeId } of listeners) {
    const html = POINTER_EVENTS.includes(type) && (await describe(backendNodeId, `${CONTROLS}, ${otherWays}`));
    if (html) faults.push(`only a pointer works ${html}`);
  }
  await devtools.detach();
  return faults;
}
