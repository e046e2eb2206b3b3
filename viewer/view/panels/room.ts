import { BAND_CENTRES_HZ } from "../../../acoustics/bands.ts";
import type { Vector3 } from "../../../base/vector.ts";
import { withCommas } from "../../../base/wording.ts";
import type { SurfaceSummary } from "../../../pipeline/formats/room-summary.ts";
import type { ByBand } from "../../../pipeline/formats/values.ts";
import type { MaterialEdit, MoveEdit } from "../../../workflows/design/view/types.ts";
import { button, captioned, note, numberBox, picker } from "../../shared/controls.ts";
import { type Content, element } from "../../shared/dom.ts";
import { formatBand, formatNumber } from "../../shared/format.ts";
import { swatch } from "../../shared/plots/legend.ts";
import { surfacePaint } from "../paint.ts";
import type { View } from "../view.ts";
import { block } from "./parts.ts";

export function roomTab(view: View): Content {
  const [{ results, kind }] = view.shown;
  const { surfaces, volume, area, leakFraction } = results.room;
  const colourOf = surfacePaint(view).colourOf;
  const whole = (amount: number): string => withCommas(Math.round(amount));
  const rows = surfaces
    .toSorted((a, b) => b.area - a.area)
    .map((surface) => surfaceRow(surface, colourOf(surface), view));
  return [
    block(
      undefined,
      note(
        volume !== null && `${whole(volume)} m³ within `,
        `${whole(area)} m² of surface. `,
        leakFraction >= 0.0005 &&
          !results.scene.model.open &&
          `${formatNumber(100 * leakFraction, 1)} % of the rays leave the model. `,
        kind === "scene" && "Pick a surface, here or in the room, to change its material.",
      ),
      element("ul", { class: "surfaces" }, rows),
    ),
    block("Positions", positions(view)),
  ];
}

function surfaceRow(surface: SurfaceSummary, colour: string, view: View): HTMLElement {
  const isOpen = surface.name === view.choices.surface;
  const title = [
    swatch(colour),
    element("b", {}, surface.name),
    element("span", { class: "muted" }, surface.material ?? "own figures", surface.guess && " (a guess)"),
    element("span", { class: "number muted" }, `${formatNumber(surface.area, surface.area < 10 ? 1 : 0)} m²`),
  ];
  const toggle = (): void => view.choose({ surface: isOpen ? undefined : surface.name });
  return element(
    "li",
    {},
    button(title, toggle, { "aria-expanded": String(isOpen) }),
    isOpen &&
      element(
        "div",
        { class: "stack" },
        view.shown[0].kind === "scene" && materialEditor(surface, view),
        coefficients(surface),
      ),
  );
}

function coefficients({ absorption, scattering }: SurfaceSummary): HTMLElement {
  const row = (label: string, values: ByBand): HTMLElement =>
    element(
      "tr",
      {},
      element("th", { scope: "row" }, label),
      BAND_CENTRES_HZ.map((centreHz) => element("td", { class: "number" }, formatNumber(values[centreHz], 2))),
    );
  const bands = BAND_CENTRES_HZ.map((centreHz) => element("th", { class: "number" }, formatBand(centreHz)));
  return element(
    "table",
    { class: "coefficients" },
    element("thead", {}, element("tr", {}, element("th", {}, "Hz"), bands)),
    element("tbody", {}, row("Absorption", absorption), row("Scattering", scattering)),
  );
}

function materialEditor(surface: SurfaceSummary, { library, command }: View): Content {
  const edit = (change: MaterialEdit["change"]): void =>
    void command({ kind: "material", surface: surface.name, change });
  const options = library.map(({ name, group, description, absorption }) => {
    return { value: name, group, hint: description, label: `${name} (α ${formatNumber(absorption[4], 2)})` };
  });
  const coefficient = (label: string, values: ByBand, set: (value: number) => void): HTMLElement =>
    captioned(
      `Set ${label.toLowerCase()} in all bands`,
      numberBox({ label, value: Number(values[1000].toFixed(3)), min: 0, max: 1, step: "any", set }),
    );
  return [
    picker<string | undefined>({
      label: "Material",
      options: surface.material ? options : [{ value: undefined, label: "Choose from the library…" }, ...options],
      value: surface.material,
      choose: (material) => material && edit({ material }),
    }),
    element(
      "div",
      { class: "pair" },
      coefficient("Absorption", surface.absorption, (absorption) => edit({ absorption })),
      coefficient("Scattering", surface.scattering, (scattering) => edit({ scattering })),
    ),
  ];
}

function positions({ shown: [{ kind, source, receiver, pair }], command }: View): Content {
  const row = (list: MoveEdit["kind"], { name, position }: { name: string; position: Vector3 }): HTMLElement => {
    const cells = position.map((metres, axis) => {
      const moveTo = (value: number): void =>
        void command({ kind: list, name, position: position.with(axis, value) as readonly number[] as Vector3 });
      const box = numberBox({ label: `${"xyz"[axis]} of ${name}`, value: metres, step: "any", set: moveTo });
      return element("td", { class: "number" }, kind === "scene" ? box : formatNumber(metres, 2));
    });
    return element("tr", {}, element("th", { scope: "row" }, name), cells);
  };
  const axes = ["x", "y", "z"].map((axis) => element("th", { class: "number" }, `${axis} (m)`));
  return [
    element(
      "table",
      { class: "positions" },
      element("thead", {}, element("tr", {}, element("td"), axes)),
      element("tbody", {}, row("sources", source), receiver && row("receivers", receiver)),
    ),
    note(
      pair && `${formatNumber(pair.distanceMetres, 1)} m apart${pair.lineOfSight ? "" : ", with no line of sight"}. `,
      kind === "scene" && "You can also drag a marker in the room.",
    ),
  ];
}
