import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { balloonDirection } from "../../../acoustics/balloon.ts";
import { decibels } from "../../../acoustics/bands.ts";
import { directivityEnergy, meanEnergy } from "../../../acoustics/directivity.ts";
import { analyseResponse } from "../../../acoustics/recorded/analyse-response.ts";
import { mean } from "../../../base/statistics.ts";
import { renderScene } from "../../../pipeline/run/render-scene.ts";
import { decodeWav } from "../../../render/wav/decode.ts";
import { bandOfFrequency, octaveBalloon } from "../../../scene/balloons/measured-balloon.ts";
import { readBalloon } from "../../../scene/balloons/read-directivity.ts";
import { checkScene } from "../../../scene/check-scene.ts";
import { box, toObj } from "../../tracing/shapes.ts";
import type { Check } from "../check.ts";

const SAMPLE_RATE_HZ = 24_000;

function within(name: string, error: number, limit: number, unit = ""): Check {
  return { name, found: `${error.toFixed(3)}${unit}`, required: `≤ ${limit}${unit}`, passed: error <= limit };
}

export async function run(dataFolder: string): Promise<Check[]> {
  const checks = await balloonChecks(join(dataFolder, "balloons"));
  const folder = mkdtempSync(join(tmpdir(), "auralize-systems-"));
  try {
    return [...checks, ...(await speechChecks(folder))];
  } finally {
    rmSync(folder, { recursive: true });
  }
}

async function balloonChecks(folder: string): Promise<Check[]> {
  const checks: Check[] = [];
  for (const [name, expected] of Object.entries(
    JSON.parse(readFileSync(join(folder, "expected.json"), "utf8")).files,
  )) {
    // The list also describes a file that is not supplied.
    if (!existsSync(join(folder, name))) continue;
    const measured = await readBalloon(readFileSync(join(folder, name)), name);
    const bandAt = (hz) => measured.bands.find(({ frequencyHz }) => frequencyHz === Number(hz));
    const pointing = (bands) => ({ pattern: { balloon: octaveBalloon({ bands }, name).balloon }, aim: [1, 0, 0] });
    const energyTowards = directivityEnergy(pointing(measured.bands));
    const errorsDb = expected.levels.flatMap(({ hz, arc, offAxis, db, octaveDb }) => [
      bandAt(hz).levelsDb[arc / 5][offAxis / 5] - db,
      octaveDb === undefined
        ? 0
        : decibels(energyTowards(balloonDirection(arc, offAxis))[bandOfFrequency(hz)]) - octaveDb,
    ]);
    const indexErrorsDb = Object.entries(expected.directivityIndexDb).map(
      ([hz, db]) => indexByCellsDb(pointing([bandAt(hz)]), 5) - db,
    );
    const whole = pointing(measured.bands);
    const powerErrorDb = Math.abs(indexByCellsDb(whole, 1, 6) + decibels(meanEnergy(whole)[6]));
    const bandsHz = measured.bands.map(({ frequencyHz }) => frequencyHz);
    checks.push(
      {
        name: `${name}: bands`,
        found: `${bandsHz.length}`,
        required: `${expected.bandsHz.length}`,
        passed: `${bandsHz}` === `${expected.bandsHz}`,
      },
      within(`${name}: levels by direction, worst error`, Math.max(...errorsDb.map(Math.abs)), 0.01, " dB"),
      within(`${name}: directivity index, worst error`, Math.max(...indexErrorsDb.map(Math.abs)), 0.01, " dB"),
      within(`${name}: power at 4 kHz, against a sum over 1° cells`, powerErrorDb, 0.05, " dB"),
    );
  }
  return checks;
}

/** The directivity index where each point of a grid stands for the cell round it, as in the list of expected values. */
function indexByCellsDb(directivity, stepDegrees: number, band = 4): number {
  const energyTowards = directivityEnergy(directivity);
  const cosine = (degrees: number): number => Math.cos((Math.min(180, Math.max(0, degrees)) * Math.PI) / 180);
  let total = 0;
  for (let offAxis = 0; offAxis <= 180; offAxis += stepDegrees) {
    const share = ((cosine(offAxis - stepDegrees / 2) - cosine(offAxis + stepDegrees / 2)) / 2) * (stepDegrees / 360);
    for (let arc = 0; arc < 360; arc += stepDegrees)
      total += share * energyTowards(balloonDirection(arc, offAxis))[band];
  }
  return -decibels(total);
}

/** Three loudspeakers in a hall of 30 × 14 × 7 m, well and badly timed, against the sum of their responses as pressures. */
async function speechChecks(folder: string): Promise<Check[]> {
  writeFileSync(join(folder, "hall.obj"), toObj(box(30, 14, 7)));
  const checks: Check[] = [];
  for (const [index, delay] of [0.05, 0.2].entries()) {
    const sources = [
      { name: "left", position: [2, 11, 4], directivity: "cardioid", aim: [1, 0, -0.2], gainDb: 0, delay: 0 },
      { name: "right", position: [2, 3, 4], directivity: "cardioid", aim: [1, 0, -0.2], gainDb: 0, delay: 0 },
      { name: "fill", position: [16, 7, 5], directivity: "cardioid", aim: [1, 0, -0.5], gainDb: -3, delay },
    ];
    const scene = {
      model: { file: "hall.obj", units: "m", up: "z" },
      materials: { "*": { absorption: 0.3, scattering: 0.3 } },
      sources,
      receivers: [
        [7, 4],
        [11, 9],
        [15, 2],
        [19, 8],
        [23, 11],
        [27, 5],
      ].map(([x, y]) => ({ name: `at-${x}`, position: [x, y, 1.2] })),
      systems: [{ name: "pa", sources: sources.map(({ name }) => name) }],
      output: { layout: "mono", sampleRate: SAMPLE_RATE_HZ },
      tracing: { rays: 20_000 },
    };
    const out = join(folder, `out-${index}`);
    const from = index > 0 ? join(folder, "out-0") : undefined;
    const { systems, pairs } = await renderScene(checkScene(scene, { folder }), out, { from });
    const errors = systems.map(({ receiver, singleNumbers }) => {
      const summed = new Float32Array(3 * SAMPLE_RATE_HZ);
      for (const [source, { files }] of pairs.filter((pair) => pair.receiver === receiver).entries()) {
        const [samples] = decodeWav(readFileSync(join(out, files.omni)), files.omni).channels;
        const [first, gain] = [Math.round(sources[source].delay * SAMPLE_RATE_HZ), 10 ** (sources[source].gainDb / 20)];
        for (const [frame, sample] of samples.entries()) summed[first + frame] += gain * sample;
      }
      return Math.abs(singleNumbers.STI - Number(analyseResponse([summed], SAMPLE_RATE_HZ).speechTransmissionIndex));
    });
    checks.push(
      within(
        `System with a fill at ${1000 * delay} ms: STI against its summed responses, mean error`,
        mean(errors),
        0.03,
      ),
    );
  }
  return checks;
}
