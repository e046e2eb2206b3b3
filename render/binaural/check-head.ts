import { energyOf } from "../../acoustics/recorded/envelope.ts";
import { median, sum } from "../../base/statistics.ts";
import { dot, type Vector3 } from "../../base/vector.ts";
import { onsetOf } from "./head.ts";
import type { Measurement } from "./measured-head.ts";

/** A head and torso ring for a few milliseconds. What comes later is a room. */
const HEAD_SECONDS = 0.01;
const MAX_LATE_SHARE = 0.02;

const SIDES: Record<string, Vector3> = {
  "the front": [1, 0, 0],
  "the back": [-1, 0, 0],
  "the left": [0, 1, 0],
  "the right": [0, -1, 0],
};

/** What shows that a set of responses is not that of a head in free field, or would misplace sounds. */
export function headWarnings(measurements: readonly Measurement[], sampleRateHz: number): string[] {
  const warnings: string[] = [];
  const lateral = measurements.filter(({ direction }) => Math.abs(direction[1]) > 0.5);
  const mirrored = lateral.filter(({ direction, ears }) => direction[1] * (energyOf(ears[0]) - energyOf(ears[1])) < 0);
  if (mirrored.length > lateral.length / 2) {
    warnings.push(
      "sounds from the left are louder in the right ear, so left and right will be mirrored. " +
        "Its azimuths run clockwise, or its ears are swapped: mend the file, or choose another.",
    );
  }

  const lateShare = median(
    measurements.map(({ ears }) => {
      const end = Math.min(...ears.map(onsetOf)) + Math.round(HEAD_SECONDS * sampleRateHz);
      return sum(ears.map((taps) => energyOf(taps.subarray(end)))) / sum(ears.map(energyOf));
    }),
  );
  if (lateShare > MAX_LATE_SHARE) {
    warnings.push(
      `${Math.round(100 * lateShare)} % of its energy comes over ${1000 * HEAD_SECONDS} ms after the direct sound. ` +
        "It holds a room's decay, which will be added to every sound. Choose a head that was measured in free field.",
    );
  }

  const isNear = (side: Vector3): boolean => measurements.some(({ direction }) => dot(direction, side) > 0.7);
  const missing = Object.keys(SIDES).filter((name) => !isNear(SIDES[name]));
  if (missing.length > 0) {
    warnings.push(`it has no direction within 45° of ${missing.join(" or ")}, so sounds from there will be misplaced.`);
  }
  return warnings;
}
