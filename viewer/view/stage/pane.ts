import { type OrthographicCamera, Vector3 as Point, Raycaster, WebGLRenderer } from "three";
import { add, scale, type Vector3 } from "../../../base/vector.ts";
import { element } from "../../shared/dom.ts";
import type { Size } from "../../shared/plots/chart.ts";
import type { Shown } from "../view.ts";
import { type Cut, cutFor, isCutAway, type Outline } from "./cut.ts";
import { Projection } from "./projection.ts";
import { RoomModel } from "./room-model.ts";
import { Materials } from "./shaders.ts";

/** The colours of a pane's surfaces, and of its seats if they are to be seen. */
export interface PanePaint {
  surfaces: string[];
  seats?: string[];
}

/** One design's picture: the model on a canvas, under an overlay of markers. */
export class Pane {
  readonly overlay = element("div", { class: "overlay" });
  readonly root = element("div", { class: "pane" });
  readonly projection = new Projection();
  private model?: RoomModel;
  private cut?: Cut;
  private readonly renderer?: WebGLRenderer;
  private readonly materials = new Materials();
  private paintKey = "";
  private drawnKey = "";
  private readonly floorHeights = new Map<string, number | undefined>();

  constructor() {
    const canvas = element("canvas");
    const context = canvas.getContext("webgl2", { antialias: true });
    if (context) this.renderer = new WebGLRenderer({ canvas, context });
    canvas.addEventListener("webglcontextrestored", () => {
      this.drawnKey = "";
    });
    const lack = "This browser has no WebGL, so the room cannot be drawn. Everything else works.";
    this.root.append(context ? canvas : element("p", { class: "notice" }, lack), this.overlay);
  }

  show(
    { mesh, meshKey, seatMap, revision }: Pick<Shown, "mesh" | "meshKey" | "seatMap" | "revision">,
    paint: PanePaint,
  ): void {
    if (this.model?.mesh !== mesh) {
      this.model?.release();
      this.model = mesh && new RoomModel(mesh, this.materials);
      this.floorHeights.clear();
      this.paintKey = "";
    }
    const paintKey = JSON.stringify([meshKey, paint, paint.seats && revision]);
    if (paintKey === this.paintKey) return;
    this.paintKey = paintKey;
    this.model?.paintSurfaces(paint.surfaces);
    this.model?.paintSeats(paint.seats && seatMap, paint.seats ?? []);
  }

  /** Draws only what has changed, because without a graphics card a frame is costly. */
  draw({ results }: { results: Outline }, leader: OrthographicCamera, size: Size, heightShare: number): void {
    const { min, max } = results.room.bounds;
    this.projection.follow(leader, scale(add(min, max), 0.5), size);
    const { camera, gaze } = this.projection;
    const cut = cutFor(gaze, heightShare, results);
    this.cut = cut;
    const key = JSON.stringify([camera.matrixWorld, camera.projectionMatrix, size, cut, this.paintKey]);
    if (key === this.drawnKey || !this.renderer) return;
    this.drawnKey = key;
    this.renderer.setDrawingBufferSize(size.width, size.height, Math.min(2, window.devicePixelRatio));
    this.renderer.setClearAlpha(0);
    this.materials.setCut(cut, this.model?.position.toArray() ?? [0, 0, 0]);
    if (this.model) this.renderer.render(this.model, camera);
    else this.renderer.clear();
  }

  rayUnder({ clientX, clientY }: MouseEvent): Raycaster {
    const { left, top } = this.root.getBoundingClientRect();
    return this.projection.rayThrough([clientX - left, clientY - top]);
  }

  /** The first surface under the pointer, of those that are drawn. */
  hitUnder(event: MouseEvent): { surface: string; point: Vector3 } | undefined {
    const { cut } = this;
    return cut && this.model?.hitsAlong(this.rayUnder(event)).find(({ point }) => !isCutAway(cut, point));
  }

  /** Where a ray in the room ends, if it passes through the surface `ignored`. */
  hitAlong(origin: Vector3, direction: Vector3, ignored?: string): Vector3 | undefined {
    const raycaster = new Raycaster(new Point(...origin), new Point(...direction));
    return this.model?.hitsAlong(raycaster).find(({ surface }) => surface !== ignored)?.point;
  }

  /** The height of what lies under a point. */
  floorUnder(position: Vector3): number | undefined {
    const key = String(position);
    if (!this.floorHeights.has(key)) {
      this.floorHeights.set(
        key,
        this.model?.floorHeightsAt(position).find((height) => height <= position[2]),
      );
    }
    return this.floorHeights.get(key);
  }

  /** Where a point comes to if it slides over to `x` and `y` and keeps its height above the floor, as up a rake. */
  slide(from: Vector3, [x, y]: Vector3): Vector3 {
    const floor = this.floorUnder(from);
    if (floor === undefined) return [x, y, from[2]];
    const heights = this.model?.floorHeightsAt([x, y, from[2]]) ?? [];
    const [nearest = floor] = heights.sort((a, b) => Math.abs(a - floor) - Math.abs(b - floor));
    return [x, y, from[2] + nearest - floor];
  }
}
