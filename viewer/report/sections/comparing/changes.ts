import { BAND_CENTRES_HZ } from "../../../../acoustics/bands.ts";
import type { Results } from "../../../../pipeline/formats/results.ts";
import type { ByBand } from "../../../../pipeline/formats/values.ts";
import type { Report } from "../../../../workflows/report/types.ts";
import { formatNumber } from "../../../shared/format.ts";
import { badge, muted, note, rowHeading, type Section, table, textCell, textHeading, theRest } from "../../parts.ts";

const MAX_ROWS = 16;

/** A setting as it is shown, and in full, since rounding may hide a change. */
type Setting = [key: string, { shown: string; exact: string }];

/** What the designs do not have in common. Different buildings have nothing, and so get no such list. */
export function changes({ detailed }: Report): Section {
  const title = "What differs";
  const settings = detailed.map(({ results }) => new Map(settingsOf(results)));
  const keys = [...new Set(settings.flatMap((each) => [...each.keys()]))];
  const changed = keys.filter((key) => settings.some((each) => each.get(key)?.exact !== settings[0].get(key)?.exact));
  const isOneModel = detailed.every(
    ({ results }) => results.traceInputs.model === detailed[0].results.traceInputs.model,
  );
  if (changed.length === 0) return { title, content: note("The scenes and their files are the same.") };
  if (changed.length > MAX_ROWS && !isOneModel) return { title, content: undefined };
  const rows = changed.slice(0, MAX_ROWS).map((key) => [
    rowHeading(key),
    settings.map((each, index) => {
      const isSame = index > 0 && each.get(key)?.exact === settings[0].get(key)?.exact;
      return textCell(isSame ? muted("as A") : (each.get(key)?.shown ?? "–"));
    }),
  ]);
  const letters = detailed.map((_, index) => textHeading(badge(index)));
  const content = [
    table([textHeading("Setting"), letters], rows),
    note(
      changed.some((key) => key.startsWith("Surface")) && "α is absorption and s scattering, both at 500 to 1000 Hz. ",
      theRest(changed.length, MAX_ROWS, "the settings at the end"),
    ),
  ];
  return { title, content };
}

function settingsOf({ scene, room, inputs }: Results): Setting[] {
  const { name: _name, description: _description, $schema: _schema, materials: _materials, ...rest } = scene;
  const middle = (byBand: ByBand): string => formatNumber((byBand[500] + byBand[1000]) / 2, 2);
  const surfaces = room.surfaces.map(({ name, material, absorption, scattering }): Setting => {
    const shown = `${material ? `${material}: ` : ""}α ${middle(absorption)}, s ${middle(scattering)}`;
    const exact = String(BAND_CENTRES_HZ.map((centreHz) => [absorption[centreHz], scattering[centreHz]]));
    return [`Surface ${name}`, { shown, exact }];
  });
  const withHash = ([key, { shown }]: Setting): Setting => {
    const hash = Object.hasOwn(inputs, shown) ? inputs[shown] : undefined;
    return [
      key,
      hash ? { shown: `${shown.split(/[/\\]/).at(-1)} (${hash.slice(0, 7)})`, exact: hash } : { shown, exact: shown },
    ];
  };
  return [...surfaces, ...leavesOf(rest, []).map(withHash)];
}

/** Every plain value of a scene by its path, in which a source or receiver goes by its name. */
function leavesOf(value: unknown, path: readonly string[]): Setting[] {
  if (Array.isArray(value) && value.length > 0 && value.every((item) => item?.name)) {
    return value.flatMap(({ name, ...item }) => leavesOf(item, [...path, name]));
  }
  if (typeof value === "object" && value !== null && !Array.isArray(value)) {
    return Object.entries(value).flatMap(([key, item]) => leavesOf(item, [...path, key]));
  }
  const rounded = (_: string, item: unknown): unknown => (typeof item === "number" ? Number(item.toFixed(4)) : item);
  const shown = typeof value === "string" ? value : JSON.stringify(value, rounded).replaceAll(",", ", ");
  return [[path.join("."), { shown, exact: shown }]];
}
