import { Plane, Vector3 as Point } from "three";
import { roundPoint } from "../../../base/round.ts";
import { add, advance, cross, subtract, type Vector3 } from "../../../base/vector.ts";
import { UP } from "../../../render/layouts/listener-frame.ts";
import type { Pane } from "./pane.ts";

/** What can be moved. A panel goes by its place in the list, since several may share a name. */
export interface Handle {
  kind: "sources" | "receivers" | "panels";
  name: string;
  position: Vector3;
}

const KEY_STEP_METRES = 0.5;
/** Key presses this close together make one move. */
const KEY_PAUSE_MILLISECONDS = 350;
/** A press that moves less than this is a click. */
export const CLICK_PIXELS = 4;
/** Seen from lower than this, the floor is too foreshortened to drag along, and a drag moves up and down. */
const LEAST_FLOOR_SINE = 0.15;

/** Moves a marker by pointer or keyboard. It shows at its new place at once, and the scene follows when it rests. */
export class Mover {
  private moved?: Handle;
  private keyTimer?: number;
  private readonly redraw: () => void;
  private readonly send: (edit: Handle) => Promise<unknown>;

  constructor(redraw: () => void, send: (edit: Handle) => Promise<unknown>) {
    this.redraw = redraw;
    this.send = send;
  }

  positionOf({ kind, name, position }: Handle): Vector3 {
    return this.moved?.kind === kind && this.moved.name === name ? this.moved.position : position;
  }

  drag(marker: Handle, pane: Pane, start: PointerEvent): void {
    const handle = start.currentTarget as HTMLElement;
    const from = this.positionOf(marker);
    const { gaze } = pane.projection;
    const isLevel = Math.abs(gaze[2]) > LEAST_FLOOR_SINE;
    const plane = new Plane().setFromNormalAndCoplanarPoint(new Point(...(isLevel ? UP : gaze)), new Point(...from));
    const pointUnder = (event: PointerEvent): Vector3 =>
      pane.rayUnder(event).ray.intersectPlane(plane, new Point())?.toArray() ?? from;
    let isDragging = false;
    const move = (event: PointerEvent): void => {
      isDragging ||= Math.hypot(event.clientX - start.clientX, event.clientY - start.clientY) > CLICK_PIXELS;
      const to = add(from, subtract(pointUnder(event), pointUnder(start)));
      if (isDragging)
        this.preview({ ...marker, position: isLevel && marker.kind !== "panels" ? pane.slide(from, to) : to });
    };
    const drop = (): void => {
      handle.removeEventListener("pointermove", move);
      if (isDragging) void this.commit();
    };
    handle.setPointerCapture(start.pointerId);
    handle.addEventListener("pointermove", move);
    handle.addEventListener("lostpointercapture", drop, { once: true });
  }

  /** The arrows follow the room's axes that are nearest to the screen's. Page Up and Page Down change the height. */
  press(marker: Handle, pane: Pane, event: KeyboardEvent): void {
    const [x, y] = pane.projection.gaze;
    const away: Vector3 = Math.abs(x) > Math.abs(y) ? [Math.sign(x), 0, 0] : [0, Math.sign(y), 0];
    const right = cross(away, UP);
    const steps = new Map<string, [Vector3, number]>([
      ["ArrowUp", [away, 1]],
      ["ArrowDown", [away, -1]],
      ["ArrowRight", [right, 1]],
      ["ArrowLeft", [right, -1]],
      ["PageUp", [UP, 1]],
      ["PageDown", [UP, -1]],
    ]);
    const [direction, sign] = steps.get(event.key) ?? [];
    if (!direction || !sign) return;
    event.preventDefault();
    const from = this.positionOf(marker);
    const to = advance(from, direction, sign * KEY_STEP_METRES * (event.shiftKey ? 0.2 : 1));
    this.preview({ ...marker, position: direction === UP || marker.kind === "panels" ? to : pane.slide(from, to) });
    clearTimeout(this.keyTimer);
    this.keyTimer = window.setTimeout(() => this.commit(), KEY_PAUSE_MILLISECONDS);
  }

  private preview(edit: Handle): void {
    this.moved = { ...edit, position: roundPoint(edit.position, 2) };
    this.redraw();
  }

  private async commit(): Promise<void> {
    const edit = this.moved;
    if (!edit) return;
    await this.send(edit);
    if (this.moved === edit) this.moved = undefined;
    this.redraw();
  }
}
