import { mapBands } from "../../acoustics/bands.ts";
import { eyringSeconds, modalBandsHz, sabineSeconds, schroederFrequencyHz } from "../../acoustics/diffuse-field.ts";
import { singleNumber } from "../../acoustics/parameters/iso-3382.ts";
import { keyByBand } from "../../acoustics/parameters/names.ts";
import { mean, sum } from "../../base/statistics.ts";
import { exposedAreas } from "../../scene/exposed-areas.ts";
import { holdsGuess } from "../../scene/materials/assign-materials.ts";
import type { PreparedScene } from "../../scene/prepared-scene.ts";
import type { RoomSummary, SurfaceSummary } from "../formats/room-summary.ts";

/** `decayTimesSeconds` are the mid-frequency T30s that were traced. Without any, Eyring's stands in. */
export function describeRoom(prepared: PreparedScene, decayTimesSeconds: readonly number[]): RoomSummary {
  const { volumeCubicMetres, materials, air, leaks, space } = prepared;
  const { bounds, surfaceOfTriangle } = prepared.model.room;
  const enclosure = volumeCubicMetres
    ? { volumeCubicMetres, surfaceAreasSquareMetres: exposedAreas(prepared), materials, air }
    : undefined;
  const sabine = enclosure ? sabineSeconds(enclosure) : mapBands(() => null);
  const eyring = enclosure ? eyringSeconds(enclosure) : mapBands(() => null);
  const decaySeconds = decayTimesSeconds.length > 0 ? mean(decayTimesSeconds) : singleNumber("T30", eyring);
  const schroederHz =
    enclosure && decaySeconds ? schroederFrequencyHz(decaySeconds, enclosure.volumeCubicMetres) : null;
  return {
    space: space.name,
    volume: volumeCubicMetres,
    area: sum(space.surfaceAreasSquareMetres),
    bounds,
    triangleCount: surfaceOfTriangle.length,
    leakFraction: leaks.fraction,
    leaks: leaks.places,
    surfaces: describeSurfaces(prepared),
    sabine: keyByBand(sabine),
    eyring: keyByBand(eyring),
    schroederFrequency: schroederHz,
    modalBands: schroederHz === null ? [] : modalBandsHz(schroederHz),
  };
}

function describeSurfaces({
  model,
  space,
  materials,
  keys,
  libraryNames,
  specification,
  uncertainties,
}: PreparedScene): SurfaceSummary[] {
  return model.room.surfaceNames.map((name, surface) => ({
    name,
    area: space.surfaceAreasSquareMetres[surface],
    key: keys[surface],
    material: libraryNames[surface],
    guess: holdsGuess(specification[keys[surface]]) || undefined,
    absorption: keyByBand(materials[surface].absorption),
    scattering: keyByBand(materials[surface].scattering),
    uncertainty: keyByBand(uncertainties[surface]),
  }));
}
