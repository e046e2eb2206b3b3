import { LOSSLESS_AIR } from "../../../acoustics/air.ts";
import type { PairResult } from "../../../pipeline/formats/pair-result.ts";
import type { Signal } from "../../../render/signal/signal.ts";
import type { Outlet } from "../../../workflows/design/view/types.ts";
import { getPacked } from "../../shared/requests.ts";
import { Recent } from "../recent.ts";
import type { Shown } from "../view.ts";
import { type Mix, type Part, PLAYER_RATE_HZ } from "./mix.ts";
import type { Programme } from "./programmes.ts";

/** One thing to listen to: a programme at a seat of a design. */
export interface RenderingRequest {
  design: Shown;
  programme: Programme;
  outlet: Outlet;
  /** Where the head points, if not as the scene says. */
  facing?: readonly number[];
  /** The direct sound alone, as in the open air. */
  isDry: boolean;
}

/**
 * The whole programme as it is heard, ready to play from any point. Convolving ahead, and not as the sound plays,
 * means that a room is at its full reverberation from the moment that it is switched to.
 */
export interface Rendering extends Omit<Mix, "channels"> {
  buffer: AudioBuffer;
  /** How long the sound takes to reach the seat. */
  leadSeconds: number;
}

/** The silence after a dry rendering, in place of the reverberation. */
const DRY_PAUSE_SECONDS = 1;

const renderings = new Recent<Rendering>(4);
let worker: Worker | undefined;

export function renderingKey({ design, programme, outlet, facing, isDry }: RenderingRequest): string {
  const recordings = programme.recordingsFor(design).map(({ source, key }) => [source, key]);
  return JSON.stringify([design.revision, design.receiver?.name, recordings, outlet, isDry || facing]);
}

export function loadRendering(request: RenderingRequest): Promise<Rendering> {
  return renderings.get(renderingKey(request), () => makeRendering(request));
}

async function makeRendering(request: RenderingRequest): Promise<Rendering> {
  const { design, programme } = request;
  const heard = design.results.pairs.filter(({ receiver }) => receiver === design.receiver?.name);
  const played = programme
    .recordingsFor(design)
    .flatMap(({ source, load }) => heard.filter((pair) => pair.source === source).map((pair) => ({ pair, load })));
  const parts = played.map(async ({ pair, load }): Promise<Part> => {
    const [dry, responses] = await Promise.all([load(), loadResponses(pair, request)]);
    return { dry, responses };
  });
  const { channels, ...levels } = await mixInWorker(await Promise.all(parts));
  const buffer = new AudioBuffer({
    numberOfChannels: channels.length,
    length: channels[0].length,
    sampleRate: PLAYER_RATE_HZ,
  });
  for (const [channel, samples] of channels.entries()) buffer.getChannelData(channel).set(samples);
  return { buffer, ...levels, leadSeconds: Math.min(...played.map(({ pair }) => travelSeconds(pair))) };
}

function travelSeconds({ distanceMetres }: PairResult): number {
  return distanceMetres / LOSSLESS_AIR.speedMetresPerSecond;
}

async function loadResponses(pair: PairResult, { design, outlet, facing, isDry }: RenderingRequest): Promise<Signal> {
  if (isDry) return openAirResponses(pair, outlet === "rig" ? design.sound?.rig?.channelNames : undefined);
  const { source, receiver } = pair;
  return getPacked("responses", {
    design: design.id,
    source,
    receiver,
    outlet,
    ...(facing && { facing: String(facing) }),
  });
}

/** The sound from straight ahead at the level 1/d, in both ears or from the front of a rig. */
function openAirResponses(pair: PairResult, rigChannelNames?: readonly string[]): Signal {
  const gains = rigChannelNames ? frontGains(rigChannelNames) : [1, 1];
  const arrivalFrame = Math.round(travelSeconds(pair) * PLAYER_RATE_HZ);
  const channels = gains.map((gain) => {
    const response = new Float32Array(arrivalFrame + DRY_PAUSE_SECONDS * PLAYER_RATE_HZ);
    response[arrivalFrame] = gain / pair.distanceMetres;
    return response;
  });
  return { sampleRateHz: PLAYER_RATE_HZ, channels };
}

function frontGains(channelNames: readonly string[]): number[] {
  const front = channelNames.findIndex((name) => /^(front|centre|center|acn0)$/i.test(name));
  return channelNames.map((_, channel) => (front < 0 ? Number(channel < 2) * Math.SQRT1_2 : Number(channel === front)));
}

function mixInWorker(parts: readonly Part[]): Promise<Mix> {
  worker ??= new Worker(new URL("./mix.worker.ts", import.meta.url), { type: "module" });
  const { port1, port2 } = new MessageChannel();
  worker.postMessage(parts, [port2]);
  return new Promise((resolve, reject) => {
    const fail = (): void => {
      worker = undefined;
      reject(new Error("The sound could not be prepared. Check that auralize is still running, and try again."));
    };
    worker?.addEventListener("error", fail);
    port1.onmessage = ({ data }: MessageEvent<Mix | string>): void => {
      worker?.removeEventListener("error", fail);
      port1.close();
      if (typeof data === "string") reject(new Error(data));
      else resolve(data);
    };
  });
}
