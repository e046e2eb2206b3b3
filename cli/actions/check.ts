import { extname } from "node:path";
import { sum } from "../../base/statistics.ts";
import { counted } from "../../base/wording.ts";
import { sizeOf } from "../../geometry/mesh/measure.ts";
import type { Decision } from "../../geometry/read-model.ts";
import type { Bounds } from "../../geometry/room.ts";
import type { LengthUnit, UpAxis } from "../../geometry/units.ts";
import { loadModel } from "../../pipeline/inputs/load-model.ts";
import { formatPercent } from "../../scene/leak-warnings.ts";
import { formatPoint } from "../../scene/positions.ts";
import { makeTraceable, type PreparedModel } from "../../scene/prepared-model.ts";
import { listSpaces } from "../../scene/spaces/list-spaces.ts";
import type { SourcesSpace } from "../../scene/spaces/measure-space.ts";
import type { Space, SpaceKind } from "../../scene/spaces/space.ts";
import type { LeakPlace, Leaks } from "../../tracing/probes/leaks.ts";
import { inspectModel, type ModelFlags, spaceChoice } from "../../workflows/setup/inspect-model.ts";
import { formatTable } from "../printing/print.ts";

/** What `auralize check --json` prints, in metres with z up. */
export interface CheckReport {
  version: 1;
  /** The space whose volume and leaks these are, if it has a name. */
  space?: string;
  /** Of that space, for a scene or with `--space`; otherwise of the whole model, as are `bounds` and `surfaces`. */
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
  /** The likeliest first. */
  spaces: Space[];
  warnings: string[];
}

/** Checks a model, or a scene and every file that it names. A fault that would stop `render` is thrown. */
export async function checkFile(path: string, flags: ModelFlags = {}): Promise<CheckReport> {
  if (extname(path).toLowerCase() === ".json") return checkSceneFile(path, flags);
  const { units, up, ignore } = flags;
  const choice = spaceChoice(flags.space);
  const inspection = inspectModel(await loadModel(path, { units, up, ignore, space: choice }), choice);
  const { prepared, measures, space, spaces, leaks, warnings } = inspection;
  const { surfaceAreasSquareMetres, bounds } = choice === undefined ? prepared.room : measures;
  const shown = { ...measures, name: space?.name, surfaceAreasSquareMetres, bounds };
  return reportOn(prepared, shown, { spaces, leaks, warnings });
}

async function checkSceneFile(path: string, flags: ModelFlags): Promise<CheckReport> {
  const [{ loadScene, resolveScenePath }, { prepareScene }, { prepareSound }] = await Promise.all([
    import("../../pipeline/inputs/load-scene.ts"),
    import("../../pipeline/inputs/prepare-scene.ts"),
    import("../../pipeline/inputs/prepare-sound.ts"),
  ]);
  const loaded = await loadScene(path);
  const { model: given } = loaded.scene;
  const [units, up] = [flags.units ?? given.units, flags.up ?? given.up];
  const ignore = [...given.ignore, ...(flags.ignore ?? [])];
  const choice = spaceChoice(flags.space) ?? given.space;
  loaded.scene.model = { ...given, units, up, ignore, space: choice };
  const sound = await prepareSound(loaded);
  const read = await loadModel(resolveScenePath(loaded, given.file), { units, up, ignore, space: choice });
  const whole = makeTraceable(read);
  const model = choice === undefined ? whole : makeTraceable(read, choice);
  const { space, leaks, warnings } = await prepareScene(loaded, { model });
  return reportOn(model, space, { spaces: listSpaces(whole), leaks, warnings: [...warnings, ...sound.warnings] });
}

function reportOn(
  model: PreparedModel,
  space: SourcesSpace,
  { spaces, leaks, warnings }: Pick<CheckReport, "spaces" | "warnings"> & { leaks: Leaks },
): CheckReport {
  const { room, units = null, unitsFrom, up, upFrom } = model;
  const areas = room.surfaceNames.map((name, surface) => [name, space.surfaceAreasSquareMetres[surface]] as const);
  return {
    version: 1,
    space: space.name,
    area: sum(space.surfaceAreasSquareMetres),
    volume: space.volumeCubicMetres,
    bounds: space.bounds,
    surfaces: Object.fromEntries(areas),
    triangleCount: room.surfaceOfTriangle.length,
    units,
    unitsFrom,
    up,
    upFrom,
    leakFraction: leaks.fraction,
    leaks: leaks.places,
    spaces,
    warnings,
  };
}

const DECISIONS: Record<Decision, string> = {
  option: "as you said",
  file: "as the file says",
  convention: "assumed, since the file does not say",
};

const KINDS: Record<SpaceKind, string> = {
  room: "",
  roofless: "no ceiling",
  service: "circulation or service",
  attic: "under the roof",
  outdoors: "outdoors",
  block: "probably solid",
  zone: "overlaps others",
};

const MAX_ROWS_SHOWN = 60;
/** In m². Less would be printed as 0.00. */
const LEAST_AREA_SHOWN = 0.005;

function figure(value: number): string {
  return value.toLocaleString("en-GB", { maximumSignificantDigits: 4 });
}

export function formatCheck(report: CheckReport): string {
  const { min, max } = report.bounds;
  const facts = [
    ["Units", `${report.units ?? "the file's own"}, ${DECISIONS[report.unitsFrom]}`],
    ["Up", `${report.up}, ${DECISIONS[report.upFrom]}`],
    ["Size", `${sizeOf(report.bounds).map(figure).join(" × ")} m, from ${formatPoint(min)} to ${formatPoint(max)}`],
    ...(report.space === undefined ? [] : [["Space", report.space]]),
    ["Volume", report.volume === null ? "none is enclosed" : `${figure(report.volume)} m³`],
    ["Area", `${figure(report.area)} m² in ${counted(report.triangleCount, "triangle")}`],
    ["Leaks", report.leakFraction === 0 ? "none" : `${formatPercent(report.leakFraction)} of the rays`],
  ];
  const surfaces = Object.entries(report.surfaces).sort(([, a], [, b]) => b - a);
  const surfaceRows = surfaces
    .filter(([, area]) => area >= LEAST_AREA_SHOWN)
    .map(([name, area]) => [name, area.toFixed(2)]);
  const spaceRows = report.spaces.map(({ name, number, kind, volume, inside }) => [
    number && number !== name ? `${number} ${name}` : name,
    KINDS[kind],
    formatPoint(inside),
    volume === null ? "" : figure(volume),
  ]);
  return [
    formatTable(facts, 2),
    ...(spaceRows.length > 0 ? [formatSome(["Space", "", "A point in it", "m³"], spaceRows, 3)] : []),
    formatSome(["Surface", "m²"], surfaceRows, 1, surfaces.length),
  ].join("\n\n");
}

function formatSome(heading: string[], rows: string[][], textColumns: number, total: number = rows.length): string {
  const unshown = total - Math.min(rows.length, MAX_ROWS_SHOWN);
  const more = unshown > 0 ? `\n…and ${unshown} more, which --json lists.` : "";
  return formatTable([heading, ...rows.slice(0, MAX_ROWS_SHOWN)], textColumns) + more;
}
