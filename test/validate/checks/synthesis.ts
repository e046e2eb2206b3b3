import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { BAND_CENTRES_HZ } from "../../../acoustics/bands.ts";
import { mean, sum } from "../../../base/statistics.ts";
import { readTable } from "../../../base/tables/read-table.ts";
import { add, type Vector3 } from "../../../base/vector.ts";
import { readWav } from "../../../pipeline/audio/read-wav.ts";
import type { SceneInput } from "../../../scene/schema.ts";
import { SPEED, shoeboxArrivals } from "../../render/synthesis/fields.ts";
import {
  coherences,
  crossPower,
  diffuseCoherence,
  magnitudeAt,
  octaveLevels,
} from "../../render/synthesis/measures.ts";
import { scratchFolder } from "../../support/command.ts";
import { box, moved, toObj } from "../../tracing/shapes.ts";
import type { Check } from "../check.ts";
import { renderScene, saveScene, sceneOfMeasuredRoom } from "../measured-room.ts";

const RATE = 48_000;
const CENTRES_HZ = BAND_CENTRES_HZ.slice(1, -1);
const SIZE: Vector3 = [10, 7, 4];
const SOURCE: Vector3 = [2.53, 3.11, 1.57];
const SEAT: Vector3 = [7.09, 4.23, 1.19];

export async function run(dataFolder: string): Promise<Check[]> {
  const seminar = sceneOfMeasuredRoom(join(dataFolder, "rooms", "bras-cr2"));
  return [
    await rigidFloor(join(dataFolder, "edges", "rigid-floor")),
    await hardBox(),
    ...(await nearPositions("seminar room", seminar)),
    ...(await nearPositions("a box at map coordinates", boxScene([512_345, 5_412_345, 420]))),
  ];
}

/** Each pair's channels in one of its files. */
async function render(scene: SceneInput) {
  const { folder, results } = await renderScene(saveScene({ ...scene, output: { layout: "mono" } }));
  return async (pair: number, file: "response" | "array" = "response") =>
    (await readWav(join(folder, results.pairs[pair].files[file] as string))).channels;
}

function atMost(name: string, errors: number[], limit: number): Check {
  const worst = Math.max(...errors.map(Math.abs));
  return { name, found: worst.toPrecision(2), required: `≤ ${limit}`, passed: worst <= limit };
}

function boxScene(corner: Vector3): SceneInput {
  const file = join(scratchFolder(), "box.obj");
  writeFileSync(file, toObj(moved(box(...SIZE), (point) => add(point, corner))));
  return {
    model: { file, units: "m", up: "z" },
    materials: { "*": { absorption: 0.08, scattering: 0.3 } },
    sources: [{ name: "source", position: [...add(SOURCE, corner)] }],
    receivers: [{ name: "seat", position: [...add(SEAT, corner)] }],
  };
}

async function rigidFloor(folder: string): Promise<Check> {
  const { source, receivers, materials } = JSON.parse(readFileSync(join(folder, "case.json"), "utf8"));
  const model = { file: join(folder, "model.obj"), units: "m", up: "z", open: true } as const;
  const channelsOf = await render({ model, materials, air: false, sources: [source], receivers });
  const path = join(folder, "expected.csv");
  const { rows } = readTable(readFileSync(path), path, { requiredColumns: ["receiver", "band_hz", "level_db"] });
  const errors: number[] = [];
  for (const row of rows) {
    const [omni] = await channelsOf(receivers.findIndex(({ name }) => name === row.text("receiver")));
    errors.push((await octaveLevels(omni, [row.number("band_hz")], RATE))[0] - row.number("level_db"));
  }
  return atMost("rigid floor: worst octave, dB", errors, 0.5);
}

/** The limit of time leaves only paths up to the exact order, and the fade at that limit is not compared. */
async function hardBox(): Promise<Check> {
  const [order, seconds] = [16, 0.05];
  const materials = { "*": { absorption: 0, scattering: 0 } };
  const tracing = { specularOrder: order, maxSeconds: 2 * seconds, rays: 4096 };
  const [omni] = await (await render({ ...boxScene([0, 0, 0]), materials, air: false, waves: false, tracing }))(0);
  // Both sides pass through one smooth window, which the pulses' own few samples cannot upset.
  const window = (time: number) => (time < seconds ? Math.cos(((Math.PI / 2) * time) / seconds) ** 2 : 0);
  const windowed = omni.map((sample, frame) => sample * window(frame / RATE));
  const images = shoeboxArrivals(SIZE, SOURCE, SEAT, order, 1);
  const errors = BAND_CENTRES_HZ.slice(2).map((centre) => {
    const frequencies = Array.from({ length: 40 }, (_, step) => centre * 2 ** (step / 40 - 0.5));
    const expected = frequencies.map((hertz) => {
      const part = (wave: typeof Math.cos) =>
        sum(images.map(({ timeSeconds: time }) => (window(time) * wave(2 * Math.PI * hertz * time)) / (SPEED * time)));
      return Math.hypot(part(Math.cos), part(Math.sin));
    });
    const misses = frequencies.map((hertz, step) => magnitudeAt(windowed, hertz, RATE) - expected[step]);
    return (100 * Math.hypot(...misses)) / Math.hypot(...expected);
  });
  return atMost("hard box: spectrum against a sum of image sources, worst octave, %", errors, 1);
}

/** Each move is a render of its own, with the same seed. */
async function nearPositions(room: string, scene: SceneInput): Promise<Check[]> {
  const step = (place: { position: number[] }, metres: number) => ({
    ...place,
    position: add(place.position as unknown as Vector3, [0.6 * metres, 0.8 * metres, 0]),
  });
  const array = [0.05, -0.05].map((y) => [0, y, 0]);
  const renderMoved = (sourceMetres: number, receiverMetres: number) =>
    render({
      ...scene,
      sources: [step(scene.sources[0], sourceMetres)],
      receivers: scene.receivers.map((receiver) => ({ ...step(receiver, receiverMetres), array })),
    } as SceneInput);
  const unmoved = await renderMoved(0, 0);
  const bySeat = <Value>(compute: (seat: number) => Promise<Value>) =>
    Promise.all(scene.receivers.map((_, seat) => compute(seat)));
  const beforeAndAfter = async (sourceMetres: number, receiverMetres: number) => {
    const after = await renderMoved(sourceMetres, receiverMetres);
    return bySeat(async (seat) => [(await unmoved(seat))[0], (await after(seat))[0]]);
  };

  const nudged = [...(await beforeAndAfter(0.002, 0)), ...(await beforeAndAfter(0, 0.002))];
  const losses = await Promise.all(nudged.map(async (pair) => 1 - (await bassCorrelation(pair))));
  const checks = [atMost(`${room}: 2 mm move, 1 − correlation below 1 kHz`, losses, 0.03)];
  for (const [kind, pairs] of Object.entries({
    sources: await beforeAndAfter(0.1, 0),
    receivers: await beforeAndAfter(0, 0.1),
    microphones: await bySeat((seat) => unmoved(seat, "array")),
  })) {
    // One seat's coherence scatters by 0.05, as any noise's does in so short a time, so the seats' mean is judged.
    const found = await Promise.all(pairs.map(tailCoherences));
    const errors = CENTRES_HZ.map((hertz, at) => mean(found.map((seat) => seat[at])) - diffuseCoherence(hertz, 0.1));
    checks.push(atMost(`${room}: ${kind} 10 cm apart, coherence off sin(kd)/kd`, errors, 0.15));
  }
  return checks;
}

async function bassCorrelation([a, b]: Float32Array[]) {
  const powers = await Promise.all([crossPower(a, b, RATE), crossPower(a, a, RATE), crossPower(b, b, RATE)]);
  const [cross, first, second] = powers.map((power) => power(20, 1000));
  return cross / Math.sqrt(first * second);
}

/** From 0.1 to 0.7 s, with most of the decay divided out, so that all of that stretch counts. */
function tailCoherences(pair: Float32Array[]) {
  const [a, b] = pair.map((samples) =>
    samples.slice(0.1 * RATE, 0.7 * RATE).map((sample, frame) => sample * Math.exp((4 * frame) / RATE)),
  );
  return coherences(a, b, CENTRES_HZ, RATE);
}
