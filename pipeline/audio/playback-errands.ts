import { mixConvolutions } from "../../render/signal/convolve.ts";
import { type SignalStream, stackStreams } from "../../render/signal/stream.ts";
import type { Errand } from "../threads/errands.ts";
import { readWav } from "./read-wav.ts";
import { openSpool, type Spool, spoolStream } from "./spool.ts";
import { type WavTarget, writeWavFiles } from "./write-wav.ts";

/** Some channels of what one receiver hears of sources that stay where they are. */
export interface MixOrder {
  sources: { dry: Spool; responsePath: string }[];
  firstChannel: number;
  channelCount: number;
  spoolPath: string;
}

export interface EncodeOrder {
  /** Their channels, one spool's after another's, are those of the mix. */
  spools: Spool[];
  targets: WavTarget[];
  gain: number;
}

/** Wraps a stream, to follow its reading. */
export type Watch = (stream: SignalStream) => SignalStream;

export async function mixToSpool(order: MixOrder, watch: Watch = (stream) => stream): Promise<Spool> {
  const { firstChannel, channelCount } = order;
  const sources = [];
  for (const { dry, responsePath } of order.sources) {
    const responses = (await readWav(responsePath)).channels.slice(firstChannel, firstChannel + channelCount);
    sources.push({
      dry: openSpool(dry),
      routes: responses.map((response, output) => ({ input: 0, output, response })),
    });
  }
  return spoolStream(watch(mixConvolutions(sources, channelCount)), order.spoolPath);
}

export function encodeSpools({ spools, targets, gain }: EncodeOrder, watch: Watch = (stream) => stream): Promise<void> {
  return writeWavFiles(watch(stackStreams(spools.map(openSpool))), targets, gain);
}

export const MIX_ERRAND: Errand<MixOrder, Spool> = { name: "mix", run: mixToSpool };
export const ENCODE_ERRAND: Errand<EncodeOrder, void> = { name: "encode", run: encodeSpools };
