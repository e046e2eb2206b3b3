import { type Compliance, excessOver } from "../../../acoustics/targets/judge.ts";
import type { Limit, LimitedName } from "../../../acoustics/targets/limit.ts";
import { roundTo } from "../../../base/round.ts";
import { capitalised, counted, listed } from "../../../base/wording.ts";
import type { Brief } from "../../../workflows/report/types.ts";
import { FIGURES, formatRange } from "../../shared/figures.ts";
import { likelyWithUnit } from "../cells.ts";

type Sides = [tooLow: string, tooHigh: string];

const DECAY: Sides = ["the room is too dry", "the room is too reverberant"];
const SPEECH: Sides = ["speech is not clear enough", "speech is too stark"];
const WIDTH: Sides = ["the source seems too narrow", "the source seems too wide"];
const SUPPORT: Sides = ["players get too little sound back", "players get too much sound back"];

const FAULTS: Record<LimitedName, Sides> = {
  T30: DECAY,
  T20: DECAY,
  EDT: ["running sound seems too dry", "running sound seems too blurred"],
  C50: SPEECH,
  D50: SPEECH,
  STI: ["speech is too hard to follow", "speech is too easily overheard"],
  C80: ["music is not clear enough", "music does not blend enough"],
  Ts: ["the sound is too stark", "the sound is too blurred"],
  G: ["the sound is too weak", "the sound is too loud"],
  LF: WIDTH,
  LFC: WIDTH,
  LJ: ["the sound does not surround listeners enough", "too much late sound comes from the sides"],
  "A/V": ["the room has too little absorption", "the room has too much absorption"],
  BR: ["the bass dies away too soon", "the bass rings for too long"],
  ITDG: ["the first reflection comes too soon", "the first reflection comes too late"],
  STearly: SUPPORT,
  STlate: SUPPORT,
};

/** Such as "at 500 Hz", or nothing for a single number. */
export function whereInWords({ band, meanOfBands, everySeat }: Limit): string {
  const bands = band !== null ? `at ${band} Hz` : meanOfBands && `over ${meanOfBands[0]} to ${meanOfBands.at(-1)} Hz`;
  return [bands, everySeat && "at the worst seat"].filter(Boolean).join(" ");
}

/** Such as "0.45 to 0.68 s". */
export function limitInWords({ parameter, min, max }: Limit): string {
  if (min === null && max === null) return "–";
  const round = (end: number | null): number | undefined =>
    end === null ? undefined : roundTo(end, FIGURES[parameter].decimals);
  return formatRange(parameter, { min: round(min), max: round(max) }).replace(/ (?=\D+$)/, "\u00a0");
}

export function headline(subject: string, { verdict, name }: Brief): string {
  if (verdict === "met") return capitalised(`${subject} meets ${name}.`);
  if (verdict === "missed") return capitalised(`${subject} does not meet ${name}.`);
  if (verdict === null) return capitalised(`${subject} cannot be judged in full against ${name}.`);
  return `It is too close to call whether ${subject} meets ${name}.`;
}

/** Such as "Of 6 limits, 4 are missed and 2 are too close to call." */
export function tally({ limits }: Brief): string | false {
  const parts = (["met", "too close to call", "missed", null] as const).flatMap((kind) => {
    const count = limits.filter(({ verdict = null }) => verdict === kind).length;
    const state = kind === null ? "cannot be judged" : `${count === 1 ? "is" : "are"} ${kind}`;
    return count === 0 ? [] : [{ count, state }];
  });
  if (limits.length === 0) return false;
  if (parts.length === 1)
    return `${limits.length === 1 ? "The one limit" : limits.length === 2 ? "Both limits" : `All ${limits.length} limits`} ${parts[0].state}.`;
  return `Of ${counted(limits.length, "limit")}, ${listed(parts.map(({ count, state }) => `${count} ${state}`))}.`;
}

/** A sentence for each way in which limits are missed, and then for each in which they may be. */
export function shortfalls({ limits }: Brief): string[] {
  const doubted = limits.filter(({ verdict }) => verdict === "missed" || verdict === "too close to call");
  const groups = new Map<string, Compliance[]>();
  for (const limit of doubted.toSorted((a, b) => Number(b.verdict === "missed") - Number(a.verdict === "missed"))) {
    const key = `${limit.verdict} ${limit.parameter} ${faultOf(limit)}`;
    groups.set(key, [...(groups.get(key) ?? []), limit]);
  }
  return [...groups.values()].map(shortfall);
}

/** By the end of the limit that is passed, or is nearer. */
function faultOf({ parameter, value, min, max }: Compliance): string {
  const [under, over] = [(min ?? -Infinity) - (value ?? 0), (value ?? 0) - (max ?? Infinity)];
  return FAULTS[parameter][under > over ? 0 : 1];
}

function shortfall(alike: readonly Compliance[]): string {
  const excess = (limit: Compliance): number => excessOver(limit, limit.value ?? 0);
  const worst = alike.reduce((a, b) => (excess(b) > excess(a) ? b : a));
  const bandsHz = alike.flatMap(({ band }) => (band === null ? [] : [String(band)]));
  const fault = faultOf(worst) + (bandsHz.length > 1 ? ` at ${listed(bandsHz)}\u00a0Hz` : "");
  const figure = [FIGURES[worst.parameter].title, whereInWords(worst)].filter(Boolean).join(" ");
  const found = `${figure} ${worst.range ? "is expected to be" : "is"} ${likelyWithUnit(worst.parameter, worst)}`;
  const opening = worst.verdict === "missed" ? capitalised(fault) : `It may turn out that ${fault}`;
  return `${opening}. ${found}, where ${limitInWords(worst)} is wanted.`;
}
