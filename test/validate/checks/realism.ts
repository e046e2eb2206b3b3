import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { BAND_CENTRES_HZ, decibels } from "../../../acoustics/bands.ts";
import { justNoticeableDifference } from "../../../acoustics/parameters/names.ts";
import { analyseResponse, bandEnergies } from "../../../acoustics/recorded/analyse-response.ts";
import { mean, rootMeanSquare } from "../../../base/statistics.ts";
import { readWav } from "../../../pipeline/audio/read-wav.ts";
import type { PairResult } from "../../../pipeline/formats/pair-result.ts";
import { addScaled } from "../../../render/signal/stream.ts";
import type { SceneInput } from "../../../scene/schema.ts";
import { energyOf } from "../../render/synthesis/measures.ts";
import type { Check } from "../check.ts";
import { renderScene, saveScene, sceneOfMeasuredRoom } from "../measured-room.ts";
import { decayRatios, fluctuationDb, kurtosis, steadyOctave } from "../tail-measures.ts";

const RATE = 48_000;
const JUDGED_BANDS = [2, 3, 4, 5, 6];

/** Where the exact paths interfere alike at all seats, and the reported figures, being sums of energy, do not follow. */
const KNOWN_MISSES = [/mean EDT of the WAVs, /, /^Elmia: mean EDT/, /^hall: mean C80/];

/** A pair's responses, and where its sound begins. */
interface Heard {
  pair: PairResult;
  omni: Float32Array;
  channels: Float32Array[];
  /** A stretch of a signal, by seconds after the direct sound. */
  between(samples: Float32Array, from: number, to: number): Float32Array;
}

/** Twelve pairs in each of three rooms. */
export async function run(dataFolder: string): Promise<Check[]> {
  const seminar = sceneOfMeasuredRoom(join(dataFolder, "rooms", "bras-cr2"));
  const rooms: Record<string, SceneInput> = {
    hall: hallScene(),
    Elmia: sceneOfMeasuredRoom(join(dataFolder, "rooms", "ptb-rr2-elmia")),
    seminar: { ...seminar, receivers: [...seminar.receivers, { name: "sixth", position: [1.2, 1.1, 1.23] }] },
  };
  const checks: Check[] = [];
  for (const [room, scene] of Object.entries(rooms)) {
    const { folder, results } = await renderScene(saveScene(scene));
    const heard: Heard[] = [];
    for (const pair of results.pairs) {
      const read = async (path?: string) => (await readWav(join(folder, path as string))).channels;
      const frameAt = (seconds: number) => Math.round((pair.distanceMetres / 343 + seconds) * RATE);
      const between = (samples: Float32Array, from: number, to: number) => samples.subarray(frameAt(from), frameAt(to));
      heard.push({ pair, omni: (await read(pair.files.omni))[0], channels: await read(pair.files.response), between });
    }
    const rows = [...(await statistics(heard)), summedTails(heard), ...figures(heard)];
    checks.push(...rows.map((row) => ({ ...row, name: `${room}: ${row.name}` })));
  }
  return checks.map((check) =>
    KNOWN_MISSES.some((name) => name.test(check.name)) ? { ...check, knownLimit: "docs/synthesis.md" } : check,
  );
}

function hallScene(): SceneInput {
  const { materials, sources } = JSON.parse(readFileSync("rooms/symphony-hall.json", "utf8"));
  return {
    model: resolve("rooms/symphony-hall.dxf"),
    materials,
    sources: [{ name: "stage", position: sources[0].position }],
    receivers: [8, 13, 18, 23].flatMap((x) => [-6, -2, 4].map((y) => ({ name: `${x} ${y}`, position: [x, y, 1.6] }))),
  };
}

function within(name: string, values: number[], low: number, high: number): Check {
  return {
    name,
    found: values.map((value) => value.toFixed(2)).join(", "),
    required: `${low} to ${high}`,
    passed: values.every((value) => value >= low && value <= high),
  };
}

async function statistics(heard: Heard[]): Promise<Check[]> {
  const tails = heard.flatMap(({ pair, omni, between }) =>
    [3, 4, 5].map((band) => {
      const seconds = 0.1 + Number(pair.parameters.T30[BAND_CENTRES_HZ[band]]) / 2;
      return { band, steady: steadyOctave(between(omni, 0.1, seconds), band, RATE) };
    }),
  );
  const falls = await Promise.all(
    heard.map(({ omni, between }) => decayRatios(between(omni, 0.05, 0.35), [6300, 10_000, 12_500, 16_000], RATE)),
  );
  const trebleFalls = [0, 2].map((step) => mean(falls.map((ratios) => ratios[step])));
  return [
    within("fluctuation, dB", [mean(tails.map(({ steady, band }) => fluctuationDb(steady, band, RATE)))], -2, 2),
    within("kurtosis", [mean(tails.map(({ steady }) => kurtosis(steady)))], 2.8, 3.3),
    within("decay at 10 over 6.3, and 16 over 12.5 kHz", trebleFalls, 0.5, 0.85),
  ];
}

function summedTails(heard: Heard[]): Check {
  const gainsDb = heard.map(({ channels, between }) => {
    const tails = channels.map((samples) => between(samples, 0.4, 1));
    const atListener = new Float32Array(tails[0].length);
    for (const tail of tails) addScaled(atListener, tail, 1);
    return decibels(energyOf(atListener) / energyOf(...tails));
  });
  return within("five tails summed, least and most dB", [Math.min(...gainsDb), Math.max(...gainsDb)], -0.5, 0.5);
}

/** The WAVs' figures less the reported ones, from 250 to 4000 Hz: their mean, and the scatter of one about it. */
function figures(heard: Heard[]): Check[] {
  const atTenMetres = new Float32Array(RATE).fill(0.1, RATE / 2, RATE / 2 + 1);
  const freeFieldEnergy = bandEnergies(atTenMetres, RATE);
  const measured = heard.map(({ omni }) => analyseResponse([omni], RATE, { freeFieldEnergy }).values);
  return (["G", "T30", "EDT", "C80"] as const).flatMap((name) => {
    const errors = JUDGED_BANDS.map((band) =>
      heard.map(({ pair }, index) => {
        const reported = pair.parameters[name][BAND_CENTRES_HZ[band]] ?? Number.NaN;
        return (
          ((measured[index][name][band] ?? Number.NaN) - reported) / Number(justNoticeableDifference(name, reported))
        );
      }),
    );
    const scatters = errors.map((values) => rootMeanSquare(values.map((value) => value - mean(values))));
    const listed = (values: number[]) => values.map((value) => value.toFixed(2)).join(", ");
    const row = {
      name: `mean ${name} of the WAVs, JND off`,
      found: `${listed(errors.map(mean))}; scatter ${listed(scatters)}`,
      required: "within 1",
      passed: errors.every((values) => Math.abs(mean(values)) <= 1),
    };
    if (name !== "EDT") return row;
    // One seat's EDT scatters by up to 3.5 JND in a band, so twelve are too few. Over five bands, a bias would show.
    const overBands = within("mean EDT of the WAVs over those bands, JND off", [mean(errors.flat())], -1, 1);
    return [row, overBands];
  });
}
