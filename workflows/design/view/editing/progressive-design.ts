import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { Worker } from "node:worker_threads";
import type { SoundField } from "../../../../acoustics/sound-field.ts";
import { excerptOf } from "../../../../pipeline/audio/excerpt.ts";
import { packagePath } from "../../../../pipeline/files/package-path.ts";
import type { PairResult } from "../../../../pipeline/formats/pair-result.ts";
import type { SeatMap } from "../../../../pipeline/formats/seat-map.ts";
import { prepareScene } from "../../../../pipeline/inputs/prepare-scene.ts";
import { type PreparedSound, prepareSound } from "../../../../pipeline/inputs/prepare-sound.ts";
import { describeTrace, hashesOf } from "../../../../pipeline/results/describe.ts";
import { wavesFor } from "../../../../pipeline/trace/add-waves.ts";
import { type RunOptions, type Trace, traceJobFor, traceScene } from "../../../../pipeline/trace/trace-scene.ts";
import type { LoadedScene } from "../../../../scene/check-scene.ts";
import type { PreparedModel } from "../../../../scene/prepared-model.ts";
import type { PreparedScene } from "../../../../scene/prepared-scene.ts";
import { isSame } from "../../../../scene/scene-differences.ts";
import type { Scene } from "../../../../scene/schema.ts";
import { tracedPart } from "../../../../scene/traced-part.ts";
import { runPilot } from "../../../../tracing/scattered/pilot-run.ts";
import { displayMesh } from "../air-sides.ts";
import { asPlayed, type Design, recordingsOf, rigOf, synthesiseFor } from "../design.ts";
import type { Stage } from "../types.ts";

/** The work of an estimate, in segments of rays, so that it takes as long in a cathedral as in a classroom. */
const ESTIMATE_SEGMENTS = 2e6;
const ESTIMATE_RAYS = { least: 1024, most: 65_536 };
/** Higher orders can take seconds to search. Rays carry their energy until the estimate is refined. */
const ESTIMATE_ORDER = 4;
/** Waves that take more updates of a cell than this, a fifth of a second, wait until then too. */
const ESTIMATE_UPDATES = 3e8;

interface Progress {
  stage: Stage;
  roughness: Partial<Scene>;
  trace: Trace;
}

/** One state of a scene that is being designed. It is known roughly at once, and better with each `refine`. */
export class ProgressiveDesign {
  stage: Stage;
  design: Design;
  readonly prepared: PreparedScene;
  private readonly sound: PreparedSound;
  /** The settings that make the estimate quick. */
  readonly roughness: Partial<Scene>;
  private trace: Trace;

  private constructor(prepared: PreparedScene, sound: PreparedSound, { stage, roughness, trace }: Progress) {
    this.prepared = prepared;
    this.sound = sound;
    this.stage = stage;
    this.roughness = roughness;
    this.trace = trace;
    this.design = tracedDesign(stage === "estimated" ? withScene(prepared, roughness) : prepared, sound, trace);
  }

  /** One of the `earlier` designs lends its trace, if it differs only in what is not traced, such as its target. */
  static async estimate(
    loaded: LoadedScene,
    model: PreparedModel,
    options: RunOptions,
    earlier: readonly ProgressiveDesign[] = [],
  ): Promise<ProgressiveDesign> {
    const prepared = await prepareScene(loaded, { model });
    const sound = await prepareSound({
      ...loaded,
      scene: { ...loaded.scene, output: { ...loaded.scene.output, headphones: true } },
    });
    const traced = tracedPart(loaded.scene);
    const twins = earlier.filter((other) => isSame(tracedPart(other.prepared.loaded.scene), traced));
    const twin = twins.find(({ stage }) => stage === "complete") ?? twins.at(-1);
    if (twin) {
      const { stage, roughness, trace } = twin;
      return new ProgressiveDesign(prepared, sound, { stage, roughness, trace });
    }
    const roughness = await roughnessFor(prepared);
    const trace = await traceScene(withScene(prepared, { ...roughness, seatMap: undefined }), options);
    // A click on the seat map adds a seat, and must not take the map away.
    const mapped = earlier.find(
      (other) => other.trace.seatMap && isSame(mappedPart(other.prepared), mappedPart(prepared)),
    );
    const seatMap = mapped?.trace.seatMap;
    return new ProgressiveDesign(prepared, sound, { stage: "estimated", roughness, trace: { ...trace, seatMap } });
  }

  /** Goes on to the next stage. The figures at the last are those that `render` gives. */
  async refine(options: RunOptions): Promise<void> {
    const { prepared, trace } = this;
    if (this.stage === "estimated") {
      this.trace = {
        ...(await traceScene(withScene(prepared, { seatMap: undefined }), options)),
        seatMap: trace.seatMap,
      };
    } else {
      this.trace = { ...trace, seatMap: await mapSeatsAside(prepared, options.signal) };
    }
    this.stage = prepared.loaded.scene.seatMap && !this.trace.seatMap ? "refined" : "complete";
    this.design = tracedDesign(prepared, this.sound, this.trace);
  }
}

/** A seat map has steps that take seconds. On a thread of its own it holds up no edit, and can be stopped at once. */
async function mapSeatsAside(prepared: PreparedScene, signal?: AbortSignal): Promise<SeatMap> {
  const worker = new Worker(packagePath("dist", "map-seats.worker.js"), { workerData: prepared, execArgv: [] });
  try {
    return (await once(worker, "message", { signal }))[0];
  } finally {
    void worker.terminate();
  }
}

/** All that a seat map rests on. The receivers count only where a source is aimed at the first. */
function mappedPart({ loaded, sources }: PreparedScene): object {
  const { use } = loaded.scene;
  return { ...tracedPart(loaded.scene), use, receivers: [], aims: sources.map(({ directivity }) => directivity?.aim) };
}

function withScene(prepared: PreparedScene, change: Partial<Scene>): PreparedScene {
  return { ...prepared, loaded: { ...prepared.loaded, scene: { ...prepared.loaded.scene, ...change } } };
}

async function roughnessFor(prepared: PreparedScene): Promise<Partial<Scene>> {
  const { tracing } = prepared.loaded.scene;
  const { segmentsPerRay } = runPilot(prepared.model.tree, traceJobFor(prepared, 0));
  const affordable = Math.max(
    ESTIMATE_RAYS.least,
    Math.round(ESTIMATE_SEGMENTS / segmentsPerRay / prepared.sources.length),
  );
  const rays = Math.min(affordable, ESTIMATE_RAYS.most, tracing.rays ?? Infinity);
  const updateCount = (await wavesFor(prepared, traceJobFor(prepared, 0)))?.updateCount ?? 0;
  return {
    ...(updateCount * prepared.sources.length > ESTIMATE_UPDATES && { waves: false }),
    tracing: { ...tracing, rays, specularOrder: Math.min(ESTIMATE_ORDER, tracing.specularOrder) },
  };
}

function tracedDesign(prepared: PreparedScene, sound: PreparedSound, trace: Trace): Design {
  const results = describeTrace(prepared, trace);
  const { scene } = results;
  const { output, headphones = output, recordings } = sound;
  const fieldOf = (pair: PairResult): SoundField => trace.pairs[results.pairs.indexOf(pair)].field;
  return {
    revision: randomUUID(),
    details: {
      results,
      meshKey: results.traceInputs.model,
      specification: prepared.specification,
      hasSeatMap: trace.seatMap !== undefined,
      sound: {
        recordings: recordingsOf(scene, hashesOf(sound.inputs)),
        rig: rigOf(scene, output.channelNames),
        headIsFixed: false,
        gainDb: {},
      },
    },
    mesh: async () => displayMesh(prepared.model, results),
    seatMap: async () => trace.seatMap,
    field: async (pair) => fieldOf(pair),
    async dry(source) {
      const recording = recordings[source];
      return recording && asPlayed(await excerptOf(recording, output.sampleRateHz), recording);
    },
    responses: (pair, outlet, facing) =>
      synthesiseFor(results, { pair, field: fieldOf(pair), output: outlet === "rig" ? output : headphones }, facing),
  };
}
