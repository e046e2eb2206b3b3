import { clamp } from "../../base/clamp.ts";
import { add, scale, type Vector3 } from "../../base/vector.ts";
import type { Page } from "./page.ts";
import type { Projection } from "./plan.ts";
import { fitted, type Item, move, positionOf, remove, select } from "./state.ts";

const KEY_DIRECTIONS: Record<string, Vector3> = {
  ArrowUp: [1, 0, 0],
  ArrowDown: [-1, 0, 0],
  ArrowLeft: [0, 1, 0],
  ArrowRight: [0, -1, 0],
  PageUp: [0, 0, 1],
  PageDown: [0, 0, -1],
};
const STEP_METRES = 0.1;
const SHIFT_STEP_METRES = 1;
/** A hand that clicks moves less than this many pixels. */
const LEAST_DRAG = 3;

function itemAt(target: EventTarget | null): Item | undefined {
  const marker = (target as Element).closest<SVGElement>("[data-kind]");
  return marker ? { kind: marker.dataset.kind as Item["kind"], index: Number(marker.dataset.index) } : undefined;
}

/** Lets the markers within `region` be moved by pointer and by keyboard. */
export function makeMovable(region: HTMLElement, current: () => { page: Page; projection: Projection }): void {
  let drag: { item: Item; from: Vector3; pressed: PointerEvent; hasMoved: boolean } | undefined;

  const choose = (item: Item | undefined): void => {
    const { state, show } = current().page;
    if (item) show(select(state, item));
  };
  region.addEventListener("focusin", ({ target }) => choose(itemAt(target)));

  region.addEventListener("pointerdown", (pressed) => {
    const item = itemAt(pressed.target);
    if (!item || pressed.button !== 0) return;
    drag = { item, from: positionOf(current().page.state, item), pressed, hasMoved: false };
    (pressed.target as Element).setPointerCapture(pressed.pointerId);
    choose(item);
  });

  region.addEventListener("pointermove", ({ pointerId, clientX, clientY }) => {
    if (drag?.pressed.pointerId !== pointerId) return;
    const { page, projection } = current();
    const [across, down] = [clientX - drag.pressed.clientX, clientY - drag.pressed.clientY];
    if (!drag.hasMoved && Math.hypot(across, down) < LEAST_DRAG) return;
    const [left, top] = projection.toPage(drag.from);
    const within = (pixels: number, most: number): number => clamp(pixels, 0, most);
    const { width, height } = projection.size;
    const [x, y] = projection
      .toMetres([within(left + across, width), within(top + down, height)])
      .map((metres) => Math.round(100 * metres) / 100);
    // A whole drag is undone as one.
    (drag.hasMoved ? page.show : page.edit)(move(page.state, drag.item, [x, y, drag.from[2]]));
    drag.hasMoved = true;
  });

  region.addEventListener("lostpointercapture", () => {
    drag = undefined;
  });

  region.addEventListener("keydown", (event) => {
    const item = itemAt(event.target);
    const direction = KEY_DIRECTIONS[event.key];
    const isRemoval = event.key === "Delete" || event.key === "Backspace";
    if (!item || event.altKey || event.ctrlKey || event.metaKey || !(direction || isRemoval)) return;
    event.preventDefault();
    const { page, projection } = current();
    if (isRemoval) {
      page.edit(remove(page.state, item));
      // The focus may now be on the marker that took the place of this one.
      return choose(itemAt(document.activeElement));
    }
    const step = scale(direction, event.shiftKey ? SHIFT_STEP_METRES : STEP_METRES);
    const moved = move(select(page.state, item), item, add(positionOf(page.state, item), step));
    const [front, left] = projection.toMetres([0, 0]);
    const [x, y] = positionOf(moved, item);
    page.edit(Math.abs(x) > front || Math.abs(y) > left ? fitted(moved) : moved);
  });
}
