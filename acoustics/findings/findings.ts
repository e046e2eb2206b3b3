import { mean } from "../../base/statistics.ts";
import type { BassFinding } from "../bass/findings.ts";
import { formatParameter, justNoticeableDifference, PARAMETERS } from "../parameters/names.ts";
import type { SoundField } from "../sound-field.ts";
import { PROGRAMMES, type Programme } from "./echo-criterion.ts";
import { type Echo, findEchoes, type SurfaceTowards } from "./echoes.ts";
import { type JudgedName, programmeOf, type Range, type RoomUse, USES, type Use } from "./uses.ts";

export interface RangeFinding {
  kind: "range";
  message: string;
  parameter: JudgedName;
  /** The mean over the room, or the worst pair's value if the finding names a pair. */
  value: number;
  range: Range;
  source?: string;
  receiver?: string;
}

export interface EchoFinding extends Echo {
  kind: "echo";
  message: string;
  source: string;
  receiver: string;
  programme: Programme;
  /** If the echo is a system's. `source` is then the one that brings it, or in a seat map the main one. */
  system?: string;
}

/** Something that a designer should know, in plain words and as figures. */
export type Finding = RangeFinding | EchoFinding | BassFinding;

export interface JudgedPair {
  source: string;
  receiver: string;
  singleNumbers: Partial<Record<JudgedName, number | null>>;
}

/** What a listener would notice, and what usually helps. */
const ADVICE: Record<JudgedName, { below: string; above?: string }> = {
  T30: {
    below: "The room will sound dry. Take absorption away, or add volume.",
    above: "Sounds will run together. Add absorption, or lessen the volume.",
  },
  EDT: {
    below: "Running music will seem dry. Send less of the early sound straight into the audience.",
    above: "Running music will seem blurred. Add absorption, or reflect more early sound to the listeners.",
  },
  C80: {
    below: "Detail will be lost. Add reflectors near the source, or shorten the reverberation.",
    above: "Music will be clear but will not blend. Lengthen the reverberation.",
  },
  D50: { below: "Words will blur. Add reflectors near the talker, or absorb the late sound." },
  G: { below: "The sound will be weak. Take absorption away, or bring the listeners nearer." },
  LF: {
    below: "The source will seem narrow. Bring in the side walls, or angle them to the listeners.",
    above: "The source will be hard to place. Scatter or absorb the reflections from the sides.",
  },
  STI: { below: "Speech will be hard to follow. Shorten the reverberation, or lessen the noise." },
};

/**
 * The figures that lie outside the range for a use. The ranges are for a room's mean, so where that is within one,
 * a single pair is reported only if it is outside by a noticeable difference.
 */
export function rangeFindings(use: RoomUse, pairs: readonly JudgedPair[]): RangeFinding[] {
  const { title, ranges }: Use = USES[use];
  return (Object.entries(ranges) as [JudgedName, Range][]).flatMap(([parameter, range]): RangeFinding[] => {
    const known = pairs.flatMap(({ source, receiver, singleNumbers }) => {
      const value = singleNumbers[parameter];
      return typeof value === "number" ? [{ source, receiver, value }] : [];
    });
    if (known.length === 0) return [];
    const describe = (value: number, place: string): string => describeMiss(parameter, value, place, range, title);
    const average = mean(known.map(({ value }) => value));
    // Judged as it is shown, so that no finding reads "2.20 s, above 2.2 s".
    if (excess(Number(formatParameter(parameter, average)), range) > 0) {
      const message = describe(average, known.length > 1 ? " on average" : "");
      return [{ kind: "range", message, parameter, value: average, range }];
    }
    const outside = known
      .filter(({ value }) => excess(value, range) > (justNoticeableDifference(parameter, value) ?? 0))
      .sort((a, b) => excess(b.value, range) - excess(a.value, range));
    if (outside.length === 0) return [];
    const [worst] = outside;
    const others = outside.length > 1 ? ` (the worst of ${outside.length} such pairs)` : "";
    const message = describe(worst.value, ` at "${worst.receiver}" from "${worst.source}"${others}`);
    return [{ kind: "range", message, parameter, range, ...worst }];
  });
}

/** How far a value is outside a range; not positive if it is within. */
function excess(value: number, { min = -Infinity, max = Infinity }: Range): number {
  return Math.max(min - value, value - max);
}

function describeMiss(name: JudgedName, value: number, place: string, { min, max }: Range, useTitle: string): string {
  const { title, unit } = PARAMETERS[name];
  const withUnit = (figure: string | number | undefined): string => `${figure} ${unit}`.trim();
  const side = min !== undefined && value < min ? "below" : "above";
  const wanted =
    min !== undefined && max !== undefined
      ? withUnit(`${min} to ${max}`)
      : `${withUnit(min ?? max)} or ${min === undefined ? "less" : "more"}`;
  const found = `${title} (${name}) is ${withUnit(formatParameter(name, value))}${place}`;
  return `${found}, ${side} the ${wanted} recommended for ${useTitle}. ${ADVICE[name][side]}`;
}

/** A flutter between two walls would otherwise fill the list. */
export const MAX_ECHOES_PER_PAIR = 3;

/** The audible echoes of one pair. */
export function echoFindings(
  field: SoundField,
  context: { source: string; receiver: string; use?: RoomUse; surfaceTowards?: SurfaceTowards },
): EchoFinding[] {
  const { source, receiver, use, surfaceTowards } = context;
  const programme = programmeOf(use);
  return findEchoes(field, programme, surfaceTowards)
    .filter((echo, index, all) => all.findIndex((other) => other.surfaces[0] === echo.surfaces[0]) === index)
    .slice(0, MAX_ECHOES_PER_PAIR)
    .map((echo) => {
      const message = `At "${receiver}", "${source}" has ${describeEcho(echo, programme)}`;
      return { kind: "echo", message, source, receiver, programme, ...echo };
    });
}

export function echoInWords({ delaySeconds, criterion }: Echo, programme: Programme): string {
  const listeners = criterion > PROGRAMMES[programme].halfLimit ? "most" : "some";
  return `an echo after ${Math.round(1000 * delaySeconds)} ms that ${listeners} listeners will hear in ${programme}`;
}

export function describeEcho(found: Echo, programme: Programme): string {
  const [echo, { surfaces }] = [echoInWords(found, programme), found];
  if (surfaces.length === 0) return `${echo}. Raise tracing.specularOrder to find its path.`;
  const [first, ...rest] = surfaces.map((surface) => `"${surface}"`);
  const way = rest.length > 0 ? `, by way of ${rest.join(" and ")}` : "";
  return `${echo}. It comes from ${first}${way}. Make that surface absorb or scatter, or turn it.`;
}
