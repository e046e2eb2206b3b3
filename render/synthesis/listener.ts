import { airAt, attenuationDbPerMetre, type Climate, LOSSLESS_AIR } from "../../acoustics/air.ts";
import type { Vector3 } from "../../base/vector.ts";

/** All that a response depends on, beside the field and the output. */
export interface Listener {
  /** Where the listener looks, in the room frame. */
  facing: Vector3;
  seed: number;
  /** That in which the field was traced. Without it, the air is lossless. */
  climate?: Climate;
  /** Where a microphone of an array stands: metres from the receiver, in the room frame. */
  offset?: Vector3;
}

export function speedOfSound({ climate }: Listener): number {
  return (climate ? airAt(climate) : LOSSLESS_AIR).speedMetresPerSecond;
}

/** At each frequency, the rate a at which the air makes energy fall, as exp(−a·t). */
export function airLossesPerSecond(listener: Listener, frequenciesHz: readonly number[]): Float64Array {
  const { climate } = listener;
  const perDb = (speedOfSound(listener) * Math.LN10) / 10;
  return Float64Array.from(frequenciesHz, (hertz) => (climate ? perDb * attenuationDbPerMetre(hertz, climate) : 0));
}
