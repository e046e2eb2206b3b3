import { join } from "node:path";
import { mapBands } from "../../../acoustics/bands.ts";
import type { Material } from "../../../acoustics/material.ts";
import { estimateSpeechTransmission } from "../../../acoustics/parameters/estimate.ts";
import { PARAMETER_NAMES } from "../../../acoustics/parameters/names.ts";
import { absorptionPredictor } from "../../../acoustics/parameters/slopes.ts";
import { mean, rootMeanSquare } from "../../../base/statistics.ts";
import { loadScene } from "../../../pipeline/inputs/load-scene.ts";
import { prepareScene } from "../../../pipeline/inputs/prepare-scene.ts";
import { traceJobFor } from "../../../pipeline/trace/trace-scene.ts";
import { traceSource } from "../../../tracing/trace.ts";
import { absorptionSlopes } from "../../tracing/absorption-slopes.ts";
import type { Check } from "../check.ts";
import { saveScene, sceneOfMeasuredRoom } from "../measured-room.ts";

const STEP = 0.001;
const REFERENCE_RAYS = 1_500_000;

function check(name: string, slopes: number[], differences: number[]): Check {
  const error = rootMeanSquare(slopes.map((slope, at) => slope - differences[at])) / rootMeanSquare(differences);
  return {
    name: `Elmia: slopes of ${name} against finite differences`,
    found: `${(100 * error).toFixed(1)} %`,
    required: "≤ 10 %",
    passed: error <= 0.1,
  };
}

/** The slopes of a default trace at 1 kHz, for each seat and each of the seven largest surfaces. */
export async function run(dataFolder: string): Promise<Check[]> {
  const prepared = await prepareScene(
    await loadScene(saveScene(sceneOfMeasuredRoom(join(dataFolder, "rooms", "ptb-rr2-elmia")))),
  );
  const { surfaceNames: names, surfaceAreasSquareMetres: areasSquareMetres } = prepared.model.room;
  const largest = [...names.keys()].sort((a, b) => areasSquareMetres[b] - areasSquareMetres[a]).slice(0, 7);
  // The reference below needs bands that are alike, and edges would make them differ.
  const job = { ...traceJobFor(prepared, 0), parametersOnly: true, diffraction: false };
  const { receivers } = await traceSource(prepared.model, job);
  const surfaces = { names, areasSquareMetres, materials: job.materials };
  const slopes = receivers.map(({ field }) => {
    const predict = absorptionPredictor(field, surfaces);
    return largest.map((chosen) => absorptionSlopes(predict, surfaces, (surface) => Number(surface === chosen)));
  });

  const reference = async (materials: Material[], rest = {}) =>
    (
      await traceSource(prepared.model, {
        ...job,
        materials,
        rays: REFERENCE_RAYS,
        seed: job.seed + 1,
        withoutSlopes: true,
        ...rest,
      })
    ).receivers;
  // Every band is made the 1 kHz band, and each but the first changes one surface. Sharing their rays, they differ by little noise.
  const stepped = await reference(
    job.materials.map(({ absorption, scattering }, surface) => ({
      absorption: mapBands((band) => absorption[4] + (largest[band - 1] === surface ? STEP : 0)),
      scattering: mapBands(() => scattering[4]),
    })),
    { air: { ...job.air, attenuationPerMetre: mapBands(() => job.air.attenuationPerMetre[4]) } },
  );
  const checks = PARAMETER_NAMES.map((name) =>
    check(
      name,
      slopes.flat().map(({ values }) => values[name][4]),
      stepped.flatMap(({ estimate: { values } }) =>
        values[name].slice(1).map((value) => (value - values[name][0]) / STEP),
      ),
    ),
  );

  // STI needs all the bands, so it takes two traces and a larger step.
  const meanStiWith = async (change: number) => {
    const materials = job.materials.map((material, surface) =>
      surface === largest[0]
        ? { ...material, absorption: material.absorption.map((share) => share + change) }
        : material,
    );
    return mean(
      (await reference(materials, { rays: REFERENCE_RAYS / 3 })).map(
        ({ estimate }) => estimateSpeechTransmission(estimate).value,
      ),
    );
  };
  const stiDifference = ((await meanStiWith(0.02)) - (await meanStiWith(-0.02))) / 0.04;
  return [...checks, check("the mean STI", [mean(slopes.map(([{ sti }]) => sti))], [stiDifference])];
}
