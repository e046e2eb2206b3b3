import { distance, subtract, type Vector3 } from "../../base/vector.ts";
import { guessMaterial } from "../../scene/materials/guess-material.ts";
import type { ModelPreview } from "../../workflows/browser/types.ts";
import { SOURCE_COLOUR } from "../shared/colours.ts";
import { element, refresh } from "../shared/dom.ts";
import { type Markup, markup } from "../shared/markup.ts";
import { materialColours } from "../shared/material-colours.ts";
import { RoomCamera } from "../view/stage/camera.ts";
import type { Outline } from "../view/stage/cut.ts";
import { Pane } from "../view/stage/pane.ts";

const PERSON_METRES = 1.75;
/** A figure 100 tall, with its feet at zero. */
const PERSON =
  "M0-100a7 7 0 1 0 0 14a7 7 0 1 0 0-14M-8-84h16q6 0 6 7l1 29h-4l-2-25v27L8 0H2L0-44L-2 0h-6l-1-46v-27l-2 25h-4l1-29q0-7 6-7";
/** However large the model, the person stays this visible. */
const LEAST_PERSON_PIXELS = 6;
const CUT_SHARE = 0.88;

/** A model beside a person, for scale. */
export class Picture {
  private readonly surface = element("div", {
    class: "panes",
    tabindex: 0,
    role: "group",
    "aria-label": "The model in 3D, beside a person. The arrow keys turn it, and plus and minus zoom.",
  });
  private readonly pane = new Pane();
  private readonly camera = new RoomCamera(this.surface, () => this.redraw());
  private shown?: { preview: ModelPreview; results: Outline; feet: Vector3; heightShare: number };
  private showCount = 0;
  private frameRequest?: number;

  constructor(root: HTMLElement) {
    this.surface.append(this.pane.root);
    root.append(this.surface);
    new ResizeObserver(() => this.redraw()).observe(this.surface);
  }

  show(preview: ModelPreview): void {
    if (preview === this.shown?.preview) return;
    const { mesh, airPoint, bounds, volumeCubicMetres } = preview;
    const finishes = mesh.surfaceNames.map((key) => ({ key, material: guessMaterial(key), area: 0 }));
    const colours = materialColours(finishes);
    const surfaces = finishes.map(({ material }) => colours.get(material) ?? "#ffffff");
    this.pane.show({ mesh, meshKey: String(++this.showCount), revision: "" }, { surfaces });
    const { min, max } = bounds;
    const fitsInside = max[2] - min[2] > PERSON_METRES;
    const feet: Vector3 = fitsInside
      ? [airPoint[0], airPoint[1], this.pane.floorUnder(airPoint) ?? min[2]]
      : [max[0] + 0.4, max[1], min[2]];
    const top: Vector3 = [Math.max(max[0], feet[0]), max[1], Math.max(max[2], feet[2] + PERSON_METRES)];
    const open = volumeCubicMetres === null;
    const results = {
      room: { bounds: { min, max: top } },
      sources: [{ position: feet }],
      receivers: [],
      scene: { model: { open } },
    };
    this.shown = { preview, results, feet, heightShare: open ? 1 : CUT_SHARE };
    this.camera.frame(subtract(top, min), "3D");
    this.redraw();
  }

  private redraw(): void {
    this.frameRequest ??= requestAnimationFrame(() => {
      this.frameRequest = undefined;
      const { shown, pane, camera } = this;
      const size = { width: pane.root.clientWidth, height: pane.root.clientHeight };
      if (!shown || size.width === 0) return;
      camera.resize(size);
      pane.draw(shown, camera.camera, size, shown.heightShare);
      refresh(pane.overlay, markup("svg", { "aria-hidden": "true" }, this.person(shown.feet)));
    });
  }

  private person(feet: Vector3): Markup[] {
    const [x, y] = this.pane.projection.pixelOf(feet);
    const [headX, headY] = this.pane.projection.pixelOf([feet[0], feet[1], feet[2] + PERSON_METRES]);
    const pixels = Math.max(LEAST_PERSON_PIXELS, distance([x, y, 0], [headX, headY, 0]));
    return [
      markup("ellipse", { cx: x, cy: y, rx: 0.17 * pixels, ry: 0.06 * pixels, opacity: 0.18 }),
      markup("path", {
        class: "person",
        d: PERSON,
        fill: SOURCE_COLOUR,
        transform: `translate(${x} ${y}) scale(${pixels / 100})`,
      }),
      markup("text", { x: x + 0.16 * pixels + 5, y: y - 0.85 * pixels }, `${PERSON_METRES} m`),
    ];
  }
}
