import { dirname, isAbsolute, parse, posix } from "node:path";
import { InputError } from "../../../base/input-error.ts";
import { isPlainObject, spelling } from "../../../base/json/check-data.ts";
import { parseJson } from "../../../base/json/parse-json.ts";
import { MAX_NAME_LENGTH } from "../../../base/json/values.ts";
import { mixSeeds, seededRandom } from "../../../base/random.ts";
import { quote, withCommas } from "../../../base/wording.ts";
import { readInput } from "../../../pipeline/files/read-input.ts";
import { resolveScenePath } from "../../../pipeline/inputs/load-scene.ts";
import { checkScene } from "../../../scene/check-scene.ts";
import { mapSceneFiles } from "../../../scene/scene-files.ts";
import { withValue } from "../../../scene/scene-keys.ts";
import type { Scene } from "../../../scene/schema.ts";
import { type Choice, type Dimension, dimensionsOf } from "./dimensions.ts";
import { type JobFile, type JobScene, MAX_JOBS, type Variant } from "./job.ts";
import { checkSweep, type Placement, type Sweep } from "./sweep-schema.ts";

/** One job of a sweep: a choice for each dimension. */
interface Combination {
  words: string[];
  choices: Choice[];
  /** For the random places. */
  seed: number;
}

/** The jobs that a sweep file stands for. */
export async function expandSweep(data: unknown, path: string): Promise<JobFile> {
  const sweep = checkSweep(data, path);
  const dimensions = dimensionsOf(sweep, path);
  const base = await loadBase(sweep, path);
  const stem = parse(typeof sweep.base === "string" ? sweep.base.replaceAll("\\", "/") : path).name;

  const sceneOf = ({ words, choices, seed }: Combination): JobScene => {
    const title = `${base.name ?? stem}${words.length > 0 ? ` (${words.join(", ")})` : ""}`;
    let scene: unknown = { ...base, name: title.slice(0, MAX_NAME_LENGTH) };
    for (const { steps, value } of choices.flatMap((choice) => choice.changes)) {
      scene = withValue(scene, steps, value, path);
    }
    const loaded = checkScene(scene, { folder: dirname(path), label: path });
    return { loaded, placement: sweep.place && { ...sweep.place, seed } };
  };
  const combinations = sweep.draws ? drawn(dimensions, sweep.draws, sweep.seed) : grid(dimensions, sweep.seed, path);
  const variants = combinations.map((combination) => ({
    suffix: combination.words.map((word) => `_${word}`).join(""),
    values: new Map(dimensions.map(({ column }, index) => [column, combination.choices[index].cell])),
    scene: () => sceneOf(combination),
  }));
  checkAnyIsSound(variants);
  return { path, stem, variants };
}

/** Every job has the same random places, so that the options can be compared. */
function grid(dimensions: readonly Dimension[], seed: number, path: string): Combination[] {
  const lists = dimensions.map(({ column, choices }) => {
    if (choices) return choices;
    throw new InputError(`${path}: vary ${quote(column)} is a range. Give it "steps", or give the sweep "draws".`);
  });
  const count = lists.reduce((product, list) => product * list.length, 1);
  if (count > MAX_JOBS) {
    throw new InputError(
      `${path}: its grid has ${withCommas(count)} jobs, over the limit of ` +
        `${withCommas(MAX_JOBS)}. Vary less, or sample the grid with "draws".`,
    );
  }
  return lists
    .reduce<Choice[][]>((rows, list) => rows.flatMap((row) => list.map((choice) => [...row, choice])), [[]])
    .map((choices) => ({ words: choices.map(({ word }) => word), choices, seed }));
}

/** Each draw of each dimension has its own seed, so more draws or dimensions leave the others as they were. */
function drawn(dimensions: readonly Dimension[], drawCount: number, seed: number): Combination[] {
  const seeds = dimensions.map(({ column }) => mixSeeds(seed, ...Buffer.from(column)));
  return Array.from({ length: drawCount }, (_, draw) => ({
    words: [String(draw + 1).padStart(4, "0")],
    choices: dimensions.map((dimension, index) => dimension.draw(seededRandom(seeds[index], draw))),
    seed: mixSeeds(seed, draw),
  }));
}

/** A fault that every job has, such as a misspelt key, is the sweep's, and is told once. */
function checkAnyIsSound(variants: readonly Variant[]): void {
  let firstFault: unknown;
  for (const { scene } of variants) {
    try {
      scene();
      return;
    } catch (error) {
      firstFault ??= error;
    }
  }
  throw firstFault;
}

/** The base scene, with its paths starting from the sweep's folder as the swept ones do. */
async function loadBase({ base, place }: Sweep, path: string): Promise<Scene> {
  if (typeof base !== "string") return checkScene(withPlaces(base, place), { label: `${path}: base` }).scene;
  const basePath = resolveScenePath({ folder: dirname(path) }, base);
  const { scene } = checkScene(withPlaces(parseJson(await readInput(basePath), basePath), place), { label: basePath });
  const folder = posix.dirname(base.replaceAll("\\", "/"));
  return mapSceneFiles(scene, (file) => (isAbsolute(file) ? file : posix.join(folder, file.replaceAll("\\", "/"))));
}

/** Those to be placed copy the scene's own in turn, in all but name and position. They wait at the origin. */
function withPlaces(scene: unknown, place: Placement | undefined): unknown {
  if (!isPlainObject(scene)) return scene;
  // A sweep has its own options, and the scene's may name the positions that are replaced here.
  const { [spelling("options", Object.keys(scene))]: _options, ...copy } = scene;
  for (const kind of ["source", "receiver"] as const) {
    const count = place?.[`${kind}s`];
    if (!count) continue;
    const key = spelling(`${kind}s`, Object.keys(scene));
    const given = Array.isArray(scene[key]) ? scene[key].filter(isPlainObject) : [];
    copy[key] = Array.from({ length: count }, (_, index) => {
      const kept = Object.entries(given[index % given.length] ?? {}).filter(
        ([name]) => !/^(name|position)$/i.test(name),
      );
      return { ...Object.fromEntries(kept), name: `${kind}-${index + 1}`, position: [0, 0, 0] };
    });
  }
  return copy;
}
