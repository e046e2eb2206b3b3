import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { sampleSoundPath } from "../../pipeline/audio/sample-sound.ts";
import { hashFile } from "../../pipeline/files/hash.ts";
import { writeWholeFile } from "../../pipeline/files/write-whole.ts";
import type { SampleSound } from "../../scene/sample-sounds.ts";

/**
 * Gives the name of the sound's copy in `folder`. A copy keeps the scene whole when its folder is sent on, or auralize
 * is moved. Scenes in one folder share it.
 */
export async function copySampleSound(folder: string, sound: SampleSound): Promise<string> {
  const original = sampleSoundPath(sound);
  const hash = await hashFile(original);
  for (let copy = 1; ; copy++) {
    const name = copy === 1 ? `sample-${sound}.wav` : `sample-${sound}-${copy}.wav`;
    const path = join(folder, name);
    if (!existsSync(path)) await writeWholeFile(path, await readFile(original));
    if ((await hashFile(path)) === hash) return name;
  }
}
