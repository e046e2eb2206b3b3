import { amplitudeOfDecibels } from "../../../render/signal/signal.ts";
import type { Mix } from "./mix.ts";

type Measured = Pick<Mix, "peak" | "loudnessLufs">;

const CEILING = amplitudeOfDecibels(-0.1);
const MATCHED_LUFS = -23;

/**
 * The gains for the renderings of one programme. At true level they all get one gain, and when matched one
 * loudness. If one would clip, the level falls for all that follow, so that they can still be compared with it.
 */
export class Levels {
  private trueGain: number;
  private matchedLufs = MATCHED_LUFS;

  constructor(trueGain: number) {
    this.trueGain = trueGain;
  }

  gainFor({ peak, loudnessLufs }: Measured, isMatched: boolean): number {
    if (!isMatched || loudnessLufs === undefined) {
      this.trueGain = Math.min(this.trueGain, CEILING / peak);
      return this.trueGain;
    }
    this.matchedLufs = Math.min(this.matchedLufs, loudnessLufs + 20 * Math.log10(CEILING / peak));
    return amplitudeOfDecibels(this.matchedLufs - loudnessLufs);
  }
}

/** Spare level for a turned head, a peak that G does not foresee, or an edit that makes the room louder. */
const HEADROOM_DB = 6;
/** A faint or silent rendering would otherwise ask for any gain at all. */
const MAX_GAIN_DB = 60;

/** A true gain, judged from one rendering, that leaves room for a seat which is `louderDb` louder. */
export function gainWithHeadroom({ peak }: Measured, louderDb: number): number {
  return Math.min(amplitudeOfDecibels(-louderDb - HEADROOM_DB) / peak, amplitudeOfDecibels(MAX_GAIN_DB));
}
