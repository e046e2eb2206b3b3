import * as z from "zod";
import { airAt } from "../acoustics/air.ts";
import { BAND_CENTRES_HZ, type BandValues, mapBands } from "../acoustics/bands.ts";
import { absorptionAreaSquareMetres } from "../acoustics/diffuse-field.ts";
import type { Material } from "../acoustics/material.ts";
import { InputError } from "../base/input-error.ts";
import { describeValue } from "../base/json/check-data.ts";
import { didYouMean } from "../base/nearest-word.ts";
import { sum } from "../base/statistics.ts";
import { quote, quoteSome } from "../base/wording.ts";
import { matchesGlob } from "../geometry/names.ts";
import { exposedAreas, type SoundInSpace } from "./exposed-areas.ts";
import { toBandValues } from "./materials/coefficients.ts";
import { bandValues } from "./values.ts";

const chamber = z.strictObject({
  volume: z.number().positive().describe("The chamber's, in m³."),
  emptySeconds: bandValues.describe("Its reverberation time when empty."),
  occupiedSeconds: bandValues.describe("The same with the objects in it."),
  count: z.int().min(1).default(1).describe("How many objects were in it."),
});

export const objectGroup = z.strictObject({
  count: z.number().min(0).max(1e6).default(1).describe("How many there are."),
  absorptionArea: bandValues.optional().describe("Of each, in m²: one number, or a table by band."),
  chamber: chamber.optional().describe("A measurement after ISO 354, in place of absorptionArea."),
  on: z.array(z.string()).min(1).optional().describe("Names or globs of the surfaces that they stand on or before."),
});

type ObjectGroup = z.output<typeof objectGroup>;

interface Surfaces {
  names: readonly string[];
  /** What the sound meets of each. */
  areasSquareMetres: readonly number[];
  materials: readonly Material[];
}

const CHAMBER_AIR = airAt({ temperatureCelsius: 20, humidityPercent: 50, pressureKilopascals: 101.325 });

/**
 * The materials with the absorption areas of people and furniture added to them. A group takes the same share of what
 * each of its surfaces would have reflected, so none passes 1. `place` is the scene, for messages.
 */
export function addObjects(
  finishes: readonly Material[],
  groups: Record<string, ObjectGroup>,
  sound: SoundInSpace,
  place: string,
): { materials: Material[]; warnings: string[] } {
  let materials = [...finishes];
  if (Object.keys(groups).length === 0) return { materials, warnings: [] };
  const surfaces = { names: sound.model.room.surfaceNames, areasSquareMetres: exposedAreas(sound) };
  // A group that may go anywhere comes last, and leaves the others their room.
  const ordered = Object.entries(groups).sort(([, a], [, b]) => Number(!a.on) - Number(!b.on));
  for (const [name, group] of ordered) {
    materials = addGroup({ ...surfaces, materials }, group, `${place}: objects ${quote(name)}`);
  }
  const flattened = surfaces.names.filter((_, index) => finishes[index].impedance && !materials[index].impedance);
  const warning =
    `${place}: objects are spread over ${quoteSome(flattened)}, whose reflections so lose their phase and their ` +
    'dependence on the angle. Name other surfaces in "on" to keep those.';
  return { materials, warnings: flattened.length > 0 ? [warning] : [] };
}

function addGroup({ names, areasSquareMetres, materials }: Surfaces, group: ObjectGroup, place: string): Material[] {
  const hosts = hostsOf(group.on, names, place);
  const shares = areaOfOne(group, place).map((area, band) => {
    const wanted = group.count * area;
    const reflecting = sum(hosts.map((host) => areasSquareMetres[host] * (1 - materials[host].absorption[band])));
    if (wanted <= reflecting) return wanted > 0 ? wanted / reflecting : 0;
    throw new InputError(
      `${place}: they absorb ${wanted.toFixed(1)} m² at ${BAND_CENTRES_HZ[band]} Hz, and their surfaces can take only ` +
        `${reflecting.toFixed(1)} m² more. Check that absorptionArea is that of one, or name more surfaces in "on".`,
    );
  });
  if (shares.every((share) => share === 0)) return [...materials];
  return materials.map((material, surface) => {
    if (!hosts.includes(surface)) return material;
    const { impedance: _impedance, ...kept } = material;
    return { ...kept, absorption: material.absorption.map((own, band) => own + shares[band] * (1 - own)) };
  });
}

function hostsOf(patterns: readonly string[] | undefined, names: readonly string[], place: string): number[] {
  const unmatched = patterns?.find((pattern) => !names.some((name) => matchesGlob(pattern, name)));
  if (unmatched !== undefined) {
    const hint = didYouMean(unmatched, names) || ` The model has ${quoteSome(names)}.`;
    throw new InputError(`${place}: "on" has ${quote(unmatched)}, which matches no surface.${hint}`);
  }
  return [...names.keys()].filter((index) => patterns?.some((pattern) => matchesGlob(pattern, names[index])) ?? true);
}

/** In m². A chamber's is the rise in its absorption area, over the number of objects (ISO 354). */
export function areaOfOne({ absorptionArea, chamber }: ObjectGroup, place: string): BandValues {
  if (absorptionArea !== undefined && !chamber)
    return toBandValues(absorptionArea, `${place}: absorptionArea`, checkArea);
  if (absorptionArea !== undefined || !chamber) {
    throw new InputError(`${place}: give either "absorptionArea", in m² for each, or a "chamber" measurement.`);
  }
  const [empty, occupied] = (["emptySeconds", "occupiedSeconds"] as const).map((key) =>
    toBandValues(chamber[key], `${place}: chamber.${key}`, checkSeconds).map((seconds, band) =>
      absorptionAreaSquareMetres(seconds, chamber.volume, CHAMBER_AIR, band),
    ),
  );
  return mapBands((band) => {
    if (occupied[band] >= empty[band]) return (occupied[band] - empty[band]) / chamber.count;
    throw new InputError(
      `${place}: chamber.occupiedSeconds is the longer at ${BAND_CENTRES_HZ[band]} Hz. Swap the two.`,
    );
  });
}

function checkArea(value: unknown, place: string): number {
  if (typeof value === "number" && value >= 0) return value;
  throw new InputError(`${place} is ${describeValue(value)}, but must be 0 m² or more.`);
}

function checkSeconds(value: unknown, place: string): number {
  if (typeof value === "number" && value > 0) return value;
  throw new InputError(`${place} is ${describeValue(value)}, but must be more than 0 s.`);
}
