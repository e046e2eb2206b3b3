import { InputError } from "../../base/input-error.ts";
import type { PreparedScene } from "../../scene/prepared-scene.ts";
import { sha256 } from "../files/hash.ts";
import type { TraceInputs } from "../formats/types.ts";

/** Judged by content: a file that was renamed, or a material spelt out in place of its name, changes nothing. */
export function traceInputs(prepared: PreparedScene): TraceInputs {
  const { loaded, materials, air, sources, receivers, seats } = prepared;
  const { files, metresPerUnit, up } = prepared.model;
  const { model, tracing, seatMap } = loaded.scene;
  const hash = (...parts: unknown[]): string => sha256(JSON.stringify(parts)).slice(0, 32);
  return {
    model: hash(...files.map((file) => file.sha256), metresPerUnit, up, model.ignore),
    materials: hash(materials.map(({ absorption, scattering }) => [absorption, scattering])),
    air: hash(air),
    sources: hash(sources.map(({ position, directivity }) => [position, directivity])),
    receivers: hash(receivers.map(({ position }) => position)),
    tracing: hash(tracing.rays, tracing.specularOrder, tracing.maxSeconds, tracing.seed),
    // A seat map keeps finished figures under each source's name, and STI among them.
    seatMap: hash(seatMap && [seats, sources.map(({ name, speech }) => [name, speech])]),
  };
}

/** Refuses a trace that this scene would not give. `place` names the trace. */
export function checkTraceFits(prepared: PreparedScene, inputs: TraceInputs, place: string): void {
  const wanted = traceInputs(prepared);
  const parts = Object.keys(wanted) as (keyof TraceInputs)[];
  const changed = parts.filter(
    (part) => wanted[part] !== inputs[part] && (part !== "seatMap" || prepared.seats.length > 0),
  );
  if (changed.length === 0) return;
  throw new InputError(
    `${place}: it does not fit ${prepared.loaded.label}, whose ${changed.join(" and ")} changed after it was traced. ` +
      "Only the output, facings, recordings and levels may change. Trace the scene afresh.",
  );
}
