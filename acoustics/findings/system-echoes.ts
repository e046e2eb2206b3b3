import { sum } from "../../base/statistics.ts";
import { BAND_COUNT } from "../bands.ts";
import { exactEnergies } from "../parameters/exact-energies.ts";
import { onsetSeconds } from "../parameters/onset.ts";
import type { SoundField } from "../sound-field.ts";
import type { FedField } from "../systems/mix-fields.ts";
import { PROGRAMMES, type Programme } from "./echo-criterion.ts";
import { findEchoes } from "./echoes.ts";
import { describeEcho, type EchoFinding, echoInWords, MAX_ECHOES_PER_PAIR } from "./findings.ts";

/** Sound this near an echo's time is taken to be the echo. */
const REACH_SECONDS = 0.002;

/** A source's first reflections follow its direct sound so closely that they echo with it. */
const FIRST_SOUND_SECONDS = 0.03;

/** The audible echoes in `mixed`, the sum of `parts`, each laid to the source that brings most of it. */
export function systemEchoFindings(
  mixed: SoundField,
  parts: readonly (FedField & { source: string })[],
  { system, receiver, programme }: { system: string; receiver: string; programme: Programme },
): EchoFinding[] {
  const onset = onsetSeconds(mixed);
  const findings = findEchoes(mixed, programme).map((echo): EchoFinding => {
    const seconds = onset + echo.delaySeconds;
    const energies = parts.map((part) => energyAbout(part, seconds, PROGRAMMES[programme].bands));
    const { source, field, delaySeconds } = parts[energies.indexOf(Math.max(...energies))];
    const isLate = seconds - delaySeconds - onsetSeconds(field) < FIRST_SOUND_SECONDS;
    const cause = isLate
      ? `${echoInWords(echo, programme)}. It is the first sound of "${source}". Change the delays, or the aim or level of a source.`
      : `${describeEcho(echo, programme)} The sound is that of "${source}".`;
    const message = `At "${receiver}", system "${system}" has ${cause}`;
    return { kind: "echo", message, system, source, receiver, programme, ...echo, ...(isLate && { surfaces: [] }) };
  });
  const isSameCause = (a: EchoFinding, b: EchoFinding): boolean =>
    a.source === b.source && a.surfaces[0] === b.surfaces[0];
  return findings
    .filter((finding, index) => findings.findIndex((other) => isSameCause(finding, other)) === index)
    .slice(0, MAX_ECHOES_PER_PAIR);
}

function energyAbout({ field, gain, delaySeconds }: FedField, seconds: number, bands: readonly number[]): number {
  const isNear = (ownSeconds: number): boolean => Math.abs(ownSeconds + delaySeconds - seconds) <= REACH_SECONDS;
  const exact = exactEnergies(field).filter(({ timeSeconds }) => isNear(timeSeconds));
  let total = sum(exact.flatMap(({ energy }) => bands.map((band) => energy[band])));
  const { startSeconds, binSeconds, energy } = field.histogram;
  for (let bin = 0; bin * BAND_COUNT < energy.length; bin++) {
    if (isNear(startSeconds + (bin + 0.5) * binSeconds))
      total += sum(bands.map((band) => energy[bin * BAND_COUNT + band]));
  }
  return gain * total;
}
