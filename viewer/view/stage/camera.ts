import { OrthographicCamera, Vector3 as Point } from "three";
import { OrbitControls } from "three/addons/controls/OrbitControls.js";
import { length, scale, type Vector3 } from "../../../base/vector.ts";
import { directionAt } from "../../../render/layouts/listener-frame.ts";
import type { Point as Pixel, Size } from "../../shared/plots/chart.ts";
import { widthAxis } from "./cut.ts";

/** Azimuths are from the side of a room whose length runs across the screen. */
export const VIEWPOINTS = {
  "3D": { azimuthDegrees: 32, elevationDegrees: 33 },
  Plan: { azimuthDegrees: 0, elevationDegrees: 89.99 },
  Section: { azimuthDegrees: 0, elevationDegrees: 0.01 },
};

export type Viewpoint = keyof typeof VIEWPOINTS;

/** Room for the tools above and the legend below, in pixels. */
const MARGIN = { across: 28, down: 52 };
const KEY_TURN_RADIANS = Math.PI / 18;

/** The parallel camera that all panes follow. It circles zero, by dragging or by the keyboard. */
export class RoomCamera {
  readonly camera = new OrthographicCamera();
  private readonly controls: OrbitControls;
  /** Half of the width and of the height that the room took up when it was last framed. */
  private halfExtentMetres: Pixel = [1, 1];

  constructor(surface: HTMLElement, onMove: () => void) {
    this.camera.up.set(0, 0, 1);
    this.controls = new OrbitControls(this.camera, surface);
    Object.assign(this.controls, { minZoom: 0.3, maxZoom: 200 });
    this.controls.addEventListener("change", onMove);
    surface.addEventListener("keydown", (event) => event.target === surface && this.press(event));
  }

  /** Fits in a box of `sizeMetres`. */
  frame(sizeMetres: Vector3, viewpoint: Viewpoint): void {
    const { camera, controls } = this;
    const { azimuthDegrees, elevationDegrees } = VIEWPOINTS[viewpoint];
    const sideDegrees = widthAxis({ min: [0, 0, 0], max: sizeMetres }) === 1 ? -90 : 0;
    const diagonalMetres = length(sizeMetres);
    controls.target.set(0, 0, 0);
    camera.position.set(...scale(directionAt(sideDegrees + azimuthDegrees, elevationDegrees), 2 * diagonalMetres));
    Object.assign(camera, { zoom: 1, near: 0, far: 4 * diagonalMetres });
    controls.update();
    camera.updateMatrixWorld();
    const reachAlong = (column: number): number => {
      const axis = new Point().setFromMatrixColumn(camera.matrixWorld, column).toArray();
      return axis.reduce((reach, share, index) => reach + (Math.abs(share) * sizeMetres[index]) / 2, 0);
    };
    this.halfExtentMetres = [reachAlong(0), reachAlong(1)];
  }

  /** `size` is that of one pane. */
  resize(size: Size): void {
    const metresPerPixel = Math.max(
      this.halfExtentMetres[0] / Math.max(20, size.width / 2 - MARGIN.across),
      this.halfExtentMetres[1] / Math.max(20, size.height / 2 - MARGIN.down),
    );
    const [right, top] = [(metresPerPixel * size.width) / 2, (metresPerPixel * size.height) / 2];
    Object.assign(this.camera, { left: -right, right, top, bottom: -top }).updateProjectionMatrix();
  }

  private press(event: KeyboardEvent): void {
    const { controls } = this;
    const moves: Record<string, () => void> = {
      ArrowLeft: () => controls.rotateLeft(-KEY_TURN_RADIANS),
      ArrowRight: () => controls.rotateLeft(KEY_TURN_RADIANS),
      ArrowUp: () => controls.rotateUp(-KEY_TURN_RADIANS),
      ArrowDown: () => controls.rotateUp(KEY_TURN_RADIANS),
      "+": () => controls.dollyIn(0.8),
      "-": () => controls.dollyOut(0.8),
    };
    if (!Object.hasOwn(moves, event.key) || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    moves[event.key]();
  }
}
