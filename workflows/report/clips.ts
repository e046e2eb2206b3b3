import { readSampleSound } from "../../pipeline/audio/sample-sound.ts";
import { type ConvolutionSource, mixConvolutions } from "../../render/signal/convolve.ts";
import { faded } from "../../render/signal/fades.ts";
import { integratedLoudness } from "../../render/signal/loudness.ts";
import { resample, resampleStream } from "../../render/signal/resample.ts";
import { amplitudeOfDecibels, peakOf, type Signal } from "../../render/signal/signal.ts";
import { addScaled, collectStream, type SignalStream, streamOf, trimStream } from "../../render/signal/stream.ts";
import { encodeWav } from "../../render/wav/encode.ts";
import { type SampleSound, sampleSoundFor } from "../../scene/sample-sounds.ts";
import type { Design } from "../design/view/design.ts";
import type { Clips } from "./types.ts";

/** The recording stops early, because a room is heard best as its sound dies away. */
const PLAYING_SECONDS = 5.5;
const CLIP_SECONDS = 8;
const DRY_FADE = { in: 0.005, out: 0.03 };
const CLIP_FADE = { in: 0, out: 0.5 };
/** This holds all eight octave bands, and keeps a clip to 1 MB. */
const MAX_RATE_HZ = 32_000;
const PEAK = amplitudeOfDecibels(-1);
/** A recording starts where it first comes this near to its peak. */
const ONSET_SHARE = amplitudeOfDecibels(-40);

/** What a source plays, by the source's name. */
type Programme = Map<string, SignalStream>;

/** One room's clips, at true level. */
export interface RoomSound {
  dry: Signal;
  seats: { receiver: string; ears: Signal }[];
  /** What was played for want of a recording. */
  sampleSound?: SampleSound;
}

/** The opening of the scene's recordings on headphones at each of `receivers`, whatever layout was rendered. */
export async function playInRoom(design: Design, receivers: readonly string[]): Promise<RoomSound> {
  const { results } = design.details;
  const recordings = await recordingsOf(design);
  const sampleSound = recordings.size === 0 ? sampleSoundFor(results.scene.use) : undefined;
  if (sampleSound)
    recordings.set(results.sources[0].name, await readSampleSound(sampleSound, results.scene.output.sampleRate));
  const programme = openingOf(recordings);
  const seats: RoomSound["seats"] = [];
  for (const receiver of receivers) {
    const sources: ConvolutionSource[] = [];
    for (const pair of results.pairs.filter((each) => each.receiver === receiver)) {
      const dry = programme.get(pair.source);
      if (!dry) continue;
      const { channels } = await design.responses(pair, "headphones");
      sources.push({ dry, routes: channels.map((response, output) => ({ input: 0, output, response })) });
    }
    seats.push({ receiver, ears: await clipOf(mixConvolutions(sources, 2)) });
  }
  return { dry: await mixOf([...programme.values()]), seats, sampleSound };
}

async function recordingsOf(design: Design): Promise<Map<string, Signal>> {
  const recordings = new Map<string, Signal>();
  for (const [index, { name, files }] of design.details.results.sources.entries()) {
    const dry = files.dry && (await design.dry(index));
    if (dry) recordings.set(name, dry);
  }
  return recordings;
}

/** The same stretch of every recording, from where the first of them starts to sound. */
function openingOf(recordings: Map<string, Signal>): Programme {
  const all = [...recordings.values()];
  const threshold = ONSET_SHARE * peakOf(all.map(({ channels }) => channels[0]));
  const onsets = all.map(({ channels }) => channels[0].findIndex((sample) => Math.abs(sample) >= threshold));
  const { sampleRateHz } = all[0];
  const leadFrames = Math.ceil(DRY_FADE.in * sampleRateHz);
  const startFrame = Math.max(0, Math.min(...onsets.filter((frame) => frame >= 0)) - leadFrames);
  const frameCount = Math.round(PLAYING_SECONDS * sampleRateHz);
  return new Map(
    [...recordings].map(([name, recording]) => [
      name,
      faded(trimStream(streamOf(recording), startFrame, frameCount), frameCount, DRY_FADE),
    ]),
  );
}

function clipOf(sound: SignalStream): Promise<Signal> {
  const sampleRateHz = Math.min(sound.sampleRateHz, MAX_RATE_HZ);
  return collectStream(faded(resampleStream(sound, sampleRateHz), CLIP_SECONDS * sampleRateHz, CLIP_FADE));
}

async function mixOf(sounds: readonly SignalStream[]): Promise<Signal> {
  const { sampleRateHz, frameCount } = sounds[0];
  const sum = new Float32Array(frameCount);
  for (const sound of sounds) addScaled(sum, (await collectStream(sound)).channels[0], 1);
  return resample({ sampleRateHz, channels: [sum] }, Math.min(sampleRateHz, MAX_RATE_HZ));
}

/** All seats of all rooms get one gain, so their levels can be compared. The dry clip is as loud as the first. */
export async function encodeClips(rooms: readonly (RoomSound | undefined)[]): Promise<Clips | undefined> {
  const seats = rooms.flatMap((room, entry) => (room?.seats ?? []).map((seat) => ({ entry, ...seat })));
  const peak = peakOf(seats.flatMap(({ ears }) => ears.channels));
  const dry = rooms.find((room) => room !== undefined)?.dry;
  if (!dry || peak === 0) return undefined;
  const heard = seats.map(({ ears }) => scaled(ears, PEAK / peak));
  return {
    dry: dataUrlOf(await asLoudAs(heard[0], dry)),
    seats: seats.map(({ entry, receiver }, index) => ({ entry, receiver, url: dataUrlOf(heard[index]) })),
    sampleSounds: [...new Set(rooms.flatMap((room) => room?.sampleSound ?? []))],
  };
}

/** Or as near to it as its peak allows. A mono sound reaches both ears, and so counts twice. */
async function asLoudAs(ears: Signal, mono: Signal): Promise<Signal> {
  const loudest = scaled(mono, PEAK / (peakOf(mono.channels) || 1));
  const [wantedLufs, loudestLufs] = [await integratedLoudness(ears), await integratedLoudness(loudest, [2])];
  if (wantedLufs === undefined || loudestLufs === undefined) return loudest;
  return scaled(loudest, amplitudeOfDecibels(Math.min(0, wantedLufs - loudestLufs)));
}

function scaled({ sampleRateHz, channels }: Signal, gain: number): Signal {
  return { sampleRateHz, channels: channels.map((samples) => samples.map((sample) => gain * sample)) };
}

function dataUrlOf(sound: Signal): string {
  return `data:audio/wav;base64,${Buffer.from(encodeWav(sound, { format: "int16" })).toString("base64")}`;
}
