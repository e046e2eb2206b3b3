import { LOSSLESS_AIR } from "../../acoustics/air.ts";
import { dot, type Vector3 } from "../../base/vector.ts";
import { directionAt } from "../layouts/listener-frame.ts";
import { multiplyBin } from "./spectra.ts";
import { rigidSphere } from "./sphere.ts";

export const HEAD_RADIUS_METRES = 0.092;

/** Behind and below the middle, so a sound from one side misses the bright spot at the centre of the head's shadow. */
const LEFT_EAR = directionAt(97, -12);

/** The shoulder scatters as one point, below the ear and further out. Bass passes it by, and treble is spread wide. */
const SHOULDER = { towardsEar: directionAt(-90, 68), metres: 0.16, reflection: 0.3, centreHz: 900, q: 0.5 };

/** The pinna's flap gathers sound from ahead and aside, and screens it from behind. */
const FLAP_AXIS = directionAt(45, 0);
/** To shorter waves, the concha is a horn that opens sideways. */
const CONCHA_AXIS = directionAt(80, 0);

/** A peak, or with a negative gain a notch. */
interface Resonance {
  centreHz: number;
  q: number;
  gainDb: number;
}

/** The left ear's spectrum for a sound from a unit direction. Each call overwrites the one before. */
export type EarModel = (direction: Vector3) => Float32Array;

/** Head, shoulder and pinna in series. What is the same from all directions, such as the ear canal, is left out. */
export function leftEarModel(binHz: number, binCount: number): EarModel {
  const kaPerBin = (2 * Math.PI * binHz * HEAD_RADIUS_METRES) / LOSSLESS_AIR.speedMetresPerSecond;
  const sphere = rigidSphere(kaPerBin, binCount);
  const spectrum = new Float32Array(2 * binCount);
  return (direction) => {
    sphere(dot(direction, LEFT_EAR), spectrum);
    applyShoulder(spectrum, binHz, direction);
    for (const resonance of pinnaResonances(direction)) applyResonance(spectrum, binHz, resonance);
    return spectrum;
  };
}

/** The concha's wall reflects sound into two notches, which rise with the source and fade out overhead. */
function pinnaResonances(direction: Vector3): Resonance[] {
  const [ahead, , up] = direction;
  const notchHz = 8600 * 2 ** (0.55 * up - 0.1 * ahead);
  const notchDb = -16 * (1 - Math.max(0, up) ** 2);
  return [
    { centreHz: 3000, q: 0.55, gainDb: 4 * dot(direction, FLAP_AXIS) },
    { centreHz: 9000, q: 0.9, gainDb: 3 * dot(direction, CONCHA_AXIS) },
    { centreHz: notchHz, q: 3, gainDb: notchDb },
    { centreHz: 1.5 * notchHz, q: 4, gainDb: (notchDb * (2 - ahead)) / 3 },
  ];
}

/** (s² + s·A/Q + 1) / (s² + s/(A·Q) + 1), at s = i·f/f₀. It has minimum phase, and a gain of A² at f₀. */
function applyResonance(spectrum: Float32Array, binHz: number, { centreHz, q, gainDb }: Resonance): void {
  const rootGain = 10 ** (gainDb / 40);
  for (let bin = 0; 2 * bin < spectrum.length; bin++) {
    const ratio = (bin * binHz) / centreHz;
    const real = 1 - ratio * ratio;
    const above = (ratio * rootGain) / q;
    const below = ratio / (rootGain * q);
    const norm = real * real + below * below;
    multiplyBin(spectrum, bin, (real * real + above * below) / norm, (real * (above - below)) / norm);
  }
}

/** Adds an echo through a band-pass. It is latest and strongest from above, and vanishes from behind the shoulder. */
function applyShoulder(spectrum: Float32Array, binHz: number, direction: Vector3): void {
  const detour = Math.max(0, 1 + dot(direction, SHOULDER.towardsEar));
  const delaySeconds = (SHOULDER.metres * detour) / LOSSLESS_AIR.speedMetresPerSecond;
  const strength = SHOULDER.reflection * Math.sqrt(detour / 2);
  for (let bin = 1; 2 * bin < spectrum.length; bin++) {
    const ratio = (bin * binHz) / SHOULDER.centreHz;
    const detuning = SHOULDER.q * (ratio - 1 / ratio);
    const gain = strength / (1 + detuning * detuning);
    const radians = 2 * Math.PI * bin * binHz * delaySeconds;
    const cosine = Math.cos(radians);
    const sine = Math.sin(radians);
    multiplyBin(spectrum, bin, 1 + gain * (cosine - detuning * sine), -gain * (sine + detuning * cosine));
  }
}
