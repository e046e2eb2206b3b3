import { InputError } from "../../base/input-error.ts";
import { SOLVER_VERSION } from "../../base/version.ts";
import type { PreparedScene } from "../../scene/prepared-scene.ts";
import { tracedPart } from "../../scene/traced-part.ts";
import { hashData } from "../files/hash.ts";
import type { TraceInputs } from "../formats/results.ts";
import { firstSolverHashes } from "./first-solver.ts";

export type TracePart = Exclude<keyof TraceInputs, "solver">;

/** The keys of a scene that count by what was made of them. Every other that is traced counts under `tracing`. */
const HASHED_AS_PREPARED = [
  "model",
  "panels",
  "library",
  "materials",
  "uncertainty",
  "objects",
  "air",
  "sources",
  "receivers",
  "seatMap",
  "systems",
  "backgroundNoiseDb",
];

/**
 * What a version of the solver takes from a scene, as hashes. They go by content: a file that was renamed, or a
 * material spelt out in place of its name, changes nothing.
 */
export function traceInputs(prepared: PreparedScene, solver: number = SOLVER_VERSION): TraceInputs {
  return {
    solver,
    model: shortHash(modelInputs(prepared)),
    ...(solver === 1 ? firstSolverHashes(prepared) : solverHashes(prepared)),
  };
}

function shortHash(data: unknown): string {
  return hashData(data).slice(0, 32);
}

/** All that decides the room's shape, for every solver. A key that a scene leaves out must add nothing to the list. */
function modelInputs({ loaded, model }: PreparedScene): unknown[] {
  const { file: _file, units: _units, up: _up, open: _open, ignore, ...others } = loaded.scene.model;
  const given = Object.entries(others).filter(([, value]) => value !== undefined);
  const { panels = [] } = loaded.scene;
  return [...model.files.map((file) => file.sha256), model.metresPerUnit, model.up, ignore, ...given, ...panels];
}

/** Objects go in whole, less what is known not to matter, so that a field that one of them gains is compared too. */
function solverHashes(prepared: PreparedScene): Omit<TraceInputs, "solver" | "model"> {
  const { loaded, materials, air, sources, receivers, seats } = prepared;
  const { version: _version, output: _output, ...traced } = tracedPart(loaded.scene);
  const settings = Object.entries(traced).filter(([key]) => !HASHED_AS_PREPARED.includes(key));
  return {
    materials: shortHash(materials),
    air: shortHash(air),
    sources: shortHash(sources.map(({ name: _name, levelDb: _levelDb, speech: _speech, ...source }) => source)),
    receivers: shortHash(receivers.map(({ name: _name, facing: _facing, array: _array, ...receiver }) => receiver)),
    tracing: shortHash(Object.fromEntries(settings)),
    // A seat map keeps finished figures under each source's name, STI and the spreads of their ranges among them.
    seatMap: shortHash(
      loaded.scene.seatMap
        ? [seats, sources.map(({ name, speech }) => [name, speech]), prepared.uncertainties, ...prepared.systems]
        : null,
    ),
  };
}

/** The parts in which the scene differs from the one that was traced. A seat map may be left out. */
export function changedParts(prepared: PreparedScene, traced: TraceInputs): TracePart[] {
  const { solver: _solver, ...wanted } = traceInputs(prepared, traced.solver);
  return (Object.keys(wanted) as TracePart[]).filter(
    (part) => wanted[part] !== traced[part] && (part !== "seatMap" || prepared.seats.length > 0),
  );
}

/** `place` names the trace. */
export function refuseChanges({ loaded }: PreparedScene, changed: readonly TracePart[], place: string): void {
  if (changed.length === 0) return;
  throw new InputError(
    `${place}: it does not fit ${loaded.label}, whose ${changed.join(" and ")} changed after it was traced. ` +
      "Only the output, facings, arrays, recordings and levels may change. Trace the scene afresh.",
  );
}
