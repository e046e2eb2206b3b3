import { BAND_CENTRES_HZ } from "../../../../acoustics/bands.ts";
import { fileNameOf } from "../../../../base/file-names.ts";
import { roundTo } from "../../../../base/round.ts";
import { mean } from "../../../../base/statistics.ts";
import { capitalised } from "../../../../base/wording.ts";
import type { Results } from "../../../../pipeline/formats/results.ts";
import type { ByBand } from "../../../../pipeline/formats/values.ts";
import type { Report } from "../../../../workflows/report/types.ts";
import { formatNumber } from "../../../shared/format.ts";
import { areVariants } from "../../drawing/paint.ts";
import { badge, muted, note, rowHeading, type Section, table, textCell, textHeading, theRest } from "../../parts.ts";
import { finishOf } from "../../wording/finishes.ts";
import { pathInWords, valueInWords } from "../../wording/settings.ts";

const MAX_ROWS = 16;

/** A setting as it is shown, and in full, since rounding may hide a change. */
type Setting = [key: string, { shown: string; exact: string }];

/** What the designs do not have in common. Different buildings have nothing, and so get no such list. */
export function changes(report: Report): Section {
  const { detailed } = report;
  const title = "What differs";
  if (detailed.length === 1) return { title, content: undefined };
  const settings = detailed.map(({ results }) => new Map(settingsOf(results)));
  const keys = [...new Set(settings.flatMap((each) => [...each.keys()]))];
  const changed = keys.filter((key) => settings.some((each) => each.get(key)?.exact !== settings[0].get(key)?.exact));
  if (changed.length === 0) return { title, content: note("The designs and their files are the same.") };
  if (changed.length > MAX_ROWS && !areVariants(report)) return { title, content: undefined };
  const rows = changed.slice(0, MAX_ROWS).map((key) => [
    rowHeading(capitalised(key)),
    settings.map((each, index) => {
      const isSame = index > 0 && each.get(key)?.exact === settings[0].get(key)?.exact;
      return textCell(isSame ? muted("as A") : (each.get(key)?.shown ?? "none"));
    }),
  ]);
  const letters = detailed.map((_, index) => textHeading(badge(index)));
  const content = [
    table([textHeading("Item"), letters], rows),
    note(
      changed.some((key) => key.startsWith("Surface")) &&
        "The shares of sound that a surface absorbs and scatters are those at 500 to 1000 Hz. ",
      theRest(changed.length, MAX_ROWS),
    ),
  ];
  return { title, content };
}

/** Keys that only label a design, and those that show in its surfaces. */
const UNLISTED = ["name", "description", "$schema", "report", "options", "materials", "library", "panels"];

function settingsOf(results: Results): Setting[] {
  const { scene, room, inputs } = results;
  const middle = (byBand: ByBand): string => formatNumber((byBand[500] + byBand[1000]) / 2, 2);
  const surfaces = room.surfaces.map((surface): Setting => {
    const { name, area, absorption, scattering } = surface;
    const finish = finishOf(surface, results);
    const what = `${formatNumber(area, area < 10 ? 1 : 0)}\u00a0m²${finish ? ` of ${finish}` : ""}`;
    const shown = `${what}: absorbs ${middle(absorption)}, scatters ${middle(scattering)}`;
    // Only a panel's area counts: what a panel covers has not itself changed.
    const corners = scene.panels?.filter((panel) => panel.name === name);
    const exact = JSON.stringify([
      BAND_CENTRES_HZ.map((centreHz) => [absorption[centreHz], scattering[centreHz]]),
      corners?.length ? area.toFixed(2) : null,
    ]);
    return [`Surface ${name}`, { shown, exact }];
  });
  const panels = (scene.panels ?? []).map(({ name, corners }): Setting => {
    const shown = valueInWords([0, 1, 2].map((axis) => mean(corners.map((corner) => corner[axis]))));
    return [`Centre of ${name} (m)`, { shown, exact: String(corners) }];
  });
  const withHash = ([key, setting]: Setting): Setting => {
    const hash = Object.hasOwn(inputs, setting.shown) ? inputs[setting.shown] : undefined;
    return [key, hash ? { shown: `${fileNameOf(setting.shown)} (${hash.slice(0, 7)})`, exact: hash } : setting];
  };
  const rest = Object.fromEntries(Object.entries(scene).filter(([key]) => !UNLISTED.includes(key)));
  return [...surfaces, ...panels, ...leavesOf(rest, []).map(withHash)];
}

/** Every plain value of a scene by its path, in which a source or receiver goes by its name. A band table is one. */
function leavesOf(value: unknown, path: readonly string[]): Setting[] {
  if (Array.isArray(value) && value.length > 0 && value.every((item) => item?.name)) {
    return value.flatMap(({ name, ...item }) => leavesOf(item, [...path, name]));
  }
  if (
    typeof value === "object" &&
    value !== null &&
    !Array.isArray(value) &&
    !Object.keys(value).every((key) => /^\d+$/.test(key))
  ) {
    return Object.entries(value).flatMap(([key, item]) => leavesOf(item, [...path, key]));
  }
  const exact = JSON.stringify(value, (_, item) => (typeof item === "number" ? roundTo(item, 4) : item));
  return value === undefined ? [] : [[pathInWords(path), { shown: valueInWords(JSON.parse(exact)), exact }]];
}
