import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Signal } from "../../render/signal/signal.ts";
import { decodeWav } from "../../render/wav/decode.ts";

/** The first two sentences fill a report's clip. The rest has words that a room can make hard to tell apart. */
const WORDS =
  "Good morning. Can you hear each word at the back, or does the room get in the way? " +
  "Please write down fifteen, fifty, sixteen and sixty. " +
  "Then pick the cap, the cat, or the catch. Stop.";

const WORDS_PER_MINUTE = 150;

/** Needs the program `espeak-ng`. Its voice is dry, and comes at 22.05 kHz. */
export function speakWords(): Signal {
  const folder = mkdtempSync(join(tmpdir(), "auralize-speech-"));
  try {
    const path = join(folder, "speech.wav");
    // At half the usual amplitude, no vowel reaches its limiter.
    execFileSync("espeak-ng", ["-v", "en-gb", "-s", String(WORDS_PER_MINUTE), "-a", "50", "-w", path, WORDS]);
    return decodeWav(readFileSync(path), "eSpeak NG's output");
  } finally {
    rmSync(folder, { recursive: true });
  }
}
