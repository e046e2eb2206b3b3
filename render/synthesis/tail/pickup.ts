import { dot, scale, type Vector3 } from "../../../base/vector.ts";
import type { Head } from "../../binaural/head.ts";
import { listenerFrame } from "../../layouts/listener-frame.ts";
import type { RealFft } from "../../signal/fft.ts";
import type { Output } from "../output.ts";
import { LOT_COUNT, type PlaneWaves, WAVE_DIRECTIONS } from "./plane-waves.ts";

/** Adds a frame's waves to a spectrum for each channel. */
export type Pickup = (waves: PlaneWaves, spectra: readonly Float32Array[]) => void;

/** A plane wave has only a direction, so it comes from beyond any rig. */
const FAR_METRES = 1e6;

const GOLDEN_FRACTION = (Math.sqrt(5) - 1) / 2;

export function pickupFor(output: Output, facing: Vector3, fft: RealFft): Pickup {
  const directions = WAVE_DIRECTIONS.map(listenerFrame(facing));
  if (output.kind === "binaural") return atEars(output.head, directions, fft);
  const gains = directions.map((direction) => output.gains(scale(direction, FAR_METRES)));
  return output.kind === "loudspeakers" ? onLoudspeakers(gains) : throughGains(gains);
}

export const OMNIDIRECTIONAL: Pickup = throughGains(WAVE_DIRECTIONS.map(() => [1]));

function throughGains(byDirection: readonly number[][]): Pickup {
  const byChannel = byDirection[0].map((_, channel) => Float32Array.from(byDirection, (gains) => gains[channel]));
  return ({ count, bins, real, imaginary, directions }, spectra) => {
    for (let channel = 0; channel < spectra.length; channel++) {
      const gains = byChannel[channel];
      const spectrum = spectra[channel];
      for (let wave = 0; wave < count; wave++) {
        const gain = gains[directions[wave]];
        spectrum[2 * bins[wave]] += gain * real[wave];
        spectrum[2 * bins[wave] + 1] += gain * imaginary[wave];
      }
    }
  };
}

/**
 * Each wave goes whole to one loudspeaker, with its squared gain as the chance. Shared between neighbours, it would
 * add up in pressure at the listener, and be about 3 dB too loud there.
 */
function onLoudspeakers(byDirection: readonly number[][]): Pickup {
  const winners = new Uint16Array(byDirection.length * LOT_COUNT);
  for (const [direction, gains] of byDirection.entries()) {
    // Each direction rounds its shares from another offset, so that no loudspeaker loses by the rounding.
    let lots = ((direction + 0.5) * GOLDEN_FRACTION) % 1;
    for (const [channel, gain] of gains.entries()) {
      const from = direction * LOT_COUNT + Math.floor(lots);
      lots += LOT_COUNT * gain ** 2;
      if (gain !== 0) winners.fill(channel, from, (direction + 1) * LOT_COUNT);
    }
  }
  return ({ count, bins, real, imaginary, lots }, spectra) => {
    for (let wave = 0; wave < count; wave++) {
      const spectrum = spectra[winners[lots[wave]]];
      spectrum[2 * bins[wave]] += real[wave];
      spectrum[2 * bins[wave] + 1] += imaginary[wave];
    }
  };
}

/** A wave takes the ears' spectra from the nearest of a fixed set of directions, which serves every facing. */
function atEars(head: Head, byDirection: readonly Vector3[], fft: RealFft): Pickup {
  const gains = earSpectra.get(head) ?? earSpectraOf(head, fft);
  earSpectra.set(head, gains);
  const stride = 2 * fft.size;
  const starts = Int32Array.from(byDirection, (direction) => stride * nearestWaveDirection(direction));
  return ({ count, bins, real, imaginary, directions }, [left, right]) => {
    for (let wave = 0; wave < count; wave++) {
      const to = 2 * bins[wave];
      const at = starts[directions[wave]] + 2 * to;
      left[to] += gains[at] * real[wave] - gains[at + 1] * imaginary[wave];
      left[to + 1] += gains[at] * imaginary[wave] + gains[at + 1] * real[wave];
      right[to] += gains[at + 2] * real[wave] - gains[at + 3] * imaginary[wave];
      right[to + 1] += gains[at + 2] * imaginary[wave] + gains[at + 3] * real[wave];
    }
  };
}

function nearestWaveDirection(direction: Vector3): number {
  let nearest = 0;
  for (let index = 0, most = -1; index < WAVE_DIRECTIONS.length; index++) {
    const cosine = dot(WAVE_DIRECTIONS[index], direction);
    if (cosine <= most) continue;
    nearest = index;
    most = cosine;
  }
  return nearest;
}

const earSpectra = new WeakMap<Head, Float32Array>();

/** For `WAVE_DIRECTIONS` taken in the listener frame, and each bin below Nyquist: the left ear's gain, and the right's. */
function earSpectraOf(head: Head, fft: RealFft): Float32Array {
  const gains = new Float32Array(WAVE_DIRECTIONS.length * 2 * fft.size);
  const [folded, spectrum] = [new Float32Array(fft.size), new Float32Array(fft.size + 2)];
  // Folding the taps round the frame samples their spectrum exactly, and takes out the head's latency on the way.
  const firstPlace = fft.size - (Math.round(head.latencySamples) % fft.size);
  for (const [index, direction] of WAVE_DIRECTIONS.entries()) {
    for (const [ear, taps] of head.responsesFrom(direction).entries()) {
      folded.fill(0);
      for (let tap = 0; tap < taps.length; tap++) folded[(firstPlace + tap) % fft.size] += taps[tap];
      fft.forward(folded, spectrum);
      for (let from = 0, to = 2 * (index * fft.size + ear); from < fft.size; from += 2, to += 4) {
        gains[to] = spectrum[from];
        gains[to + 1] = spectrum[from + 1];
      }
    }
  }
  return gains;
}
