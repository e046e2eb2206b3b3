import { stepAt } from "../../acoustics/parameters/echogram.ts";
import { InputError } from "../../base/input-error.ts";
import { didYouMean } from "../../base/nearest-word.ts";
import { readTable, type TableRow, type TableSource } from "../../base/tables/read-table.ts";
import { advance, scale, subtract, type Vector3 } from "../../base/vector.ts";
import { quote } from "../../base/wording.ts";
import { directionAt } from "../layouts/listener-frame.ts";

/** Where a sound is at each time, in the listener frame. */
export type Path = (seconds: number) => Vector3;

const ALIASES = {
  time_s: ["time", "seconds", "t"],
  azimuth: ["azimuth_deg", "azimuth_degrees", "az"],
  elevation: ["elevation_deg", "elevation_degrees", "el"],
  distance: ["distance_m"],
  x: ["x_m"],
  y: ["y_m"],
  z: ["z_m"],
};

type Column = keyof typeof ALIASES;

const MAX_MAGNITUDE = 1e6;

/**
 * Reads a table of times and places. Between its rows the numbers change evenly, as they are written: an azimuth
 * from 0 to 720 goes round twice. Before the first row and after the last, the sound stands still.
 */
export function readPath(
  source: TableSource,
  fileName: string,
  defaultMetres: number,
): { path: Path; warnings: string[] } {
  const table = readTable(source, fileName, { requiredColumns: ["time_s"], aliases: ALIASES });
  const { columns, rows } = table;
  const has = (column: Column): boolean => spellingsOf(column).some((name) => columns.includes(name));
  refuseMisspelt(columns, fileName);
  const isPolar = has("azimuth");
  if (isPolar === (has("x") && has("y"))) {
    throw new InputError(
      `${fileName}: a path needs either the columns azimuth and elevation, or x, y and z. Give one set.`,
    );
  }
  if (rows.length === 0) throw new InputError(`${fileName}: the path has no rows. Add a time and a place.`);

  const numberIn = (row: TableRow, column: Column, fallback: number): number =>
    has(column) ? bounded(row, column, column === "elevation" ? 90 : MAX_MAGNITUDE) : fallback;
  const times = timesOf(rows);
  const places = rows.map(
    (row): Vector3 =>
      isPolar
        ? [numberIn(row, "azimuth", 0), numberIn(row, "elevation", 0), numberIn(row, "distance", defaultMetres)]
        : [numberIn(row, "x", 0), numberIn(row, "y", 0), numberIn(row, "z", 0)],
  );
  const path: Path = (seconds) => {
    const place = placeAt(times, places, seconds);
    return isPolar ? scale(directionAt(place[0], place[1]), place[2]) : place;
  };
  return { path, warnings: table.unusedWarnings() };
}

function spellingsOf(column: Column): string[] {
  return [column, ...ALIASES[column]];
}

/** Other columns only get a warning, but these two are optional, so a slip in their names would move the sound. */
function refuseMisspelt(columns: readonly string[], fileName: string): void {
  const known = [...spellingsOf("elevation"), ...spellingsOf("distance")];
  for (const column of columns.filter((name) => !known.includes(name))) {
    const hint = didYouMean(column, ["elevation", "distance"]);
    if (hint) throw new InputError(`${fileName}: a path has no column ${quote(column)}.${hint}`);
  }
}

function bounded(row: TableRow, column: string, limit: number): number {
  const value = row.number(column);
  const least = column === "distance" ? 0 : -limit;
  if (value >= least && value <= limit) return value;
  throw new InputError(`${row.place}: ${column} is ${value}. Give a number from ${least} to ${limit}.`);
}

function timesOf(rows: readonly TableRow[]): Float64Array {
  const times = Float64Array.from(rows, (row) => bounded(row, "time_s", MAX_MAGNITUDE));
  const backwards = times.findIndex((seconds, index) => seconds < times[index - 1]);
  if (backwards < 0) return times;
  throw new InputError(
    `${rows[backwards].place}: its time is earlier than that of the row above. Sort the rows by time.`,
  );
}

function placeAt(times: Float64Array, places: readonly Vector3[], seconds: number): Vector3 {
  const step = stepAt(times, seconds);
  if (seconds <= times[step] || step === times.length - 1) return places[step];
  const fraction = (seconds - times[step]) / (times[step + 1] - times[step]);
  return advance(places[step], subtract(places[step + 1], places[step]), fraction);
}
