import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { LOSSLESS_AIR } from "../../../acoustics/air.ts";
import { decibels } from "../../../acoustics/bands.ts";
import { analyseResponse, bandEnergies } from "../../../acoustics/recorded/analyse-response.ts";
import { readWav } from "../../../pipeline/audio/read-wav.ts";
import { packagePath } from "../../../pipeline/files/package-path.ts";
import { readResults } from "../../../pipeline/formats/read-result.ts";
import { encodeWav } from "../../../render/wav/encode.ts";
import {
  FREE_FIELD,
  largestGap,
  largestStep,
  levelsOver,
  SCREENED_ROOM,
  spuriousDb,
  TWO_ROOMS,
  toneAt,
} from "../../render/moving/measures.ts";
import { auralize } from "../../support/command.ts";
import { writeScene } from "../../support/scenes.ts";
import { noise, pulses, tone } from "../../support/signals.ts";
import { box, type Polygon } from "../../tracing/shapes.ts";
import type { Check } from "../check.ts";

const RATE = 48_000;
const SPEED = LOSSLESS_AIR.speedMetresPerSecond;

const under = (name: string, found: number, limit: number, unit: string): Check => ({
  name,
  found: `${Number(found.toPrecision(3))} ${unit}`,
  required: `under ${limit} ${unit}`,
  passed: found < limit,
});

/** Each receiver's playback from the command, at true level. */
async function play(scene: object, dry: Float32Array, polygons?: Polygon[], layout = "binaural") {
  const { folder, path, out } = writeScene({ ...scene, output: { layout, sampleRate: RATE } }, polygons);
  writeFileSync(join(folder, "dry.wav"), encodeWav({ sampleRateHz: RATE, channels: [dry] }));
  const { status, stderr } = await auralize(["render", path, "--out", out, "--threads", "1"]);
  if (status !== 0) throw new Error(stderr);
  const { receivers, playbackGainDb = 0 } = await readResults(out);
  const played = await Promise.all(receivers.map(({ name }) => readWav(join(out, name, "playback.wav"))));
  return played.map(({ channels }) => channels.map((samples) => samples.map((x) => x / 10 ** (playbackGainDb / 20))));
}

const straight = (from: number[], to: number[], seconds: number) => [
  { time: 0, position: from },
  { time: seconds, position: to },
];

/** Past a tone that is 2 m to the side, on foot and in a car. */
async function freeField(): Promise<Check[]> {
  const speeds = [1.4, 14];
  const scene = {
    ...FREE_FIELD.scene,
    sources: [{ name: "tone", position: [100, 22, 20], audio: "dry.wav" }],
    receivers: speeds.map((speed, index) => ({
      name: `at${index}`,
      position: [100, 20, 20],
      facing: [1, 0, 0],
      path: straight([100 - 2 * speed, 20, 20], [100 + 2 * speed, 20, 20], 4),
    })),
  };
  const dry = tone(1000, RATE, 4 * RATE, 0.5);
  const [mono, ears] = [
    await play(scene, dry, FREE_FIELD.polygons, "mono"),
    await play(scene, dry, FREE_FIELD.polygons),
  ];
  const checks: Check[] = [];
  for (const [index, speed] of speeds.entries()) {
    const metresAt = (seconds: number) => Math.hypot(speed * (seconds - 2), 2);
    const times = Array.from({ length: 35 }, (_, step) => 0.3 + 0.1 * step);
    const found = times.map((seconds) => toneAt(mono[index][0], RATE, seconds));
    const levels = found.map(({ amplitude }, at) => decibels(((amplitude * metresAt(times[at])) / 0.5) ** 2));
    const shifts = times.map((seconds) => 1 - (metresAt(seconds + 0.05) - metresAt(seconds - 0.05)) / 0.1 / SPEED);
    const spurious = await Promise.all(
      [...mono[index], ...ears[index]].map((x) => spuriousDb(x, RATE, 1000, [0.3, 3.9])),
    );
    checks.push(
      under(`Free field at ${speed} m/s: level against 1/r`, Math.max(...levels.map(Math.abs)), 0.5, "dB"),
      under(
        "  frequency against Doppler's",
        100 *
          largestGap(
            found.map(({ hertz }) => hertz / 1000),
            shifts,
          ),
        0.1,
        "%",
      ),
      under("  over 100 Hz from the tone, mono and either ear", Math.max(...spurious), -60, "dB"),
    );
  }
  return checks;
}

/** A click at two seats in one place, of which one has a path that goes nowhere. */
async function standingStill(name: string, scene: object, position: number[], polygons?: Polygon[]): Promise<Check[]> {
  const click = pulses(RATE / 5, { [RATE / 10]: 0.5 });
  const [fixed] = await play({ ...scene, receivers: [{ name: "seat", position }] }, click, polygons);
  const path = straight(position, position, 1);
  const [still] = await play({ ...scene, receivers: [{ name: "seat", position, path }] }, click, polygons);
  const levels = (ears: Float32Array[]) => ears.flatMap((samples) => bandEnergies(samples, RATE).map(decibels));
  const decays = (ears: Float32Array[]) =>
    ears.flatMap((samples) => {
      const { values } = analyseResponse([samples], RATE);
      return [...values.EDT, ...values.T30].map((seconds) => Math.log(seconds ?? 1) / Math.log(1.05));
    });
  return [
    under(`Standing still in ${name}: octave levels`, largestGap(levels(still), levels(fixed)), 0.5, "dB"),
    under("  EDT and T30", largestGap(decays(still), decays(fixed)), 1, "JND"),
  ];
}

async function steadyNoise(name: string, polygons: Polygon[], source: number[], from: number[], to: number[]) {
  const seconds = Math.hypot(...from.map((metres, axis) => to[axis] - metres)) / 1.4;
  const scene = {
    materials: { "*": { absorption: 0.4, scattering: 0.2 } },
    sources: [{ name: "noise", position: source, audio: "dry.wav" }],
    receivers: [{ name: "walker", position: from, path: straight(from, to, seconds) }],
    tracing: {},
  };
  const [ears] = await play(scene, noise(Math.round(seconds * RATE), 1), polygons);
  const levels = levelsOver(ears, RATE, [0.2, seconds]);
  const fallDb = (Math.max(...levels) - Math.min(...levels)).toFixed(0);
  return under(`White noise, ${name}, over ${fallDb} dB: step in 50 ms`, largestStep(levels), 2, "dB");
}

export async function run(): Promise<Check[]> {
  const hall = JSON.parse(readFileSync(packagePath("rooms", "symphony-hall.json"), "utf8"));
  const inHall = {
    ...hall,
    model: packagePath("rooms", hall.model.file),
    sources: [{ ...hall.sources[0], audio: "dry.wav" }],
    tracing: { rays: 50_000 },
  };
  const withWaves = { materials: { "*": { absorption: 0.2, scattering: 0.2 } }, tracing: {}, waves: "auto" };
  return [
    ...(await freeField()),
    ...(await standingStill("the hall", inHall, hall.receivers[0].position)),
    ...(await standingStill("a small room, with waves", withWaves, [4, 3, 1.2], box(5, 4, 3))),
    await steadyNoise("behind a screen", SCREENED_ROOM, [3.5, 4, 1.3], [6.5, 0.5, 1.6], [6.5, 6, 1.6]),
    await steadyNoise("through a door", TWO_ROOMS, [3, 1, 1.4], [2.5, 3.2, 1.6], [8.5, 2.8, 1.6]),
  ];
}
