import { mkdir, rename } from "node:fs/promises";
import { join } from "node:path";
import { seededRandom } from "../../../base/random.ts";
import { openWav } from "../../../pipeline/audio/read-wav.ts";
import { writeWavFiles } from "../../../pipeline/audio/write-wav.ts";
import { hashFile } from "../../../pipeline/files/hash.ts";
import { anglesOf } from "../../../render/layouts/listener-frame.ts";
import { loudnessWeight } from "../../../render/signal/loudness.ts";
import { amplitudeOfDecibels } from "../../../render/signal/signal.ts";
import { type SignalStream, streamOf } from "../../../render/signal/stream.ts";
import type { Output } from "../../../render/synthesis/output.ts";
import type { Manifest, SoundFile, Stimulus } from "../manifest.ts";
import { chooseLevels } from "./levels.ts";
import { medleyOf } from "./medley.ts";
import { shuffled } from "./orders.ts";
import type { RenderedStimulus, Studio } from "./render-stimuli.ts";

const SAME_LOUDNESS_LU = 0.05;

/** BS.1770's weight for each channel. One with no loudspeaker, such as LFE, has none. */
export function channelWeightsOf(output: Output): number[] {
  if (output.kind !== "loudspeakers") return output.channelNames.map(() => 1);
  return output.layout.channels.map(({ loudspeaker }) => {
    if (!loudspeaker) return 0;
    const { azimuthDegrees, elevationDegrees } = anglesOf(loudspeaker.position);
    return loudnessWeight(azimuthDegrees, elevationDegrees);
  });
}

async function writeSound(
  folder: string,
  sound: SignalStream,
  gainDb: number,
  channelMask: number,
): Promise<SoundFile> {
  const path = join(folder, "audio", "unnamed.wav");
  await writeWavFiles(sound, [{ path, format: "int24", channelMask }], amplitudeOfDecibels(gainDb));
  const sha256 = await hashFile(path);
  const file = `audio/${sha256.slice(0, 12)}.wav`;
  await rename(path, join(folder, file));
  return { file, sha256 };
}

/** Writes the stimuli at their final levels, and a medley of those that share a recording with the loudest. */
export async function writeSounds(
  folder: string,
  studio: Studio,
  rendered: RenderedStimulus[],
): Promise<Pick<Manifest, "sample" | "stimuli">> {
  const { test, output } = studio;
  const goal = { level: test.level, loudnessLufs: test.loudness, channelWeights: channelWeightsOf(output) };
  const levels = await chooseLevels(rendered, goal);
  await mkdir(join(folder, "audio"));
  const stimuli: Stimulus[] = [];
  for (const [index, { identity, sound, madeFrom }] of rendered.entries()) {
    const level = levels[index];
    stimuli.push({
      ...identity,
      ...(await writeSound(folder, sound, level.gainDb, output.channelMask)),
      ...level,
      madeFrom,
    });
  }

  const loudest = stimuli.reduce((a, b) => (b.loudnessLufs > a.loudnessLufs + SAME_LOUDNESS_LU ? b : a));
  if (loudest.loudnessLufs < test.loudness - SAME_LOUDNESS_LU) {
    const loweredDb = (test.loudness - loudest.loudnessLufs).toFixed(1);
    studio.warn(`At ${test.loudness} LUFS a stimulus would clip, so all are ${loweredDb} dB lower.`);
  }
  const fellows = shuffled(
    stimuli.filter(({ recording }) => recording === loudest.recording),
    seededRandom(test.seed),
  );
  const medley = await medleyOf(await Promise.all(fellows.map(({ file }) => openWav(join(folder, file)))));
  return { sample: await writeSound(folder, streamOf(medley), 0, output.channelMask), stimuli };
}
