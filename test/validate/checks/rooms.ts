import { readdirSync } from "node:fs";
import { join } from "node:path";
import { PARAMETER_NAMES, type ParameterName } from "../../../acoustics/parameters/names.ts";
import { mean, rootMeanSquare, sum } from "../../../base/statistics.ts";
import type { PairResult } from "../../../pipeline/formats/pair-result.ts";
import type { Results } from "../../../pipeline/formats/results.ts";
import type { Check } from "../check.ts";
import { meanDistanceInJnd, readFigures, renderScene, saveScene, sceneOfMeasuredRoom } from "../measured-room.ts";
import { type HeldFigure, holdAgainstRanges, rangesInRoom, rangesOverall } from "../ranges.ts";

const REFERENCE_NAMES: ParameterName[] = ["T30", "EDT", "C80", "D50", "Ts", "G", "LF"];
const ROUND_ROBIN_NAMES: ParameterName[] = ["T30", "EDT", "C80", "D50", "G", "LF"];

/** The median entrant's mean error in JND, computed from PTB's workbooks. */
const MEDIAN_ENTRANT: Record<string, number> = {
  "ptb-rr2-elmia": 1.91,
  "ptb-rr3-studio-open": 1.41,
  "ptb-rr3-studio-closed": 1.43,
};

const SEED_COUNT = 20;

export async function run(dataFolder: string): Promise<Check[]> {
  const checks: Check[] = [];
  const held: HeldFigure[] = [];
  for (const room of readdirSync(join(dataFolder, "rooms")).sort()) {
    const roomFolder = join(dataFolder, "rooms", room);
    const scene = sceneOfMeasuredRoom(roomFolder);
    const { results } = await renderScene(saveScene(scene));
    // The reference has neither edges nor waves.
    const raysAlone = await renderScene(saveScene({ ...scene, waves: false, tracing: { diffraction: false } }));
    checks.push(againstReference(room, roomFolder, raysAlone.results), againstMeasurement(room, roomFolder, results));
    const figures = holdAgainstRanges(results, readFigures(join(roomFolder, "measured.csv")));
    checks.push(rangesInRoom(room, figures));
    held.push(...figures);
  }
  return [...checks, rangesOverall(held), await spreadOverSeeds(join(dataFolder, "rooms", "ptb-rr3-studio-open"))];
}

function listed(names: readonly string[], values: number[]) {
  return names.map((name, index) => `${name} ${values[index].toFixed(2)}`).join(", ");
}

function againstReference(room: string, folder: string, results: Results): Check {
  const figures = readFigures(join(folder, "reference.csv"));
  const distances = REFERENCE_NAMES.map((name) => meanDistanceInJnd(name, results, figures));
  return {
    name: `${room}: JND from the reference tracer`,
    found: listed(REFERENCE_NAMES, distances),
    required: "each ≤ 0.5",
    passed: distances.every((distance) => distance <= 0.5),
  };
}

/** A room that was in no round robin has nothing to be held to, but its figures must exist. */
function againstMeasurement(room: string, folder: string, results: Results): Check {
  const figures = readFigures(join(folder, "measured.csv"));
  const names = ROUND_ROBIN_NAMES.filter((name) => figures.some(({ parameter }) => parameter === name));
  const errors = names.map((name) => meanDistanceInJnd(name, results, figures));
  const limit = MEDIAN_ENTRANT[room];
  return {
    name: `${room}: JND from measurement`,
    found: `${listed(names, errors)}; mean ${mean(errors).toFixed(2)}`,
    required: limit ? `mean ≤ ${limit}, the median entrant's` : "all predicted",
    passed: mean(errors) <= (limit ?? Infinity),
  };
}

async function spreadOverSeeds(roomFolder: string): Promise<Check> {
  const scene = sceneOfMeasuredRoom(roomFolder);
  const path = saveScene({ ...scene, sources: scene.sources.slice(0, 1) });
  const runs: PairResult[][] = [];
  for (let seed = 1; seed <= SEED_COUNT; seed++)
    runs.push((await renderScene(path, "--seed", String(seed))).results.pairs);
  const ratios = PARAMETER_NAMES.map((name) => {
    const cells = runs[0].flatMap((first, pair) =>
      Object.keys(first.parameters[name]).map((band) => {
        const values = runs.map((pairs) => pairs[pair].parameters[name][band] ?? Number.NaN);
        const errors = runs.map((pairs) => pairs[pair].standardErrors[name][band] ?? Number.NaN);
        const spread = Math.sqrt(sum(values.map((value) => (value - mean(values)) ** 2)) / (SEED_COUNT - 1));
        return spread / rootMeanSquare(errors);
      }),
    );
    return rootMeanSquare(cells);
  });
  return {
    name: `spread over ${SEED_COUNT} seeds / standard error`,
    found: `${Math.min(...ratios).toFixed(2)} to ${Math.max(...ratios).toFixed(2)} over the ${ratios.length} parameters`,
    required: "each within a factor of 1.5",
    passed: ratios.every((ratio) => ratio >= 1 / 1.5 && ratio <= 1.5),
  };
}
