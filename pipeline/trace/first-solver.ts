import type { PreparedScene } from "../../scene/prepared-scene.ts";
import { sha256 } from "../files/hash.ts";
import type { TraceInputs } from "../formats/results.ts";

/**
 * How the first release hashed a scene, apart from its model. Stored results hold these hashes, so the values and the
 * order of their keys must stay as they are, whatever the types gain or rename.
 */
export function firstSolverHashes(prepared: PreparedScene): Omit<TraceInputs, "solver" | "model"> {
  const { loaded, materials, air, sources, receivers, seats } = prepared;
  const { tracing, seatMap } = loaded.scene;
  const hash = (...parts: unknown[]): string => sha256(JSON.stringify(parts)).slice(0, 32);
  const emitters = sources.map(({ position, directivity }) => [
    position,
    directivity && { pattern: directivity.pattern, aim: directivity.aim },
  ]);
  const talkers = sources.map(({ name, speech }) => [
    name,
    speech && { speechLevelDb: speech.speechLevelDb, noiseLevelsDb: speech.noiseLevelsDb },
  ]);
  return {
    materials: hash(materials.map(({ absorption, scattering }) => [absorption, scattering])),
    air: hash({ speedMetresPerSecond: air.speedMetresPerSecond, attenuationPerMetre: air.attenuationPerMetre }),
    sources: hash(emitters),
    receivers: hash(receivers.map(({ position }) => position)),
    tracing: hash(tracing.rays, tracing.specularOrder, tracing.maxSeconds, tracing.seed),
    seatMap: hash(seatMap && [seats.map(({ position, surface }) => ({ position, surface })), talkers]),
  };
}
