import { decibels } from "../acoustics/bands.ts";
import { type Frames, meanPower, spectraAt } from "../acoustics/bass/spectrum.ts";
import { type Mode, subsonicGain } from "../acoustics/low-band.ts";
import type { Clock } from "./clock.ts";
import { type Damping, dampingAt, envelopeOf, SIXTY_DECIBELS } from "./damping.ts";
import { spectraAtEach } from "./engine/spectra.ts";

const LOWEST_HZ = 10;
const MAX_MODES = 20;
/** A peak whose places disagree on its pole by more than this share of its δ is a cluster of modes, and is left out. */
const MAX_SPREAD = 0.75;
/** Q. The pulse's own high-pass, and the room's steady pressure, make peaks that do not ring. */
const LEAST_QUALITY = 2;
/** A peak this far under the highest may be a side lobe of the window. */
const LEAST_POWER_SHARE = 1e-6;
/** Where modes are seen at all, scanning any finer would only cost time. */
const LONGEST_SECONDS = 4;

/** The strongest modes that stand clear of their neighbours, from signals at places all over the room. */
export function findModes(probes: Frames, topHz: number, damping: Damping, clock: Clock): Mode[] {
  const frameCount = probes.samples.length / probes.channelCount;
  const length = Math.min(frameCount - 1, Math.round(LONGEST_SECONDS * clock.frameRateHz));
  const window = Float64Array.from({ length }, (_, frame) => Math.sin((Math.PI * frame) / length) ** 4);
  const stepHz = clock.frameRateHz / length;
  const scanned = Array.from(
    { length: Math.ceil((topHz - LOWEST_HZ) / stepHz) + 1 },
    (_, step) => LOWEST_HZ + step * stepHz,
  );
  const powers = spectraAtEach(probes, scanned, () => window).map(meanPower);
  const leastPower = LEAST_POWER_SHARE * Math.max(...powers);

  const modes = scanned.flatMap((peakHz, step): Mode[] => {
    if (!(powers[step] > Math.max(powers[step - 1], powers[step + 1], leastPower))) return [];
    const { frequencyHz, perSecond, spreadPerSecond } = poleNear(probes, peakHz, window);
    const added = dampingAt(damping, frequencyHz);
    const isClear = Math.abs(frequencyHz - peakHz) < stepHz && spreadPerSecond < MAX_SPREAD * perSecond;
    const rings = (Math.PI * frequencyHz) / perSecond >= LEAST_QUALITY;
    if (!isClear || !rings || frequencyHz > topHz || perSecond + added <= 0) return [];
    const power = meanPower(spectraAt(probes, frequencyHz, envelopeOf(added, frameCount, clock)));
    const levelDb = decibels(power / subsonicGain(frequencyHz) ** 2);
    return [{ frequencyHz, decaySeconds: SIXTY_DECIBELS / (perSecond + added), levelDb }];
  });
  const strongest = modes.sort((a, b) => b.levelDb - a.levelDb).slice(0, MAX_MODES);
  return strongest.sort((a, b) => a.frequencyHz - b.frequencyHz);
}

/**
 * A lone mode, seen a frame later through any window, is the same times z = exp((−δ + iω) / rate). The window shuts
 * out the other modes, and least squares over the places gives z. This is a matrix pencil of rank one.
 */
function poleNear(
  probes: Frames,
  peakHz: number,
  window: Float64Array,
): { frequencyHz: number; perSecond: number; spreadPerSecond: number } {
  const { samples, channelCount, sampleRateHz } = probes;
  const now = spectraAt(probes, peakHz, window);
  const later = spectraAt({ ...probes, samples: samples.subarray(channelCount) }, peakHz, window);
  let [real, imaginary] = [0, 0];
  for (let at = 0; at < now.length; at += 2) {
    real += later[at] * now[at] + later[at + 1] * now[at + 1];
    imaginary += later[at + 1] * now[at] - later[at] * now[at + 1];
  }
  const size = Math.hypot(real, imaginary) / (channelCount * meanPower(now));
  return {
    frequencyHz: (Math.atan2(imaginary, real) * sampleRateHz) / (2 * Math.PI),
    perSecond: -Math.log(size) * sampleRateHz,
    spreadPerSecond: Math.sqrt(Math.max(0, meanPower(later) / meanPower(now) - size ** 2)) * sampleRateHz,
  };
}
