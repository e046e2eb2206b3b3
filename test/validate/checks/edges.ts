import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { decibels } from "../../../acoustics/bands.ts";
import { seededRandom } from "../../../base/random.ts";
import { mean } from "../../../base/statistics.ts";
import { readTable } from "../../../base/tables/read-table.ts";
import { subtract, type Vector3 } from "../../../base/vector.ts";
import { loadScene, readWav, renderScene } from "../../../pipeline/index.ts";
import { realFft } from "../../../render/signal/fft.ts";
import { scratchFolder } from "../../support/command.ts";
import { greatestGap, octaveLevels } from "../../tracing/edges/levels.ts";
import { cartesian, cutUp, wedge } from "../../tracing/edges/obstacles.ts";
import { type Cylindrical, wedgeField } from "../../tracing/edges/oracle.ts";
import { farAway, moved, type Polygon, toObj } from "../../tracing/shapes.ts";
import type { Check } from "../check.ts";
import { saveScene } from "../measured-room.ts";

const TOLERANCES_DB: Record<string, number> = {
  "half-plane": 1,
  "screen-on-floor": 1,
  "thick-barrier-0.2m": 1,
  "rigid-floor": 1,
  doorway: 1.5,
  "reflector-0.5m": 2.5,
  "reflector-4m": 2.5,
  "panel-array": 2.5,
};

/** A point on a boundary in each of these cases. */
const WALKS: [name: string, through: Vector3, along: Vector3][] = [
  ["half-plane", [3, 0, 1], [0, 0, 1]],
  ["screen-on-floor", [3, 0, 2.8], [0, 0, 1]],
  ["thick-barrier-0.2m", [3, 0, 1], [0, 0, 1]],
  ["doorway", [3, 0.7, 1.2], [0, 1, 0]],
  ["reflector-0.5m", [3.5, 0, 11], [1, 0, 0]],
];

const RATE_HZ = 48_000;
/** The rims of the models' large surfaces are heard later than this, and are no part of the answers. */
const HEARD_SECONDS = 0.3;

interface Setting {
  polygons: Polygon[];
  source: { position: Vector3; directivity?: string; aim?: Vector3 };
  receivers: Vector3[];
}

export async function run(dataFolder: string): Promise<Check[]> {
  const folder = join(dataFolder, "edges");
  const checks: Check[] = [];
  for (const name of readdirSync(folder).sort()) {
    if (name in TOLERANCES_DB) checks.push(...(await exactCase(name, join(folder, name))));
  }
  for (const [name, through, along] of WALKS)
    checks.push(await walk(name, readCase(join(folder, name)), through, along));
  return [...checks, await randomWedges(), await measuredPartition(join(folder, "bras-rs5"))];
}

function atMost(name: string, foundDb: number, limitDb: number): Check {
  return { name, found: `${foundDb.toFixed(2)} dB`, required: `≤ ${limitDb} dB`, passed: foundDb <= limitDb };
}

function readCase(folder: string) {
  const stated = JSON.parse(readFileSync(join(folder, "case.json"), "utf8"));
  const [vertices, polygons]: [Vector3[], Polygon[]] = [[], []];
  let surface = "";
  for (const line of readFileSync(join(folder, "model.obj"), "utf8").split("\n")) {
    const [keyword, ...words] = line.trim().split(" ");
    if (keyword === "v") vertices.push([Number(words[0]), Number(words[1]), Number(words[2])]);
    if (keyword === "usemtl") surface = words[0];
    if (keyword === "f") polygons.push({ surface, vertices: words.map((word) => vertices[Number(word) - 1]) });
  }
  const { name: _name, ...source } = stated.source ?? stated.sources[0];
  if (source.directivity) source.directivity = join(folder, source.directivity);
  const receivers: Vector3[] = stated.receivers.map(({ position }: Setting["source"]) => position);
  return { stated, polygons, source, receivers };
}

/** Each receiver's omni.wav and reported G, among rigid faces. */
async function render({ polygons, source, receivers }: Setting) {
  const folder = scratchFolder();
  const [file, out] = [join(folder, "model.obj"), join(folder, "out")];
  writeFileSync(file, toObj(polygons));
  const scene = saveScene({
    model: { file, units: "m", up: "z", open: true },
    materials: { "*": { absorption: 0, scattering: 0 } },
    air: false,
    sources: [{ name: "source", ...source }],
    receivers: receivers.map((position, index) => ({ name: `r${index}`, position })),
    output: { layout: "mono", sampleRate: RATE_HZ },
    tracing: { rays: 100, maxSeconds: HEARD_SECONDS },
  });
  const { pairs } = await renderScene(await loadScene(scene), out);
  return Promise.all(
    pairs.map(async ({ files, parameters }) => ({
      samples: (await readWav(join(out, files.omni as string))).channels[0],
      strengthsDb: Object.values(parameters.G).map((value) => value ?? Number.NaN),
    })),
  );
}

/** Its bins are 0.2 Hz apart, over which no spectrum here changes. */
const fft = await realFft(2 ** 18);

function spectrumOfSamples(samples: ArrayLike<number>) {
  const spectrum = fft.forward(samples);
  return (hz: number) => {
    const bin = Math.round((hz * fft.size) / RATE_HZ);
    return [spectrum[2 * bin], spectrum[2 * bin + 1]];
  };
}

const FREQUENCY_COUNT = 151;

const levelsOf = ({ samples }: { samples: Float32Array }) =>
  octaveLevels(spectrumOfSamples(samples.subarray(0, HEARD_SECONDS * RATE_HZ)), FREQUENCY_COUNT);

const measure = async (setting: Setting) => (await render(setting)).map(levelsOf);

async function exactCase(name: string, folder: string) {
  const { stated, ...setting } = readCase(folder);
  const { polygons, source, receivers } = setting;
  const path = join(folder, "expected.csv");
  const { rows } = readTable(readFileSync(path), path, { requiredColumns: ["receiver", "level_db"] });
  const expected: number[][] = stated.receivers.map((receiver: { name: string }) =>
    rows.filter((row) => row.text("receiver") === receiver.name).map((row) => row.number("level_db")),
  );
  const levels = await measure(setting);
  const turned = await measure({
    polygons: moved(polygons, farAway),
    source: {
      ...source,
      position: farAway(source.position),
      aim: source.aim && subtract(farAway(source.aim), farAway([0, 0, 0])),
    },
    receivers: receivers.map(farAway),
  });
  const gap = (a: number[][], b: number[][]) => greatestGap(a.flat(), b.flat());
  const changes = [gap(levels, await measure({ ...setting, polygons: cutUp(polygons) }))];
  // A source that points is not its receiver's equal, so the swap is made without that.
  const plain = { polygons, source: { position: source.position }, receivers };
  const forward = source.directivity ? await measure(plain) : levels;
  for (const [index, position] of receivers.entries()) {
    changes.push(
      gap([forward[index]], await measure({ polygons, source: { position }, receivers: [source.position] })),
    );
  }
  return [
    atMost(
      `${name}: worst octave, also turned and 1 km away`,
      Math.max(gap(levels, expected), gap(turned, expected)),
      TOLERANCES_DB[name],
    ),
    atMost(`${name}: change when cut up, or swapped`, Math.max(...changes), 0.5),
  ];
}

async function walk(name: string, setting: Setting, through: Vector3, along: Vector3) {
  const steps = [-0.03, -0.02, -0.01, 0, 0.01, 0.02, 0.03];
  const receivers = steps.map(
    (metres) => through.map((start, axis) => start + metres * along[axis]) as unknown as Vector3,
  );
  const levels = (await render({ ...setting, receivers })).map((heard) => [...levelsOf(heard), ...heard.strengthsDb]);
  const jumps = levels.slice(1).map((each, index) => greatestGap(each, levels[index]));
  return atMost(`${name}: greatest 1 cm step into the shadow, in level or G`, Math.max(...jumps), 1);
}

async function randomWedges() {
  const random = seededRandom(1);
  const gaps: number[] = [];
  for (let trial = 0; trial < 6; trial++) {
    const air = Math.PI * (1.05 + 0.9 * random());
    const [from, ...tos] = [0, 1, 2, 3].map((): Cylindrical => [0.5 + 8 * random(), air * random(), 4 * random()]);
    const levels = await measure({
      polygons: wedge(air),
      source: { position: cartesian(from) },
      receivers: tos.map(cartesian),
    });
    gaps.push(
      ...tos.map((to, index) => greatestGap(levels[index], octaveLevels(wedgeField(air, from, to), FREQUENCY_COUNT))),
    );
  }
  return atMost("18 paths round random wedges: worst octave", Math.max(...gaps), 1);
}

/** Gated as the measurement was. Its fourth source is tilted, and its last pair gave the loudspeaker's response. */
async function measuredPartition(folder: string) {
  const { stated, polygons, receivers } = readCase(folder);
  const path = join(folder, "measured.csv");
  const { rows } = readTable(readFileSync(path), path, { requiredColumns: ["source", "receiver", "third_hz"] });
  const errors: number[] = [];
  for (const { name, position } of stated.sources.slice(0, 3)) {
    const heard = await render({ polygons, source: { position }, receivers });
    for (const row of rows.filter((each) => each.text("source") === name)) {
      if (`${name} ${row.text("receiver")}` === "LS3 MP4") continue;
      const { samples } =
        heard[stated.receivers.findIndex((each: { name: string }) => each.name === row.text("receiver"))];
      const [from, to] = [row.number("gate_from_ms"), row.number("gate_to_ms")];
      const gated = samples.subarray(0, Math.ceil((to * RATE_HZ) / 1000)).map((sample, index) => {
        const inside = Math.min((1000 * index) / RATE_HZ - from, to - (1000 * index) / RATE_HZ) / 0.2;
        return sample * Math.sin((Math.PI / 2) * Math.max(0, Math.min(1, inside))) ** 2;
      });
      const frequencies = Array.from({ length: 16 }, (_, step) => row.number("third_hz") * 2 ** ((step - 7.5) / 48));
      const pressureAt = spectrumOfSamples(gated);
      const energy = mean(frequencies.map((hz) => Math.hypot(...pressureAt(hz)) ** 2));
      errors.push(Math.abs(decibels(energy) - row.number("level_db")));
    }
  }
  return atMost("bras-rs5: mean error of the thirds against measurement", mean(errors), 2);
}
