import type { TestDescription, TextKey } from "../../workflows/listening/types.ts";
import { type Content, element, fill } from "../shared/dom.ts";

export function part(id: "title" | "listener" | "screen" | "trouble"): HTMLElement {
  return document.getElementById(id) as HTMLElement;
}

/** One of the test's texts, with the words in braces filled in. */
export function say(test: TestDescription, key: TextKey, values: Record<string, string | number> = {}): string {
  return test.texts[key].replace(/\{(\w+)\}/g, (written, name) =>
    Object.hasOwn(values, name) ? String(values[name]) : written,
  );
}

/** Replaces the screen. The focus goes to its heading, so that a screen reader announces the change. */
export function showScreen(name: string, heading: string, ...content: Content[]): void {
  const title = element("h2", { tabindex: -1 }, heading);
  part("screen").dataset.screen = name;
  fill(part("screen"), title, content);
  title.focus({ preventScroll: true });
  scrollTo(0, 0);
}

export function clicked(button: HTMLButtonElement): Promise<void> {
  return new Promise((resolve) => button.addEventListener("click", () => resolve(), { once: true }));
}

export function primaryButton(label: string): HTMLButtonElement {
  return element("button", { type: "button", class: "primary" }, label);
}

export function actions(...content: Content[]): HTMLElement {
  return element("div", { class: "row actions" }, content);
}
