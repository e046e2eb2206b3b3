import type { Raycaster } from "three";
import { advance, subtract, type Vector3 } from "../../../base/vector.ts";
import { UP } from "../../../render/layouts/listener-frame.ts";
import { mixColours, SOURCE_COLOUR } from "../../shared/colours.ts";
import { button, segments, slider } from "../../shared/controls.ts";
import { type Content, element, refresh } from "../../shared/dom.ts";
import { formatNumber } from "../../shared/format.ts";
import { PLAIN_COLOUR } from "../../shared/material-colours.ts";
import { colourBar, colourFor } from "../../shared/plots/legend.ts";
import { NO_VALUE_COLOUR } from "../../shared/plots/seat-plot.ts";
import { addMarker, listenAt, USUAL_HEIGHT_METRES } from "../adding.ts";
import { badge } from "../header.ts";
import { mappedDesigns } from "../mapped-designs.ts";
import { surfacePaint } from "../paint.ts";
import { movedTo } from "../rectangle.ts";
import { isEditor, type Shown, stagedDesigns, type View } from "../view.ts";
import { RoomCamera, VIEWPOINTS, type Viewpoint } from "./camera.ts";
import { type Bounds, heightAt, shareUnderCeiling } from "./cut.ts";
import { CLICK_PIXELS, type Handle, Mover } from "./mover.ts";
import { overlay } from "./overlay.ts";
import { Pane, type PanePaint } from "./pane.ts";

/** The room in 3D, or two rooms side by side under one camera, with the tools that go with them. */
export class Stage {
  private readonly surface = element("div", {
    class: "panes",
    tabindex: 0,
    role: "group",
    "aria-label": "The room in 3D. The arrow keys turn it, and plus and minus zoom.",
  });
  private readonly tools = element("div", { class: "stage-tools" });
  private readonly camera = new RoomCamera(this.surface, () => this.redraw());
  private readonly mover = new Mover(
    () => this.redraw(),
    async (handle) => this.view && move(handle, this.view),
  );
  private readonly panes: Pane[] = [];
  private view?: View;
  private designs: Shown[] = [];
  /** Along each axis, the most that any of the rooms measures. */
  private sizeMetres: Vector3 = [0, 0, 0];
  private viewpoint: Viewpoint = "3D";
  /** Each room is cut at this share of its own height. */
  private heightShare = 1;
  private frameRequest?: number;

  constructor(root: HTMLElement) {
    root.append(this.surface, this.tools);
    new ResizeObserver(() => this.redraw()).observe(this.surface);
    this.surface.addEventListener("pointerdown", (press) => {
      this.surface.addEventListener("pointerup", (release) => this.click(press, release), { once: true });
    });
  }

  show(view: View): void {
    this.view = view;
    this.designs = stagedDesigns(view);
    this.surface.classList.toggle("placing", view.choices.placing !== undefined);
    while (this.panes.length < this.designs.length) {
      const pane = new Pane();
      this.panes.push(pane);
      this.surface.append(pane.root);
    }
    for (const [index, pane] of this.panes.entries()) pane.root.hidden = index >= this.designs.length;
    for (const [index, design] of this.designs.entries()) this.panes[index].show(design, paintOf(design, view));
    const sizeMetres = largestSize(this.designs);
    const isNewRoom = String(sizeMetres) !== String(this.sizeMetres);
    this.sizeMetres = sizeMetres;
    if (isNewRoom) this.lookFrom(this.viewpoint);
    else this.showTools();
  }

  private lookFrom(viewpoint: Viewpoint): void {
    this.viewpoint = viewpoint;
    this.heightShare = viewpoint === "Section" ? 1 : shareUnderCeiling(this.designs[0].results);
    this.camera.frame(this.sizeMetres, viewpoint);
    this.showTools();
  }

  private showTools(): void {
    if (this.view) refresh(this.tools, this.toolsFor(this.view));
    this.redraw();
  }

  private toolsFor(view: View): Content {
    const { choices, choose } = view;
    const options = [
      { value: "material", label: "Material" },
      { value: "absorption", label: "Absorption" },
    ] as const;
    const colourings = segments({
      label: "Colour by",
      options,
      value: choices.colouring,
      choose: (colouring) => choose({ colouring }),
    });
    const viewpoints = (Object.keys(VIEWPOINTS) as Viewpoint[]).map((viewpoint) =>
      button(viewpoint, () => this.lookFrom(viewpoint)),
    );
    const walk =
      view.shown[0].mesh &&
      button("Walk", () => choose({ isWalking: true }), { title: "Walk through the room, and hear it change" });
    const isMapped = showsSeats(view);
    return [
      element("div", {}, !isMapped && colourings),
      element("div", { class: "segments", role: "group", "aria-label": "Viewpoint" }, viewpoints, walk),
      element("div", { class: "key" }, isMapped ? colourBar(mappedDesigns(view).key) : surfacePaint(view).key),
      this.cutSlider(view.shown[0].results.room.bounds),
    ];
  }

  private cutSlider(bounds: Bounds): HTMLElement {
    const { heightShare } = this;
    const set = (share: number): void => {
      this.heightShare = share;
      this.showTools();
    };
    return element(
      "label",
      { class: "muted small unbroken" },
      heightShare < 1 ? `Cut at ${formatNumber(heightAt(heightShare, bounds), 1)} m` : "Cut",
      slider({ label: "Height of the cut", min: 0, max: 1, step: 0.01, value: Math.min(heightShare, 1), set }),
    );
  }

  /** Draws in the next frame, once however often it is asked. */
  private redraw(): void {
    this.frameRequest ??= requestAnimationFrame(() => {
      this.frameRequest = undefined;
      this.draw();
    });
  }

  private draw(): void {
    const { view, camera, mover } = this;
    if (!view) return;
    const size = { width: this.panes[0].root.clientWidth, height: this.panes[0].root.clientHeight };
    camera.resize(size);
    for (const [index, design] of this.designs.entries()) {
      const pane = this.panes[index];
      pane.draw(design, camera.camera, size, this.heightShare);
      const name = this.designs.length > 1 && element("p", { class: "pane-name" }, badge(design), design.label);
      refresh(pane.overlay, overlay({ view, design, pane, projection: pane.projection, mover }), name);
    }
  }

  private click(press: PointerEvent, release: PointerEvent): void {
    const isClick = Math.hypot(release.clientX - press.clientX, release.clientY - press.clientY) <= CLICK_PIXELS;
    const pane = this.panes[this.designs.findIndex(({ isCompared }) => !isCompared)];
    const { view } = this;
    if (!view || !isClick || press.button !== 0 || !pane?.root.contains(press.target as Node)) return;
    const hit = pane.hitUnder(press);
    const { placing } = view.choices;
    if (placing && isEditor(view)) {
      if (hit) void addMarker(view, placing, advance(hit.point, UP, USUAL_HEIGHT_METRES[placing]));
    } else if (showsSeats(view)) {
      const seat = mappedSeatUnder(pane.rayUnder(press), view.shown[0]);
      if (seat) void listenAt(view, seat);
    } else {
      view.choose(hit ? { surface: hit.surface, tab: "room" } : { surface: undefined });
    }
  }
}

function move({ kind, name, position }: Handle, view: View): Promise<boolean> | undefined {
  if (kind !== "panels") return view.command({ kind, name, position });
  const panel = view.scene?.panels?.[Number(name)];
  return (
    panel && view.edit(`Move ${panel.name}`, { at: [kind, name, "corners"], value: movedTo(panel.corners, position) })
  );
}

/** The tile of the seat map that a ray meets first. */
function mappedSeatUnder({ ray }: Raycaster, { seatMap }: Shown): Vector3 | undefined {
  const [origin, direction] = [ray.origin.toArray(), ray.direction.toArray()];
  const hits = (seatMap?.seats ?? []).flatMap(({ position }) => {
    const metres = (position[2] - origin[2]) / direction[2];
    const [x, y] = subtract(advance(origin, direction, metres), position);
    return Math.max(Math.abs(x), Math.abs(y)) <= (seatMap?.spacingMetres ?? 0) / 2 ? [{ position, metres }] : [];
  });
  return hits.sort((a, b) => a.metres - b.metres).at(0)?.position;
}

function largestSize(designs: readonly Shown[]): Vector3 {
  const sizes = designs.map(({ results: { room } }) => subtract(room.bounds.max, room.bounds.min));
  const along = (axis: number): number => Math.max(...sizes.map((size) => size[axis]));
  return [along(0), along(1), along(2)];
}

function showsSeats({ choices, shown }: View): boolean {
  return choices.tab === "seats" && shown[0].seatMap !== undefined;
}

function paintOf(design: Shown, view: View): PanePaint {
  const byName = new Map(design.results.room.surfaces.map((surface) => [surface.name, surface]));
  const surfaces = (design.mesh?.surfaceNames ?? []).map((name) => byName.get(name) ?? design.results.room.surfaces[0]);
  if (showsSeats(view)) {
    const { maps, key } = mappedDesigns(view);
    const values = maps.find((mapped) => mapped.design === design)?.values;
    const seats = values?.map((value) => (value === null ? NO_VALUE_COLOUR : colourFor(key, value)));
    return { surfaces: surfaces.map(() => PLAIN_COLOUR), seats };
  }
  const { colourOf } = surfacePaint(view);
  const picked = view.choices.tab === "room" ? view.choices.surface : undefined;
  const tint = (colour: string, name: string): string =>
    name === picked ? mixColours(colour, SOURCE_COLOUR, 0.45) : colour;
  return { surfaces: surfaces.map((surface) => tint(colourOf(surface), surface.name)) };
}
