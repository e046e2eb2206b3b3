import type { RoomUse } from "../../../acoustics/findings/uses.ts";
import type { Signal } from "../../../render/signal/signal.ts";
import { SAMPLE_SOUND_NAMES, SAMPLE_SOUNDS, sampleSoundFor } from "../../../scene/sample-sounds.ts";
import { readRecording } from "../../shared/recording.ts";
import { getPacked } from "../../shared/requests.ts";
import { Recent } from "../recent.ts";
import type { Shown } from "../view.ts";
import { PLAYER_RATE_HZ } from "./mix.ts";

export interface Recording {
  source: string;
  /** Stays the same while the sound does. */
  key: string;
  load(): Promise<Signal>;
}

/** Something to play in a room. */
export interface Programme {
  key: string;
  label: string;
  recordingsFor(design: Shown): Recording[];
}

const drySounds = new Recent<Signal>(16);

/** Every source plays the recording that the scene gives it. */
export const SCENE_PROGRAMME: Programme = {
  key: "scene",
  label: "The scene's sound",
  recordingsFor: ({ id: design, sound }) =>
    (sound?.recordings ?? []).map(({ source, key }) => {
      return { source, key, load: () => drySounds.get(key, () => getPacked("dry", { design, source })) };
    }),
};

let soloCount = 0;

/** The chosen source plays one recording. */
function solo(label: string, load: () => Promise<Signal>): Programme {
  const key = `solo ${++soloCount}`;
  return {
    key,
    label,
    recordingsFor: ({ source }) => [{ source: source.name, key, load: () => drySounds.get(key, load) }],
  };
}

const SAMPLES = SAMPLE_SOUND_NAMES.map((name) => ({
  name,
  programme: solo(SAMPLE_SOUNDS[name], () => getPacked(name)),
}));

/** The sample sounds, led by the one that suits the room. */
export function sampleProgrammes(use: RoomUse | undefined): Programme[] {
  const suited = SAMPLES.filter(({ name }) => name === sampleSoundFor(use));
  return [...new Set([...suited, ...SAMPLES])].map(({ programme }) => programme);
}

/** One sample at full scale, so that the response itself is heard. */
export const CLICK_PROGRAMME = solo("A click", async () => {
  const samples = new Float32Array(PLAYER_RATE_HZ / 2);
  samples[PLAYER_RATE_HZ / 10] = 1;
  return { sampleRateHz: PLAYER_RATE_HZ, channels: [samples] };
});

export async function readProgramme(file: File): Promise<Programme> {
  const { label, signal } = await readRecording(file, PLAYER_RATE_HZ);
  return solo(label, async () => signal);
}
