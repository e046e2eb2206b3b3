import { element } from "../../shared/dom.ts";

/** Each from −1 to 1. */
export interface Intent {
  ahead: number;
  left: number;
  turnLeft: number;
  isHurrying: boolean;
}

/** By the keys' places, so that they are the same on any keyboard's layout. */
const KEYS: Record<string, [Exclude<keyof Intent, "isHurrying">, number]> = {
  KeyW: ["ahead", 1],
  ArrowUp: ["ahead", 1],
  KeyS: ["ahead", -1],
  ArrowDown: ["ahead", -1],
  KeyA: ["left", 1],
  KeyD: ["left", -1],
  ArrowLeft: ["turnLeft", 1],
  ArrowRight: ["turnLeft", -1],
};

const DEGREES_PER_PIXEL = 0.25;

/** The keys, a drag on the picture to look round, and a pad to walk by pointer or touch. */
export class Steering {
  private readonly knob = element("span");
  readonly pad = element(
    "div",
    { class: "walk-pad", title: "Hold and drag to walk", "aria-hidden": "true" },
    this.knob,
  );
  private readonly held = new Set<string>();
  private push = { ahead: 0, left: 0 };
  private isHurrying = false;

  /** `onChange` is told just before the intent changes, and just after. */
  constructor(
    root: HTMLElement,
    picture: HTMLElement,
    private readonly onChange: () => void,
    look: (leftDegrees: number, upDegrees: number) => void,
  ) {
    root.addEventListener("keydown", (event) => this.press(event, true));
    root.addEventListener("keyup", (event) => this.press(event, false));
    // A key that is let go elsewhere would stay held.
    root.addEventListener("focusout", () => this.change(() => this.held.clear()));
    onDrag(picture, (event, last) =>
      look(DEGREES_PER_PIXEL * (event.clientX - last.clientX), DEGREES_PER_PIXEL * (event.clientY - last.clientY)),
    );
    onDrag(
      this.pad,
      (event) => this.pushTo(event),
      () => this.pushTo(undefined),
    );
  }

  get intent(): Intent {
    const intent = { ...this.push, turnLeft: 0, isHurrying: this.isHurrying };
    for (const code of this.held) intent[KEYS[code][0]] += KEYS[code][1];
    const excess = Math.max(1, Math.hypot(intent.ahead, intent.left));
    return { ...intent, ahead: intent.ahead / excess, left: intent.left / excess };
  }

  private change(apply: () => void): void {
    this.onChange();
    apply();
    this.onChange();
  }

  private press(event: KeyboardEvent, isDown: boolean): void {
    const { code, target } = event;
    this.isHurrying = event.shiftKey;
    const isControl = target instanceof HTMLSelectElement || target instanceof HTMLInputElement;
    const isTaken = (isControl && code.startsWith("Arrow")) || event.ctrlKey || event.metaKey || event.altKey;
    if (!Object.hasOwn(KEYS, code) || (isDown && isTaken)) return;
    event.preventDefault();
    if (!event.repeat) this.change(() => (isDown ? this.held.add(code) : this.held.delete(code)));
  }

  private pushTo(event: PointerEvent | undefined): void {
    const { left, top, width } = this.pad.getBoundingClientRect();
    const [x, y] = event
      ? [event.clientX - left, event.clientY - top].map((pixels) => (2 * pixels) / width - 1)
      : [0, 0];
    const excess = Math.max(1, Math.hypot(x, y));
    this.knob.style.translate = `${(75 * x) / excess}% ${(75 * y) / excess}%`;
    this.change(() => {
      this.push = { ahead: -y / excess, left: -x / excess };
    });
  }
}

/** Follows one pointer at a time, so that one finger can walk while another looks. */
function onDrag(target: HTMLElement, move: (event: PointerEvent, last: PointerEvent) => void, end?: () => void): void {
  let last: PointerEvent | undefined;
  target.addEventListener("pointerdown", (event) => {
    if (last || event.button !== 0) return;
    target.setPointerCapture(event.pointerId);
    last = event;
    move(event, event);
  });
  target.addEventListener("pointermove", (event) => {
    if (event.pointerId !== last?.pointerId) return;
    move(event, last);
    last = event;
  });
  target.addEventListener("lostpointercapture", ({ pointerId }) => {
    if (pointerId !== last?.pointerId) return;
    last = undefined;
    end?.();
  });
}
