// The ways to change a surface: the library, a datasheet, a build-up of layers, and its relief.

import { BAND_CENTRES_HZ, type BandValues } from "../../../acoustics/bands.ts";
import { roundTo } from "../../../base/round.ts";
import type { SurfaceSummary } from "../../../pipeline/formats/room-summary.ts";
import { parseDatasheetRow } from "../../../scene/materials/datasheet.ts";
import type { Finish } from "../../../scene/materials/edit-materials.ts";
import { correctSpelling, listMaterials, searchMaterials } from "../../../scene/materials/library.ts";
import { resolveEntry, resolveLibrary } from "../../../scene/materials/resolve-entry.ts";
import type { MaterialDescription } from "../../../scene/materials/types.ts";
import { button, captioned, note, segments } from "../../shared/controls.ts";
import { type Content, element } from "../../shared/dom.ts";
import { type BandTable, bandFields, fieldRow, numberField, textField } from "../../shared/fields.ts";
import { absorptionCurve, absorptionPlot } from "../../shared/plots/absorption-curve.ts";
import { block, plotSize } from "../panels/parts.ts";
import type { Editor } from "../view.ts";
import { FIRST_LAYERS, layerFields } from "./layers.ts";
import { draftOf } from "./parts.ts";

const WAYS = { Library: libraryWay, Datasheet: datasheetWay, Layers: layersWay, Relief: reliefWay };

interface Choosing {
  editor: Editor;
  surface: SurfaceSummary;
  entry: MaterialDescription;
  /** With a name, the finish is kept in the project's library. */
  use(finish: Finish, saveAs?: string): unknown;
}

export function finishChooser(surface: SurfaceSummary, entry: MaterialDescription, editor: Editor): HTMLElement {
  const [way, setWay] = draftOf<keyof typeof WAYS>(editor, "way to a finish", "Library");
  const [percent, setPercent] = draftOf(editor, `share of ${surface.name}`, 100);
  const use: Choosing["use"] = async (finish, saveAs) => {
    const change = { ...finish, share: percent / 100 };
    if (await editor.command({ kind: "material", surface: surface.name, change, saveAs })) setPercent();
  };
  const options = (Object.keys(WAYS) as (keyof typeof WAYS)[]).map((value) => ({ value, label: value }));
  return block(
    undefined,
    element(
      "div",
      { class: "fields with-button" },
      segments({ label: "Take a finish from", options, value: way, choose: setWay }),
      way !== "Relief" &&
        numberField({
          label: "Share to cover (%)",
          caption: "Cover (%)",
          value: percent,
          min: 0.1,
          max: 100,
          set: setPercent,
        }),
    ),
    options.map(({ value }) =>
      element(
        "div",
        { class: "stack", hidden: value !== way },
        value === way && WAYS[way]({ editor, surface, entry, use }),
      ),
    ),
  );
}

function ownMaterials({ scene: { library } }: Editor): { name: string; description: string; absorption: BandValues }[] {
  if (typeof library !== "object") return [];
  return resolveLibrary(library, "The library").map((own) => ({ ...own, description: "This project's own" }));
}

function libraryWay({ editor, entry, use }: Choosing): Content {
  const [query, setQuery] = draftOf(editor, "library search", "");
  const exact = query.trim() === "" ? listMaterials() : searchMaterials(query);
  const found = [
    ...ownMaterials(editor).filter(({ name }) => name.toLowerCase().includes(query.trim().toLowerCase())),
    ...(exact.length > 0 ? exact : searchMaterials(correctSpelling(query))),
  ];
  const rows = found.map(({ name, description, absorption }) => {
    const title = element(
      "span",
      {},
      element("b", {}, name),
      " ",
      element("span", { class: "muted line" }, description),
    );
    const isUsed = name === entry.material && entry.absorption === undefined;
    return element(
      "li",
      {},
      button([title, absorptionCurve(absorption)], () => use({ material: name }), { "aria-pressed": String(isUsed) }),
    );
  });
  const input = ({ target }: Event): void => setQuery((target as HTMLInputElement).value);
  const search = {
    type: "text",
    "aria-label": "Search the library",
    placeholder: "Search: carpet, brick, perforated…",
  };
  return [
    element("input", { ...search, value: query, on: { input } }),
    element(
      "p",
      { class: "muted small", role: "status" },
      found.length > 0
        ? `${found.length} found. Curves run from 63 Hz to 8 kHz; higher absorbs more.`
        : "Nothing has those words. Try one word, or a datasheet.",
    ),
    element("ul", { class: "surfaces library" }, rows),
  ];
}

function datasheetWay(choosing: Choosing): Content {
  const { editor, surface } = choosing;
  const first = { text: "", remarks: [] as string[], absorption: {} as BandTable };
  const [sheet, setSheet] = draftOf(editor, `datasheet of ${surface.name}`, first);
  const input = ({ target }: Event): void => {
    const text = (target as HTMLTextAreaElement).value;
    try {
      const { absorption, notes } = parseDatasheetRow(text);
      setSheet({ text, absorption, remarks: notes });
    } catch (error) {
      setSheet({ text, absorption: {}, remarks: text.trim() === "" ? [] : [(error as Error).message] });
    }
  };
  const label = "Paste a datasheet's row";
  const placeholder = "0.20  0.65  0.95  1.00  0.95  0.90";
  const isFilled = Object.keys(sheet.absorption).length > 0;
  return [
    captioned(label, element("textarea", { "aria-label": label, rows: 2, placeholder, on: { input } }, sheet.text)),
    element(
      "p",
      { class: "muted small", role: "status" },
      sheet.remarks.join(" ") || "Or type the figures. Empty bands are filled in from their neighbours.",
    ),
    bandFields("Absorption", sheet.absorption, (absorption) => setSheet({ ...first, absorption }), {
      min: 0,
      max: 1.99,
    }),
    preview(choosing, isFilled ? { absorption: sheet.absorption } : undefined),
  ];
}

function layersWay(choosing: Choosing): Content {
  const { editor, surface, entry } = choosing;
  const [layers, setLayers] = draftOf(editor, `layers of ${surface.name}`, entry.layers ?? FIRST_LAYERS);
  return [
    note("From the room inwards, on a solid wall or slab."),
    layerFields(layers, setLayers),
    preview(choosing, layers.length > 0 ? { layers } : undefined),
  ];
}

function reliefWay({ surface: { name: surface }, entry, editor: { command } }: Choosing): Content {
  const setRelief = (reliefMetres: number | null): unknown =>
    command({ kind: "material", surface, change: { reliefMetres } });
  const setScattering = (scattering: number | null): unknown =>
    command({ kind: "material", surface, change: { scattering } });
  const fields = fieldRow(
    numberField({
      label: "Relief that is not drawn (mm)",
      placeholder: "the material's own",
      value: entry.reliefMetres && roundTo(1000 * entry.reliefMetres, 2),
      min: 0,
      max: 5000,
      set: (millimetres) => setRelief(millimetres / 1000),
      clear: () => setRelief(null),
    }),
    numberField({
      label: "Or scattering, 0 to 1",
      placeholder: typeof entry.scattering === "object" ? "by band" : "from the relief",
      value: typeof entry.scattering === "number" ? entry.scattering : undefined,
      min: 0,
      max: 1,
      set: setScattering,
      clear: () => setScattering(null),
    }),
  );
  return [
    fields,
    note(
      "Ribs, coffers and fittings that the model leaves out scatter the sound. Give their depth, and the scattering follows.",
    ),
  ];
}

/** The curve of a finish that is being made up, and the button that takes it. */
function preview({ editor, surface, use }: Choosing, finish: Finish | undefined): Content {
  const [name, setName] = draftOf(editor, `name for ${surface.name}`, "");
  const { absorption, refusal } = tried(finish);
  const present = BAND_CENTRES_HZ.map((centreHz) => surface.absorption[centreHz]);
  // The name may have been typed since the page was drawn.
  const take = (): unknown => finish && use(finish, draftOf(editor, `name for ${surface.name}`, "")[0] || undefined);
  return [
    element(
      "div",
      { class: "fields with-button" },
      textField({
        label: "Product name",
        placeholder: "to keep it in the project's library",
        value: name,
        set: setName,
      }),
      button("Use it", take, { class: "primary", disabled: !absorption }),
    ),
    element(
      "div",
      {},
      absorption && absorptionPlot(plotSize(150), absorption, present),
      refusal && element("p", { class: "notice" }, refusal),
    ),
  ];
}

function tried(finish: Finish | undefined): { absorption?: BandValues; refusal?: string } {
  try {
    return finish ? resolveEntry(finish, "This finish") : {};
  } catch (error) {
    return { refusal: (error as Error).message };
  }
}
