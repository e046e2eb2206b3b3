// The public API. Whatever is exported here must be kept, so docs/api.md describes all of it.

export type { SoundField } from "../acoustics/sound-field.ts";
export { InputError } from "../base/input-error.ts";
export type { Effect } from "../render/effects/effect.ts";
export { convolve } from "../render/signal/convolve.ts";
export { resample } from "../render/signal/resample.ts";
export type { Signal } from "../render/signal/signal.ts";
export { checkScene, type LoadedScene } from "../scene/check-scene.ts";
export type { PreparedScene } from "../scene/prepared-scene.ts";
export type { Scene, SceneInput } from "../scene/schema.ts";
export { applyEffectsToFile, convolveFiles } from "./audio/process-files.ts";
export { readWav } from "./audio/read-wav.ts";
export { writeWav } from "./audio/write-wav.ts";
export type { TracedPair } from "./formats/field.ts";
export type { PairResult } from "./formats/pair-result.ts";
export { readField, readResults } from "./formats/read-result.ts";
export type { Results } from "./formats/results.ts";
export type { SeatMap } from "./formats/seat-map.ts";
export { loadScene } from "./inputs/load-scene.ts";
export { prepareScene } from "./inputs/prepare-scene.ts";
export { type PreparedSound, prepareSound } from "./inputs/prepare-sound.ts";
export { makeResponses, type PairResponses } from "./responses/make-responses.ts";
export { describeTrace } from "./results/describe.ts";
export { type RenderOptions, renderScene } from "./run/render-scene.ts";
export { createTracePool, type TracePool } from "./threads/trace-pool.ts";
export { type RunOptions, type Trace, traceScene } from "./trace/trace-scene.ts";
