import { BAND_CENTRES_HZ } from "../../../acoustics/bands.ts";
import { differenceInJnd } from "../../../acoustics/parameters/audibility.ts";
import {
  justNoticeableDifference,
  PARAMETER_NAMES,
  PARAMETERS,
  type ParameterName,
} from "../../../acoustics/parameters/names.ts";
import { InputError } from "../../../base/input-error.ts";
import { mean } from "../../../base/statistics.ts";
import { readTable, type TableRow, type TableSource } from "../../../base/tables/read-table.ts";
import { quote, quoteSome } from "../../../base/wording.ts";
import { parseOctaveCentreHz } from "../../../scene/materials/coefficients.ts";
import { areThirds, frequencyOf, octaveOfThird } from "../../../scene/materials/third-octaves.ts";

/** A figure that was measured, or that a design should reach. */
export interface Target {
  /** Indices into the scene's sources and receivers. The figure is the mean over all their pairs. */
  sources: number[];
  receivers: number[];
  parameter: ParameterName;
  band: number;
  value: number;
  /** With it the value is a limit, and any figure on its good side will do. */
  bound?: Bound;
}

type Bound = "at most" | "at least";

export interface PositionNames {
  sources: readonly string[];
  receivers: readonly string[];
}

function namesFor(...nouns: string[]): string[] {
  return nouns.flatMap((noun) => ["", "_position", "_name", "_id", "_no"].map((ending) => noun + ending));
}

const ALIASES = {
  bound: ["limit", "relation"],
  min: ["minimum", "at_least"],
  max: ["maximum", "at_most"],
  band_hz: ["band", "frequency", "frequency_hz", "hz", "octave_band", "octave_band_hz"],
  source: namesFor("source", "loudspeaker", "speaker"),
  receiver: [...namesFor("receiver", "microphone", "mic", "seat", "listener"), "position", "measurement_position"],
};

const BOUND_WORDS: [Bound, RegExp][] = [
  ["at most", /^(<=?|≤|at[\s_-]most|max(imum)?\.?)\s*/i],
  ["at least", /^(>=?|≥|at[\s_-]least|min(imum)?\.?)\s*/i],
];

const MEANS_ALL = /^(|mean|all|\*)$/i;

/** Past these, a value was most likely given in another unit. */
const PLAUSIBLE = {
  s: { min: 0.01, max: 100, advice: "Give it in seconds" },
  ms: { min: 1, max: 10_000, advice: "Give it in milliseconds" },
  dB: { min: -100, max: 100, advice: "Give it in dB" },
  "": { min: 0, max: 1, advice: "Give it as a fraction, so 35 % is 0.35" },
};

/** Reads rows of `source,receiver,parameter,band_hz,value`. Rows that the scene cannot predict are left out. */
export function readTargets(
  source: TableSource,
  fileName: string,
  names: PositionNames,
): { targets: Target[]; warnings: string[] } {
  const table = readTable(source, fileName, {
    requiredColumns: ["parameter", "band_hz"],
    aliases: ALIASES,
  });
  if (!["value", "min", "max"].some((column) => table.columns.includes(column))) {
    throw new InputError(
      `${fileName}: no column is headed "value", "min" or "max", among ${quoteSome(table.headings)}.`,
    );
  }
  const strangers = new Set<string>();
  const isByThird = areThirds(table.rows.map((row) => frequencyOf(row.text("band_hz"))).filter(Number.isFinite));
  const all = table.rows.flatMap((row) =>
    figuresOf(row).flatMap((figure) => readTarget(row, figure, names, strangers, isByThird) ?? []),
  );
  const leftOut = `rows with ${quoteSome([...strangers])} were left out: no such source, receiver, parameter or band is predicted.`;
  if (all.length === 0) {
    throw new InputError(
      `${fileName}: it has no row to fit${strangers.size > 0 ? `, since ${leftOut}` : "."} ` +
        `A row names one of the sources ${quoteSome(names.sources)} and one of the receivers ` +
        `${quoteSome(names.receivers)}, or "mean", and a parameter such as T30.`,
    );
  }
  return {
    targets: withoutRedundantMeans(isByThird ? meansByOctave(all) : all),
    warnings: [
      ...table.unusedWarnings(),
      ...(strangers.size > 0 ? [`${fileName}: ${leftOut}`] : []),
      ...(isByThird ? [`${fileName}: its rows are by third-octave, so each octave takes the mean of its three.`] : []),
    ],
  };
}

function meansByOctave(thirds: readonly Target[]): Target[] {
  const groups = new Map<string, Target[]>();
  for (const target of thirds) {
    const key = JSON.stringify({ ...target, value: 0 });
    groups.set(key, [...(groups.get(key) ?? []), target]);
  }
  return [...groups.values()].map((group) => ({ ...group[0], value: mean(group.map(({ value }) => value)) }));
}

type Figure = Pick<Target, "value" | "bound">;

/** A row's value, and its limits. */
function figuresOf(row: TableRow): Figure[] {
  const [min, max] = [row.optionalNumber("min"), row.optionalNumber("max")];
  if (min !== undefined && max !== undefined && min > max) {
    throw new InputError(`${row.place}: min is ${min}, above max, ${max}. Swap them.`);
  }
  return [
    ...valueFigures(row),
    ...(min === undefined ? [] : [{ value: min, bound: "at least" } as const]),
    ...(max === undefined ? [] : [{ value: max, bound: "at most" } as const]),
  ];
}

/** Its bound may stand before it, as in "<= 0.6", or in a column of its own. */
function valueFigures(row: TableRow): Figure[] {
  const boundIn = (column: string): (typeof BOUND_WORDS)[number] | undefined =>
    BOUND_WORDS.find(([, words]) => words.test(row.text(column)));
  const prefixed = boundIn("value");
  if (prefixed) {
    const digits = row.text("value").replace(prefixed[1], "").replace(",", ".").replace("−", "-");
    if (/^[+-]?\d*\.?\d+$/.test(digits)) return [{ value: Number(digits), bound: prefixed[0] }];
  }
  const value = row.optionalNumber("value");
  if (value === undefined) return [];
  const [bound] = boundIn("bound") ?? [];
  if (bound) return [{ value, bound }];
  if (/^(|=|equals?|exact(ly)?)$/i.test(row.text("bound"))) return [{ value }];
  throw new InputError(
    `${row.place}: bound is ${quote(row.text("bound"))}. Write "at most" or "at least", or leave it blank.`,
  );
}

function readTarget(
  row: TableRow,
  figure: Figure,
  names: PositionNames,
  strangers: Set<string>,
  isByThird: boolean,
): Target | undefined {
  const { value } = figure;
  const choose = (text: string, candidates: readonly string[]): number[] => {
    const exact = candidates.findIndex((name) => name.normalize("NFC") === text);
    const index = exact >= 0 ? exact : candidates.findIndex((name) => name.toLowerCase() === text.toLowerCase());
    if (index >= 0) return [index];
    if (MEANS_ALL.test(text)) return [...candidates.keys()];
    strangers.add(text);
    return [];
  };
  const sources = choose(row.text("source"), names.sources);
  const receivers = choose(row.text("receiver"), names.receivers);
  const parameterText = row.requiredText("parameter");
  const parameter = PARAMETER_NAMES.find((name) => name.toLowerCase() === parameterText.toLowerCase());
  if (!parameter) strangers.add(parameterText);
  if (sources.length === 0 || receivers.length === 0 || !parameter) return undefined;

  const label = row.requiredText("band_hz");
  const isThird = isByThird && Number.isFinite(frequencyOf(label));
  const centreHz = isThird ? octaveOfThird(frequencyOf(label)) : parseOctaveCentreHz(label, row.place);
  const band = (BAND_CENTRES_HZ as readonly number[]).indexOf(centreHz);
  if (band < 0) {
    strangers.add(`${centreHz} Hz`);
    return undefined;
  }
  const { min, max, advice } = PLAUSIBLE[PARAMETERS[parameter].unit];
  if (value < min || value > max) {
    throw new InputError(`${row.place}: ${parameter} is ${value}, but must be from ${min} to ${max}. ${advice}.`);
  }
  return { sources, receivers, parameter, band, ...figure };
}

/** A mean beside the pairs' own rows says nothing new, and may cover pairs that the scene lacks. */
function withoutRedundantMeans(targets: readonly Target[]): Target[] {
  const isOfOnePair = ({ sources, receivers }: Target): boolean => sources.length * receivers.length === 1;
  const figureOf = ({ parameter, band }: Target): string => `${parameter} ${band}`;
  const givenByPair = new Set(targets.filter((target) => isOfOnePair(target) && !target.bound).map(figureOf));
  return targets.filter((target) => isOfOnePair(target) || target.bound || !givenByPair.has(figureOf(target)));
}

/** How far a prediction is from a target, in just-noticeable differences. LJ has none, and borrows G's 1 dB. */
export function missInJnd({ parameter, value }: Pick<Target, "parameter" | "value">, predicted: number): number {
  return differenceInJnd(parameter, predicted, value) ?? predicted - value;
}

/** The part of a miss that counts: none, on a limit's good side. */
export function countedMiss({ bound }: Target, miss: number): number {
  if (bound === undefined) return miss;
  return bound === "at most" ? Math.max(0, miss) : Math.min(0, miss);
}

/** A fit stops a little short of its aim, and the rays are noisy. */
const LIMIT_MARGIN_JND = 0.5;

/** What the search aims at. A limit that is missed at the start is moved inwards, so that the fit ends within it. */
export function aimFor(target: Target, start: number | null): Target {
  if (!target.bound || (start !== null && countedMiss(target, missInJnd(target, start)) === 0)) return target;
  const margin = LIMIT_MARGIN_JND * (justNoticeableDifference(target.parameter, target.value) ?? 1);
  return { ...target, value: target.value + (target.bound === "at most" ? -margin : margin) };
}
