import { basename, extname } from "node:path";
import { rangeFindings } from "../../acoustics/findings/findings.ts";
import { AURALIZE_VERSION, SOLVER_VERSION } from "../../base/version.ts";
import { quote, quoteSome, withCommas } from "../../base/wording.ts";
import type { PreparedScene } from "../../scene/prepared-scene.ts";
import { resolveScene } from "../../scene/resolve-scene.ts";
import type { InputFile } from "../../scene/scene-files.ts";
import type { Scene } from "../../scene/schema.ts";
import type { Results, SourceResult } from "../formats/results.ts";
import { RESULTS_FORMAT } from "../formats/results.ts";
import type { SeatMap } from "../formats/seat-map.ts";
import { traceInputs } from "../trace/trace-inputs.ts";
import type { Trace } from "../trace/trace-scene.ts";
import { describeCompliance } from "./describe-compliance.ts";
import { describeDeskLines } from "./describe-desk-lines.ts";
import { type DescribedPair, describePair } from "./describe-pair.ts";
import { describeRoom } from "./describe-room.ts";
import { describeSystems } from "./describe-systems.ts";
import { describeWaves, waveFindings, waveWarnings } from "./describe-waves.ts";

/** A trace without its fields. One that gives no `inputs` is taken to be this solver's. */
type TraceOutline = Partial<Pick<Trace, "inputs" | "seatMap">>;

/** The parameters, findings and warnings of a trace, as results.json holds them, but with no files. */
export function describeTrace(prepared: PreparedScene, trace: TraceOutline & Pick<Trace, "pairs">): Results {
  const pairs = trace.pairs.map((pair) => describePair(prepared, pair));
  return describeRun(prepared, trace, pairs);
}

export function describeRun(prepared: PreparedScene, trace: TraceOutline, pairs: readonly DescribedPair[]): Results {
  const { scene, label } = prepared.loaded;
  const { seatMap, inputs } = trace;
  const solver = inputs?.solver ?? SOLVER_VERSION;
  const sources = describeSources(prepared, pairs, seatMap);
  const results = pairs.map((pair) => pair.result);
  const judged = judgedPairs(results, seatMap);
  const room = describeRoom(
    prepared,
    judged.flatMap(({ singleNumbers }) => singleNumbers.T30 ?? []),
  );
  const { solvers, waves } = describeWaves(scene, pairs);
  const {
    findings: systemFindings,
    warnings: systemWarnings,
    ...systems
  } = describeSystems(
    prepared,
    pairs.map((pair) => pair.systemField),
    seatMap,
  );
  return {
    version: RESULTS_FORMAT.version,
    generator: `auralize ${AURALIZE_VERSION}`,
    name: scene.name ?? basename(label, extname(label)),
    scene: resolveScene(prepared),
    inputs: hashesOf(prepared.inputs),
    traceInputs: traceInputs(prepared, solver),
    room,
    solvers,
    ...(waves && { waves }),
    warnings: [
      ...prepared.warnings,
      ...solverWarnings(solver),
      ...traceWarnings(scene, sources, pairs),
      ...systemWarnings,
      ...(solver === SOLVER_VERSION ? waveWarnings(scene, pairs) : []),
    ],
    findings: [
      ...(scene.use ? rangeFindings(scene.use, judged) : []),
      ...systemFindings,
      ...pairs.flatMap((pair) => pair.echoes),
      ...waveFindings(scene, waves, results),
    ],
    ...describeCompliance(prepared, { room, pairs: results }, seatMap),
    sources,
    receivers: prepared.receivers.map((receiver) => ({ ...receiver, files: {} })),
    pairs: results,
    ...systems,
    ...describeDeskLines(prepared, pairs),
    files: {},
  };
}

export function hashesOf(inputs: readonly InputFile[]): Results["inputs"] {
  return Object.fromEntries(inputs.map(({ name, sha256 }) => [name, sha256]));
}

function describeSources(prepared: PreparedScene, pairs: readonly DescribedPair[], seatMap?: SeatMap): SourceResult[] {
  return prepared.sources.map(({ name, position, directivity }, index) => {
    const traces = [...pairs.filter((pair) => pair.source === index), ...(seatMap ? [seatMap.sources[index]] : [])];
    const { gainDb, delay } = prepared.loaded.scene.sources[index];
    return {
      name,
      position,
      aim: directivity?.aim,
      rays: Math.max(...traces.map((trace) => trace.rays)),
      converged: traces.every((trace) => trace.converged),
      gainDb,
      delaySeconds: delay,
      files: {},
    };
  });
}

type JudgedPairs = Parameters<typeof rangeFindings>[1];

/** A room is judged by its audience's receivers, or else by its seats. One on stage counts only if there is no other. */
function judgedPairs(pairs: Results["pairs"], seatMap: SeatMap | undefined): JudgedPairs {
  const inAudience = pairs.filter((pair) => !pair.stageSupport);
  if (inAudience.length > 0) return inAudience;
  return seatMap ? seatsAsPairs(seatMap) : pairs;
}

function seatsAsPairs(seatMap: SeatMap): JudgedPairs {
  return seatMap.sources.flatMap(({ source, singleNumbers }) =>
    singleNumbers.STI.map((_, seat) => ({
      source,
      receiver: `seat ${seat + 1}`,
      singleNumbers: Object.fromEntries(Object.entries(singleNumbers).map(([name, values]) => [name, values[seat]])),
    })),
  );
}

function solverWarnings(solver: number): string[] {
  if (solver === SOLVER_VERSION) return [];
  return [
    `The sound fields were traced by ${solver < SOLVER_VERSION ? "an earlier" : "a later"} solver (version ${solver}; ` +
      `this auralize has ${SOLVER_VERSION}), so a new trace may give other figures. To get those, render without --from.`,
  ];
}

function traceWarnings(
  { tracing }: Scene,
  sources: readonly SourceResult[],
  pairs: readonly DescribedPair[],
): string[] {
  const warnings: string[] = [];
  for (const { name, rays, converged } of sources) {
    const silent = pairs.filter((pair) => pair.isSilent && pair.result.source === name);
    if (silent.length > 0) {
      warnings.push(
        `No sound from source ${quote(name)} reaches ${quoteSome(silent.map((pair) => pair.result.receiver))}. ` +
          "Check that neither is sealed off, in another room or inside a solid.",
      );
    }
    if (!converged && tracing.rays === undefined) {
      warnings.push(
        `Tracing gave up on source ${quote(name)} after ${withCommas(rays)} rays, before the parameters ` +
          "had converged. Check their standard errors, and set tracing.rays to use more.",
      );
    }
  }
  const cut = new Set(pairs.filter((pair) => pair.result.cutShort).map((pair) => pair.result.receiver));
  if (cut.size > 0) {
    warnings.push(
      `The response at ${quoteSome([...cut])} was still sounding at ${tracing.maxSeconds} s, so it was cut off and ` +
        "faded. Raise tracing.maxSeconds to hear it all.",
    );
  }
  return warnings;
}
