import { type Attributes, attributeEntries, type Children, flattenChildren, type Markup } from "./markup.ts";

export type Listeners = { [Type in keyof HTMLElementEventMap]?: (event: HTMLElementEventMap[Type]) => void };

/** Attributes, and under `on` the listeners. */
export type Properties = { on?: Listeners; [attribute: string]: Attributes[string] | Listeners };

export type Content = Children<Node | Markup>;

const SVG_NAMESPACE = "http://www.w3.org/2000/svg";

/** A part of the page that its HTML file holds. */
export function region(id: string): HTMLElement {
  return document.getElementById(id) as HTMLElement;
}

/** A new element. Strings become text, whatever they hold: no page of ours parses HTML. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  { on = {}, ...attributes }: Properties = {},
  ...content: Content[]
): HTMLElementTagNameMap[Tag] {
  const node = document.createElement(tag);
  setAttributes(node, attributes as Attributes);
  listen(node, on);
  fill(node, content);
  return node;
}

const listenersByNode = new WeakMap<EventTarget, Listeners>();

function dispatch(this: EventTarget, event: Event): void {
  (listenersByNode.get(this)?.[event.type as keyof Listeners] as EventListener | undefined)?.(event);
}

/** Listeners are looked up as an event comes, so that `refresh` can replace them. */
function listen(node: Element, listeners: Listeners): void {
  listenersByNode.set(node, listeners);
  for (const type of Object.keys(listeners)) node.addEventListener(type, dispatch);
}

/** Replaces all that `parent` holds. */
export function fill(parent: Element, ...content: Content[]): void {
  parent.replaceChildren(...toNodes(content));
}

/**
 * Like `fill`, but keeps the elements that are there and changes them to match. So a page can be drawn afresh from
 * its state, and lose no focus, scroll position or open list. A listener must reach its element through the event.
 */
export function refresh(parent: Element, ...content: Content[]): void {
  matchChildren(parent, toNodes(content));
}

function toNodes(content: Content): Node[] {
  return flattenChildren<Node | Markup>(content).map((child) => {
    if (typeof child === "string") return document.createTextNode(child);
    return child instanceof Node ? child : toDom(child);
  });
}

function matchChildren(parent: Element, wanted: Node[]): void {
  const present = Array.from(parent.childNodes);
  for (const [index, node] of wanted.entries()) {
    const old = present.at(index);
    if (!old) parent.append(node);
    else if (old.nodeName !== node.nodeName) old.replaceWith(node);
    else if (old instanceof Element) matchElement(old, node as Element);
    else if (old.nodeValue !== node.nodeValue) old.nodeValue = node.nodeValue;
  }
  for (const extra of present.slice(wanted.length)) extra.remove();
}

function matchElement(old: Element, wanted: Element): void {
  const isBeingSet = old === document.activeElement && settingOf(old) === settingOf(wanted);
  const chosenIndex = wanted instanceof HTMLSelectElement ? wanted.selectedIndex : -1;
  for (const name of old.getAttributeNames()) if (!wanted.hasAttribute(name)) old.removeAttribute(name);
  for (const { name, value } of Array.from(wanted.attributes)) {
    if (old.getAttribute(name) !== value) setAttributes(old as HTMLElement, { [name]: value });
  }
  const listeners = listenersByNode.get(wanted);
  if (listeners) listen(old, listeners);
  else listenersByNode.delete(old);
  matchChildren(old, Array.from(wanted.childNodes));
  // Once a control has been used, its attributes no longer say what it shows.
  if (old instanceof HTMLSelectElement && old.selectedIndex !== chosenIndex) old.selectedIndex = chosenIndex;
  if (old instanceof HTMLInputElement) old.checked = old.defaultChecked;
  const isBox =
    old instanceof HTMLTextAreaElement ||
    (old instanceof HTMLInputElement && !["file", "checkbox", "radio"].includes(old.type));
  if (isBox && !isBeingSet && old.value !== old.defaultValue) old.value = old.defaultValue;
}

/** Which control it is, and what the page last put in it. */
function settingOf(control: Element): string {
  return `${control.ariaLabel} ${control.getAttribute("value") ?? (control.nodeName === "TEXTAREA" && control.textContent)}`;
}

function toDom({ tag, attributes, children }: Markup, insideSvg = false): HTMLElement | SVGElement {
  const isSvg = insideSvg || tag === "svg";
  const node = isSvg ? document.createElementNS(SVG_NAMESPACE, tag) : document.createElement(tag);
  setAttributes(node, attributes);
  for (const child of children) node.append(typeof child === "string" ? child : toDom(child, isSvg));
  return node;
}

function setAttributes(node: HTMLElement | SVGElement, attributes: Attributes): void {
  for (const [name, value] of attributeEntries(attributes)) {
    // The content security policy forbids the style attribute, but not the style object.
    if (name === "style") node.style.cssText = value;
    else node.setAttribute(name, value);
  }
}
