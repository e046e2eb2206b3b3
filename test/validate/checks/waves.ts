import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { ParameterName } from "../../../acoustics/parameters/names.ts";
import { seededRandom } from "../../../base/random.ts";
import { mean } from "../../../base/statistics.ts";
import { readTable } from "../../../base/tables/read-table.ts";
import { readWav } from "../../../pipeline/audio/read-wav.ts";
import type { Results } from "../../../pipeline/formats/results.ts";
import type { SceneInput } from "../../../scene/schema.ts";
import type { Check } from "../check.ts";
import { correlation, evenSteps, levelsDb } from "../low-frequencies.ts";
import { meanDistanceInJnd, readFigures, renderScene, saveScene, sceneOfMeasuredRoom } from "../measured-room.ts";

type Rendered = Awaited<ReturnType<typeof renderScene>>;

const SMALL_ROOMS = ["bras-cr2", "ptb-rr3-studio-closed", "ptb-rr3-studio-open"];
const NAMES: ParameterName[] = ["T30", "EDT", "C80", "D50", "Ts", "G", "LF"];
/** The bass is the same at any rate, and on any layout. */
const OUTPUT = { sampleRate: 8000, layout: "mono" };

export async function run(dataFolder: string): Promise<Check[]> {
  const checks: Check[] = [];
  for (const name of readdirSync(join(dataFolder, "waves")).sort()) {
    checks.push(...(await againstTheory(name, join(dataFolder, "waves", name))));
  }
  for (const room of SMALL_ROOMS) {
    const folder = join(dataFolder, "rooms", room);
    const scene = { ...sceneOfMeasuredRoom(folder), output: OUTPUT, tracing: { rays: 100_000 } };
    const rays = await renderScene(saveScene({ ...scene, waves: false }));
    const joined = await renderScene(saveScene(scene));
    checks.push(noWorse(room, folder, rays.results, joined.results), await crossover(room, scene, joined));
    if (room === "bras-cr2") checks.push(await againstRecording(dataFolder, rays, joined));
  }
  return checks;
}

const rowsOf = (path: string, column: string) =>
  readTable(readFileSync(path), path, { requiredColumns: [column] }).rows;
const omniOf = ({ folder, results }: Rendered, pair: number) =>
  readWav(join(folder, results.pairs[pair].files.omni as string));

async function againstTheory(name: string, folder: string): Promise<Check[]> {
  const given = JSON.parse(readFileSync(join(folder, "case.json"), "utf8"));
  const materials = Object.entries<{ admittance: number }>(given.materials).map(([key, { admittance }]) => [
    key,
    { admittance },
  ]);
  const rendered = await renderScene(
    saveScene({
      model: { file: join(folder, "model.obj"), units: "m", up: "z" },
      materials: Object.fromEntries(materials),
      air: false,
      sources: [{ name: "S", position: given.source }],
      receivers: Object.keys(given.receivers).map((name) => ({ name, position: given.receivers[name] })),
      output: OUTPUT,
      tracing: { rays: 2000 },
      waves: { upToHz: 355, matchDecay: false },
    }),
  );
  const rows = rowsOf(join(folder, "expected.csv"), "frequency_hz").filter(
    (row) => Math.abs(row.number("frequency_hz") - 90) <= 60,
  );
  const errorsDb: number[] = [];
  for (const [pair, { receiver }] of rendered.results.pairs.entries()) {
    const found = levelsDb(
      await omniOf(rendered, pair),
      rows.map((row) => row.number("frequency_hz")),
    );
    errorsDb.push(mean(rows.map((row, index) => Math.abs(found[index] - row.number(`${receiver.toLowerCase()}_db`)))));
  }
  const spectrum = {
    name: `${name}: spectrum of omni.wav, 30 to 150 Hz`,
    found: `${mean(errorsDb).toFixed(2)} dB off; ${Math.max(...errorsDb).toFixed(2)} at the worst receiver`,
    required: "≤ 1 dB",
    passed: mean(errorsDb) <= 1,
  };
  const modesPath = join(folder, "modes.csv");
  return existsSync(modesPath) ? [spectrum, againstModes(name, modesPath, rendered.results)] : [spectrum];
}

function againstModes(name: string, path: string, { waves }: Results): Check {
  const misses = rowsOf(path, "damped_hz")
    .filter((row) => row.number("damped_hz") < 80)
    .map((row) => {
      const off = (mode: { frequencyHz: number }) => 100 * Math.abs(mode.frequencyHz / row.number("damped_hz") - 1);
      const [nearest] = (waves?.modes ?? []).toSorted((a, b) => off(a) - off(b));
      return [off(nearest), 100 * Math.abs(nearest.decaySeconds / row.number("t60_s") - 1)];
    });
  const [frequency, decay] = [0, 1].map((part) => Math.max(...misses.map((miss) => miss[part])));
  return {
    name: `${name}: the ${misses.length} modes under 80 Hz`,
    found: `within ${frequency.toFixed(2)} %, and ${decay.toFixed(1)} % in decay time`,
    required: "≤ 0.3 % and ≤ 3 %",
    passed: frequency <= 0.3 && decay <= 3,
  };
}

function noWorse(room: string, folder: string, rays: Results, joined: Results): Check {
  const figures = readFigures(join(folder, "measured.csv"));
  const names = NAMES.filter((name) => figures.some(({ parameter }) => parameter === name));
  const change = (name: ParameterName) =>
    meanDistanceInJnd(name, joined, figures) - meanDistanceInJnd(name, rays, figures);
  const lowest = figures.filter(({ bandHz }) => bandHz === 125);
  const at125 = (results: Results) => mean(names.map((name) => meanDistanceInJnd(name, results, lowest))).toFixed(2);
  return {
    name: `${room}: change in JND from measurement`,
    found: `${names.map((name) => `${name} ${change(name).toFixed(2)}`).join(", ")}; at 125 Hz, from ${at125(rays)} to ${at125(joined)}`,
    required: "each ≤ 0.05",
    passed: joined.waves !== undefined && names.every((name) => change(name) <= 0.05),
  };
}

/** The steps from the 160 Hz third-octave to the next two, in the mean over all pairs. */
async function stepsDb(rendered: Rendered) {
  const omnis = await Promise.all(rendered.results.pairs.map((_, pair) => omniOf(rendered, pair)));
  const thirds = [157.5, 198.4, 250].map((centreHz) => {
    const frequenciesHz = evenSteps(centreHz / 2 ** (1 / 6), centreHz * 2 ** (1 / 6), 0.5);
    return 10 * Math.log10(mean(omnis.flatMap((omni) => levelsDb(omni, frequenciesHz).map((db) => 10 ** (db / 10)))));
  });
  return [thirds[1] - thirds[0], thirds[2] - thirds[1]];
}

/**
 * The measured seats are all at one height, and so share the peaks and dips of the upright modes, which are the
 * room's and not the join's. So their steps are shown, and those of the same places at random heights are judged.
 */
async function crossover(room: string, scene: SceneInput, joined: Rendered): Promise<Check> {
  const random = seededRandom(1);
  const scattered = (places: SceneInput["receivers"], count: number) =>
    Array.from({ length: count }, (_, index) => {
      const [x, y] = places[index % places.length].position;
      return { name: `p${index}`, position: [x, y, 0.3 + 2.3 * random()] as [number, number, number] };
    });
  const places = { sources: scattered(scene.sources, 4), receivers: scattered(scene.receivers, 10) };
  const steps = await stepsDb(await renderScene(saveScene({ ...scene, ...places, tracing: { rays: 3000 } })));
  const listed = (values: number[]) => values.map((step) => step.toFixed(1)).join(", ");
  return {
    name: `${room}: steps from the 160 to the 200 and the 250 Hz third`,
    found: `${listed(steps)} dB over 40 pairs; ${listed(await stepsDb(joined))} at the measured seats`,
    required: "each ≤ 1.5 dB over the 40",
    passed: steps.every((step) => Math.abs(step) <= 1.5),
  };
}

async function againstRecording(dataFolder: string, rays: Rendered, joined: Rendered): Promise<Check> {
  const frequenciesHz = evenSteps(45, 90, 0.25);
  const measured = levelsDb(await readWav(join(dataFolder, "responses", "bras-cr2-ls1-mp1.wav")), frequenciesHz);
  const likeness = async (rendered: Rendered) =>
    correlation(measured, levelsDb(await omniOf(rendered, 0), frequenciesHz));
  const [before, after] = [await likeness(rays), await likeness(joined)];
  return {
    name: "bras-cr2: correlation with the measured spectrum, 45 to 90 Hz",
    found: `${after.toFixed(2)}; ${before.toFixed(2)} by rays alone`,
    required: "≥ 0.45",
    passed: after >= 0.45,
  };
}
