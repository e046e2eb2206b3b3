import type { BandValues } from "../../../acoustics/bands.ts";
import type { SoundField } from "../../../acoustics/sound-field.ts";
import type { Random } from "../../../base/random.ts";
import { sum } from "../../../base/statistics.ts";
import { subtract, type Vector3 } from "../../../base/vector.ts";
import { evenOutSigns } from "./signs.ts";

/** An exact arrival, as the listener meets it. */
export interface Reflection {
  timeSeconds: number;
  /** The image source, in the listener frame. */
  position: Vector3;
  energy: BandValues;
  sign: number;
}

/** Arrivals closer than this would cancel over most of the spectrum if their signs differed. */
const COINCIDENT_SECONDS = 3e-5;

/**
 * The field's arrivals, the direct sound among them. It and the first-order reflections are positive, as from hard
 * walls. The rest take whichever sign keeps them from piling up at low frequencies.
 */
export function reflectionsOf(
  field: SoundField,
  toListener: (vector: Vector3) => Vector3,
  random: Random,
): Reflection[] {
  const reflections: Reflection[] = [];
  const freeGroups: number[][] = [];
  let leader = { timeSeconds: -Infinity, sign: 1, members: [] as number[] };
  for (const { timeSeconds, imagePosition, energy, surfaces } of field.arrivals) {
    if (!(sum(energy) > 0)) continue;
    const isEarly = surfaces.length <= 1;
    if (isEarly || timeSeconds - leader.timeSeconds > COINCIDENT_SECONDS) {
      leader = { timeSeconds, sign: isEarly || random() < 0.5 ? 1 : -1, members: [] };
      if (!isEarly) freeGroups.push(leader.members);
    }
    leader.members.push(reflections.length);
    const position = toListener(subtract(imagePosition, field.receiverPosition));
    reflections.push({ timeSeconds, position, energy, sign: leader.sign });
  }
  evenOutSigns(reflections, freeGroups);
  return reflections;
}
