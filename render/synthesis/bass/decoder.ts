import { spectraAt } from "../../../acoustics/bass/spectrum.ts";
import { type Complex, complex, exponential, plus, scaled, squaredMagnitude, times } from "../../../base/complex.ts";
import { sum } from "../../../base/statistics.ts";
import { latticeDirection, scale, type Vector3 } from "../../../base/vector.ts";
import { directionOf, listenerFrame } from "../../layouts/listener-frame.ts";
import type { Output } from "../output.ts";

/** A channel's gains at one frequency: on W, X, Y and Z of the room frame, and then on the direct sound. */
export type ChannelGains = Complex[];

export const OMNI_GAINS: ChannelGains = [1, 0, 0, 0, 1].map((gain) => complex(gain));

const bothWays = (directions: Vector3[]): Vector3[] => directions.flatMap((way) => [way, scale(way, -1)]);
/** Enough for whatever is of the first order itself, as a head nearly is in the bass. */
const AXES = bothWays([
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
]);
const ALL_ROUND = bothWays(Array.from({ length: 64 }, (_, index) => latticeDirection(index, 128)));
const FAR_METRES = 100;

/** A head's gains are straight lines between so many frequencies. */
const HEAD_STEPS = 8;

/**
 * Gives, for a frequency up to `topHz`, the gains of each channel that plays the low band. Ambisonic channels past the
 * first order do not, and keep the rays' bass.
 */
export function decoderFor(
  output: Output,
  facing: Vector3,
  toSource: Vector3,
  topHz: number,
): (frequencyHz: number) => ChannelGains[] {
  const toListener = listenerFrame(facing);
  if (output.kind !== "binaural") {
    const gainsFrom = (position: Vector3): Complex[] => output.gains(toListener(position)).map((gain) => complex(gain));
    const gains =
      output.kind === "ambisonic"
        ? firstOrder(gainsFrom, AXES, toSource).slice(0, 4)
        : withUnitPower(firstOrder(gainsFrom, ALL_ROUND, toSource));
    return () => gains;
  }
  const { head, sampleRateHz } = output;
  const steps = Array.from({ length: HEAD_STEPS + 1 }, (_, step) => {
    const hertz = (topHz * step) / HEAD_STEPS;
    const early = exponential(complex(0, (2 * Math.PI * hertz * head.latencySamples) / sampleRateHz));
    const atEars = (position: Vector3): Complex[] =>
      head.responsesFrom(directionOf(toListener(position))).map((samples) => {
        const [re, im] = spectraAt({ samples, channelCount: 1, sampleRateHz }, hertz);
        return times(complex(re, im), early);
      });
    return firstOrder(atEars, AXES, toSource);
  });
  return (frequencyHz) => {
    const place = (HEAD_STEPS * frequencyHz) / topHz;
    const below = Math.min(Math.floor(place), HEAD_STEPS - 1);
    return steps[below].map((gains, ear) =>
      gains.map((gain, part) =>
        plus(scaled(gain, below + 1 - place), scaled(steps[below + 1][ear][part], place - below)),
      ),
    );
  };
}

/** Each channel's pattern projected on the first order. For loudspeakers this is all-round ambisonic decoding. */
function firstOrder(
  gainsFrom: (position: Vector3) => Complex[],
  directions: Vector3[],
  toSource: Vector3,
): ChannelGains[] {
  const patterns = directions.map((direction) => gainsFrom(scale(direction, FAR_METRES)));
  return gainsFrom(toSource).map((direct, channel) => {
    const meanOf = (weight: (direction: Vector3) => number): Complex => {
      const total = (part: "re" | "im"): number =>
        sum(patterns.map((gains, index) => gains[channel][part] * weight(directions[index])));
      return complex(total("re") / directions.length, total("im") / directions.length);
    };
    return [meanOf(() => 1), ...[0, 1, 2].map((axis) => meanOf((direction) => 3 * direction[axis])), direct];
  });
}

/** In a diffuse field, where X, Y and Z each have a third of W's power, the loudspeakers together then have W's. */
function withUnitPower(channels: ChannelGains[]): ChannelGains[] {
  const power = sum(channels.map(([w, x, y, z]) => squaredMagnitude(w) + sum([x, y, z].map(squaredMagnitude)) / 3));
  return channels.map((gains) => gains.map((gain, part) => (part < 4 ? scaled(gain, 1 / Math.sqrt(power)) : gain)));
}
