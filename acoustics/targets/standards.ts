import { withCommas } from "../../base/wording.ts";
import type { Limit, LimitedName, Target } from "./limit.ts";
import ansi from "./standards/ansi-s12-60.json" with { type: "json" };
import bb93 from "./standards/bb93.json" with { type: "json" };
import din from "./standards/din-18041.json" with { type: "json" };
import ebu from "./standards/ebu-3276.json" with { type: "json" };

/** One file of standards/. What a group gives holds for each of its targets, unless that gives its own. */
interface StandardFile {
  standard: string;
  edition: string;
  /** What reports cite. */
  source: string;
  /** Where the figures were read. docs/targets.md gives this credit. */
  quotedIn: string;
  groups: (Partial<Requirements> & { conditions: string; targets: Row[] })[];
}

interface Row extends Partial<Requirements> {
  name: string;
  title: string;
  note?: string;
  /** The least and the greatest volume that it covers. */
  cubicMetres?: number[];
}

interface Requirements {
  rules: Rule[];
  /** The figure that the rules refer to. The first formula whose `upTo` is not passed gives it. */
  nominal: Formula[];
  /** What the formulas are of. By default, the volume. */
  nominalBy: "volume" | "height";
}

/** constant + perDecade · lg x + value · ∛(x / at), or one over that. */
interface Formula {
  upTo?: number;
  constant?: number;
  perDecade?: number;
  cubeRoot?: { value: number; at: number };
  inverted?: boolean;
}

interface Rule {
  parameter: LimitedName;
  bandsHz: number[];
  /** Whether the bands' mean is judged, and not each band. */
  averaged?: boolean;
  /** How `min` and `max` bear on the nominal figure. Without it they stand as they are. */
  as?: "factor" | "offset";
  min?: number;
  max?: number;
}

/** Null where the model encloses nothing. */
export interface RoomSize {
  volumeCubicMetres: number | null;
  heightMetres: number | null;
}

const STANDARDS = ([din, ansi, bb93, ebu] as StandardFile[]).flatMap(({ groups, ...file }) =>
  groups.flatMap(({ targets, ...group }) => targets.map((row) => ({ ...file, ...group, ...row }))),
);

export const STANDARD_NAMES = STANDARDS.map(({ name }) => name) as [string, ...string[]];

/** The limits that one of `STANDARD_NAMES` sets for a room of that size. */
export function standardTarget(name: string, size: RoomSize): Target {
  const row = STANDARDS[STANDARD_NAMES.indexOf(name)];
  const { rules = [], nominal: formulas, nominalBy = "volume", cubicMetres } = row;
  const title = `${row.standard} (${row.edition}), ${row.title}`;
  const measure = nominalBy === "height" ? size.heightMetres : size.volumeCubicMetres;
  const nominal = formulas && measure ? evaluate(formulas, measure) : null;
  const warnings =
    formulas && nominal === null
      ? [`${title} cannot be judged: its limits go by the room's ${nominalBy}, and the model encloses no room.`]
      : volumeWarnings(title, cubicMetres, size.volumeCubicMetres);
  const conditions = [
    row.conditions,
    cubicMetres && `It covers rooms of ${describeVolumes(cubicMetres)}.`,
    formulas && nominalBy === "height" && measure && `The room's clear height is taken as ${measure.toFixed(2)} m.`,
    row.note,
  ];
  return {
    title,
    source: row.source,
    conditions: conditions.filter((sentence) => typeof sentence === "string"),
    applies: warnings.length === 0,
    warnings,
    limits: rules.flatMap((rule) => limitsOf(rule, nominal)),
  };
}

function evaluate(formulas: readonly Formula[], x: number): number {
  const { constant = 0, perDecade = 0, cubeRoot, inverted } = formulas.find(({ upTo = Infinity }) => x <= upTo) ?? {};
  const value = constant + perDecade * Math.log10(x) + (cubeRoot ? cubeRoot.value * Math.cbrt(x / cubeRoot.at) : 0);
  return inverted ? 1 / value : value;
}

function limitsOf({ parameter, bandsHz, averaged, as, min, max }: Rule, nominal: number | null): Limit[] {
  const end = (given: number | undefined): number | null => {
    if (given === undefined || as === undefined) return given ?? null;
    if (nominal === null) return null;
    return as === "factor" ? nominal * given : nominal + given;
  };
  const ends = { min: end(min), max: end(max) };
  if (averaged) return [{ parameter, band: null, meanOfBands: bandsHz, ...ends }];
  return bandsHz.map((band) => ({ parameter, band, ...ends }));
}

function describeVolumes([least, most]: readonly number[]): string {
  return `${least > 0 ? withCommas(least) : "up"} to ${withCommas(most)} m³`;
}

function volumeWarnings(title: string, covered: readonly number[] | undefined, volume: number | null): string[] {
  if (!covered || volume === null) return [];
  const rounded = Math.round(volume);
  if (rounded >= covered[0] && rounded <= covered[1]) return [];
  return [
    `${title} covers rooms of ${describeVolumes(covered)}, and this one has ${withCommas(rounded)} m³. ` +
      "Its limits are carried on past that range, so they are only a guide.",
  ];
}
