import { extname } from "node:path";
import { sum } from "../../base/statistics.ts";
import { counted } from "../../base/wording.ts";
import { sizeOf } from "../../geometry/mesh/measure.ts";
import type { Decision, Model } from "../../geometry/read-model.ts";
import type { Bounds } from "../../geometry/room.ts";
import type { LengthUnit, UpAxis } from "../../geometry/units.ts";
import { estimateVolume } from "../../geometry/volume.ts";
import { loadModel } from "../../pipeline/inputs/load-model.ts";
import { formatPercent } from "../../scene/leak-warnings.ts";
import { formatPoint } from "../../scene/positions.ts";
import type { LeakPlace, Leaks } from "../../tracing/probes/leaks.ts";
import { inspectModel, type ModelFlags } from "../../workflows/setup/inspect-model.ts";
import { formatTable } from "../printing/print.ts";

/** What `auralize check --json` prints, in metres with z up. */
export interface CheckReport {
  version: 1;
  area: number;
  volume: number | null;
  bounds: Bounds;
  /** Area by name. */
  surfaces: Record<string, number>;
  triangleCount: number;
  /** Null for a unit that the file declares and scenes have no name for. */
  units: LengthUnit | null;
  unitsFrom: Decision;
  up: UpAxis;
  upFrom: Decision;
  leakFraction: number;
  leaks: LeakPlace[];
  warnings: string[];
}

/** Checks a model, or a scene and every file that it names. A fault that would stop `render` is thrown. */
export async function checkFile(path: string, { units, up }: ModelFlags = {}): Promise<CheckReport> {
  if (extname(path).toLowerCase() === ".json") return checkSceneFile(path, { units, up });
  const model = await loadModel(path, { units, up });
  const { isEnclosed, airPoint, leaks, warnings } = inspectModel(model);
  return reportOn(model, estimateVolume(model.room, isEnclosed ? [airPoint] : []), leaks, warnings);
}

async function checkSceneFile(path: string, { units, up }: ModelFlags): Promise<CheckReport> {
  const [{ loadScene }, { prepareScene }, { prepareSound }] = await Promise.all([
    import("../../pipeline/inputs/load-scene.ts"),
    import("../../pipeline/inputs/prepare-scene.ts"),
    import("../../pipeline/inputs/prepare-sound.ts"),
  ]);
  const loaded = await loadScene(path);
  const { model: settings } = loaded.scene;
  loaded.scene.model = { ...settings, units: units ?? settings.units, up: up ?? settings.up };
  const sound = await prepareSound(loaded);
  const { model, volumeCubicMetres, leaks, warnings } = await prepareScene(loaded);
  return reportOn(model, volumeCubicMetres, leaks, [...warnings, ...sound.warnings]);
}

function reportOn(model: Model, volume: number | null, leaks: Leaks, warnings: string[]): CheckReport {
  const { room, units = null, unitsFrom, up, upFrom } = model;
  return {
    version: 1,
    area: sum(room.surfaceAreasSquareMetres),
    volume,
    bounds: room.bounds,
    surfaces: Object.fromEntries(room.surfaceNames.map((name, index) => [name, room.surfaceAreasSquareMetres[index]])),
    triangleCount: room.surfaceOfTriangle.length,
    units,
    unitsFrom,
    up,
    upFrom,
    leakFraction: leaks.fraction,
    leaks: leaks.places,
    warnings,
  };
}

const DECISIONS: Record<Decision, string> = {
  option: "as you said",
  file: "as the file says",
  convention: "assumed, since the file does not say",
};

const MAX_SURFACES_SHOWN = 60;

export function formatCheck(report: CheckReport): string {
  const figure = (value: number): string => value.toLocaleString("en-GB", { maximumSignificantDigits: 4 });
  const { min, max } = report.bounds;
  const facts = [
    ["Units", `${report.units ?? "the file's own"}, ${DECISIONS[report.unitsFrom]}`],
    ["Up", `${report.up}, ${DECISIONS[report.upFrom]}`],
    ["Size", `${sizeOf(report.bounds).map(figure).join(" × ")} m, from ${formatPoint(min)} to ${formatPoint(max)}`],
    ["Volume", report.volume === null ? "none is enclosed" : `${figure(report.volume)} m³`],
    ["Area", `${figure(report.area)} m² in ${counted(report.triangleCount, "triangle")}`],
    ["Leaks", report.leakFraction === 0 ? "none" : `${formatPercent(report.leakFraction)} of the rays`],
  ];
  const surfaces = Object.entries(report.surfaces).sort(([, a], [, b]) => b - a);
  const rows = surfaces.slice(0, MAX_SURFACES_SHOWN).map(([name, area]) => [name, area.toFixed(2)]);
  const more = surfaces.length > rows.length ? `\n…and ${surfaces.length - rows.length} more, which --json lists.` : "";
  return `${formatTable(facts, 2)}\n\n${formatTable([["Surface", "m²"], ...rows])}${more}`;
}
