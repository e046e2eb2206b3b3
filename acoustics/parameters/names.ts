import { roundTo } from "../../base/round.ts";
import { BAND_CENTRES_HZ } from "../bands.ts";

export const PARAMETER_NAMES = ["EDT", "T20", "T30", "C50", "C80", "D50", "Ts", "G", "LF", "LFC", "LJ"] as const;

/** The parameters that are given band by band. */
export type ParameterName = (typeof PARAMETER_NAMES)[number];

/** The interaural cross-correlation of a two-ear response: whole, before 80 ms and after. */
export type InterauralName = "IACC" | "IACCE" | "IACCL";

export interface Description {
  title: string;
  /** Empty for a fraction. */
  unit: "s" | "dB" | "ms" | "";
  /** How many are worth showing. */
  decimals: number;
  /** The just-noticeable difference, where one is known: in `unit`, or for a time in s as a share of the value. */
  jnd?: number;
}

/** JNDs are those of ISO 3382-1, table A.1. By custom T20 and T30 take EDT's, C50 takes C80's, and STI 0.03. */
export const PARAMETERS: Record<ParameterName | InterauralName | "STI", Description> = {
  EDT: { title: "Early decay time", unit: "s", decimals: 2, jnd: 0.05 },
  T20: { title: "Reverberation time over 20 dB", unit: "s", decimals: 2, jnd: 0.05 },
  T30: { title: "Reverberation time", unit: "s", decimals: 2, jnd: 0.05 },
  C50: { title: "Clarity for speech", unit: "dB", decimals: 1, jnd: 1 },
  C80: { title: "Clarity for music", unit: "dB", decimals: 1, jnd: 1 },
  D50: { title: "Definition", unit: "", decimals: 2, jnd: 0.05 },
  Ts: { title: "Centre time", unit: "ms", decimals: 0, jnd: 10 },
  G: { title: "Strength", unit: "dB", decimals: 1, jnd: 1 },
  LF: { title: "Early lateral fraction", unit: "", decimals: 2, jnd: 0.05 },
  LFC: { title: "Early lateral fraction, cosine-weighted", unit: "", decimals: 2, jnd: 0.05 },
  LJ: { title: "Late lateral level", unit: "dB", decimals: 1 },
  IACC: { title: "Interaural cross-correlation", unit: "", decimals: 2, jnd: 0.075 },
  IACCE: { title: "Early interaural cross-correlation", unit: "", decimals: 2, jnd: 0.075 },
  IACCL: { title: "Late interaural cross-correlation", unit: "", decimals: 2, jnd: 0.075 },
  STI: { title: "Speech transmission index", unit: "", decimals: 2, jnd: 0.03 },
};

/** The bands that ISO 3382-1 covers, 125 to 4000 Hz. */
export const STANDARD_BANDS: readonly number[] = [1, 2, 3, 4, 5, 6];

/** The least change from `value` that a listener notices, in the parameter's unit; undefined where none is known. */
export function justNoticeableDifference(name: keyof typeof PARAMETERS, value: number): number | undefined {
  const { jnd, unit } = PARAMETERS[name];
  return jnd !== undefined && unit === "s" ? jnd * value : jnd;
}

/** A value as it is shown to people, without its unit. */
export function formatParameter(name: keyof typeof PARAMETERS, value: number | null): string {
  if (value === null) return "–";
  const { decimals } = PARAMETERS[name];
  // Rounding first turns −0.0 into 0.0.
  return roundTo(value, decimals).toFixed(decimals);
}

export function isParameterName(name: string): name is ParameterName {
  return (PARAMETER_NAMES as readonly string[]).includes(name);
}

export type ByParameter<Value> = Record<ParameterName, Value>;

export function mapParameters<Value>(compute: (name: ParameterName) => Value): ByParameter<Value> {
  // Several times as fast as `Object.fromEntries`, and a seat map makes a hundred thousand of these.
  const values = {} as ByParameter<Value>;
  for (const name of PARAMETER_NAMES) values[name] = compute(name);
  return values;
}

/** Each parameter in each of the eight bands; null where it cannot be known. */
export type ParameterValues = ByParameter<(number | null)[]>;

/** The same as it is stored: `{T30: {"125": 2.1, …}, …}`. */
export type ParameterTable = ByParameter<Record<string, number | null>>;

/** Eight values as `{"63": …, "125": …}`. */
export function keyByBand<Value>(values: readonly Value[]): Record<string, Value> {
  // Keys that are numbers sort themselves. Given the lowest first, V8 would grow an array of a thousand places for them.
  return Object.fromEntries(BAND_CENTRES_HZ.map((centreHz, band) => [centreHz, values[band]]).reverse());
}

export function toParameterTable(values: ParameterValues): ParameterTable {
  return mapParameters((name) => keyByBand(values[name]));
}

export function toReasonTable<Name extends string>(
  reasons: Partial<Record<Name, (string | null)[]>>,
): Partial<Record<Name, Record<string, string>>> {
  const table: Partial<Record<Name, Record<string, string>>> = {};
  for (const name of Object.keys(reasons) as Name[]) {
    for (const [band, reason] of (reasons[name] ?? []).entries()) {
      if (reason !== null) table[name] = { ...table[name], [BAND_CENTRES_HZ[band]]: reason };
    }
  }
  return table;
}
