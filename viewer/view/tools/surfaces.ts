import { BAND_CENTRES_HZ } from "../../../acoustics/bands.ts";
import { counted, withCommas } from "../../../base/wording.ts";
import type { SurfaceSummary } from "../../../pipeline/formats/room-summary.ts";
import type { ByBand } from "../../../pipeline/formats/values.ts";
import { spelledOut } from "../../../scene/materials/edit-materials.ts";
import type { MaterialDescription } from "../../../scene/materials/types.ts";
import { button, note } from "../../shared/controls.ts";
import { type Content, element } from "../../shared/dom.ts";
import { describeFinish, describePart } from "../../shared/finish-words.ts";
import { formatBand, formatNumber } from "../../shared/format.ts";
import { absorptionCurve } from "../../shared/plots/absorption-curve.ts";
import { swatch } from "../../shared/plots/legend.ts";
import { surfacePaint } from "../paint.ts";
import { block, designHeading, table } from "../panels/parts.ts";
import { type Editor, isEditor, type View } from "../view.ts";
import { finishChooser } from "./finishes.ts";

export function surfacesTool(view: View): Content {
  const surface = view.shown[0].results.room.surfaces.find(({ name }) => name === view.choices.surface);
  return surface ? oneSurface(surface, view) : allSurfaces(view);
}

function entryOf({ key, material }: SurfaceSummary, { shown: [{ specification }] }: View): MaterialDescription {
  return spelledOut(specification?.[key] ?? { material });
}

function formatArea(area: number): string {
  return `${formatNumber(area, area < 10 ? 1 : 0)} m²`;
}

function allSurfaces(view: View): Content {
  const [{ results }] = view.shown;
  const { surfaces, volume, area, leakFraction } = results.room;
  const { colourOf } = surfacePaint(view);
  const whole = (amount: number): string => withCommas(Math.round(amount));
  const rows = surfaces
    .toSorted((a, b) => b.area - a.area)
    .map((surface) => {
      const isNew = view.state.editing?.newSurfaces.includes(surface.name);
      const title = [
        swatch(colourOf(surface)),
        element(
          "span",
          {},
          element("b", {}, surface.name),
          " ",
          surface.guess && element("span", { class: "chip guess" }, isNew ? "new, a guess" : "a guess"),
          element("span", { class: "muted line" }, describeFinish(entryOf(surface, view))),
        ),
        absorptionCurve(BAND_CENTRES_HZ.map((centreHz) => surface.absorption[centreHz])),
        element("span", { class: "number muted" }, formatArea(surface.area)),
      ];
      return element(
        "li",
        {},
        button(title, () => view.choose({ surface: surface.name })),
      );
    });
  return [
    block(
      !isEditor(view) && designHeading(view.shown[0], view),
      note(
        volume !== null && `${whole(volume)} m³ within `,
        `${whole(area)} m² of surface. `,
        leakFraction >= 0.0005 &&
          !results.scene.model.open &&
          `${formatNumber(100 * leakFraction, 1)} % of the rays leave the model. `,
        isEditor(view) && "Pick a surface, here or in the room, to change it.",
      ),
      element("div", {}, isEditor(view) && guessNotice(surfaces, view)),
      element("ul", { class: "surfaces" }, rows),
    ),
    isEditor(view) && switchedOff(view),
  ];
}

function guessNotice(surfaces: readonly SurfaceSummary[], { command }: Editor): Content {
  const guessed = surfaces.filter(({ guess }) => guess).map(({ name }) => name);
  return (
    guessed.length > 0 &&
    element(
      "p",
      { class: "notice spread" },
      `${counted(guessed.length, "material is a guess from its surface's name", "materials are guesses from their surfaces' names")}.`,
      button("Confirm all", () => command({ kind: "material", surface: guessed, change: { guess: false } })),
    )
  );
}

function ignoredIn({ scene: { model } }: Editor): string[] {
  return (typeof model === "string" ? undefined : model.ignore) ?? [];
}

function switchTo(editor: Editor, name: string, isOn: boolean): Promise<boolean> {
  const others = ignoredIn(editor).filter((each) => each !== name);
  const ignored = isOn ? others : [...others, name];
  const change = { at: ["model", "ignore"], value: ignored.length > 0 ? ignored : null };
  return editor.edit(`Switch ${name} ${isOn ? "on" : "off"}`, change);
}

function switchedOff(editor: Editor): Content {
  const rows = ignoredIn(editor).map((name) =>
    element(
      "div",
      { class: "spread" },
      element("b", {}, name),
      button("Switch on", () => switchTo(editor, name, true), { "aria-label": `Switch on ${name}` }),
    ),
  );
  return rows.length > 0 && block("Switched off", rows);
}

function oneSurface(surface: SurfaceSummary, view: View): Content {
  const { name, area, absorption, scattering } = surface;
  const entry = entryOf(surface, view);
  const row = (label: string, values: ByBand): string[] => [
    label,
    ...BAND_CENTRES_HZ.map((centreHz) => formatNumber(values[centreHz], 2)),
  ];
  const back = (): void => view.choose({ surface: undefined });
  const switchOff = async (editor: Editor): Promise<unknown> => (await switchTo(editor, name, false)) && back();
  const isPanel = view.scene?.panels?.some((panel) => panel.name === name);
  return [
    block(
      undefined,
      element(
        "div",
        { class: "spread" },
        button("‹ All surfaces", back, { class: "link" }),
        isEditor(view) &&
          !isPanel &&
          button("Switch off", () => switchOff(view), { title: "Leave it out of the room" }),
      ),
      element("h3", { class: "subject" }, name, element("span", { class: "muted" }, formatArea(area))),
      element("div", { class: "stack" }, presentFinish(surface, entry, view)),
      element(
        "div",
        { class: "coefficients" },
        table(
          ["Hz", ...BAND_CENTRES_HZ.map(formatBand)],
          [row("Absorption", absorption), row("Scattering", scattering)],
        ),
      ),
    ),
    isEditor(view) && finishChooser(surface, entry, view),
  ];
}

function presentFinish(
  { name: surface, guess, area }: SurfaceSummary,
  entry: MaterialDescription,
  view: View,
): Content {
  const { command } = view;
  const confirm = (): unknown => command({ kind: "material", surface, change: { guess: false } });
  const guessed = entry.mix?.find((part) => part.guess) ?? entry;
  const doubt = `${describeFinish(guessed)} is a guess from its name.`;
  const parts = (isEditor(view) ? entry.mix : undefined)?.map((part, withoutPart) =>
    element(
      "div",
      { class: "spread" },
      `${describePart(part)} (${formatArea(part.share * area)})`,
      button("Take out", () => command({ kind: "material", surface, change: { withoutPart } }), {
        class: "link",
        "aria-label": `Take out ${describeFinish(part)}`,
      }),
    ),
  );
  return [
    parts ?? (!(guess && guessed === entry) && element("p", {}, describeFinish(entry))),
    guess && element("p", { class: "notice spread" }, doubt, isEditor(view) && button("Confirm", confirm)),
  ];
}
