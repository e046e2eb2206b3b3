import * as z from "zod";
import { InputError } from "./input-error.ts";
import { checkData, isPlainObject, spelling } from "./json/check-data.ts";

// biome-ignore lint/suspicious/noExplicitAny: an old version has no type, and the schema checks what comes of it.
type Unchecked = Record<string, any>;

/** Turns the data of one version into that of the next, and leaves its argument as it is. */
export type Migration = (data: Unchecked) => Unchecked;

interface FormatDefinition<Schema> {
  version: number;
  /** By the version that each starts from. None is needed where the next only adds optional keys or defaults. */
  migrations?: Record<number, Migration>;
  /** Every key of the current version, `version` included. No other is written. */
  schema: Schema;
  /** The way out, for a file that nobody mends by hand. Without one, each fault is named and slips are forgiven. */
  remedy?: string;
}

/** One kind of file that users keep. `place` names the file in messages. */
export interface Format<Value> {
  version: number;
  /** The data to store: the schema's keys alone, under the current version. */
  encode(value: Omit<Value, "version">): Value;
  /** Stored data of this or any earlier version, migrated and checked. */
  decode(data: unknown, place: string): Value;
  /** The migrations alone, for a file that is to be edited and saved in its author's own words. */
  migrate(data: unknown, place: string): unknown;
}

/** For `satisfies`: a schema's keys, which stop compiling when `Value` gains one that is not stored. */
export type KeysOf<Value> = { [Key in keyof Value]-?: z.ZodType<Value[Key]> };

export function defineFormat<Schema extends z.ZodType>(definition: FormatDefinition<Schema>): Format<z.output<Schema>> {
  const { version, schema, remedy } = definition;
  return {
    version,
    encode: (value) => schema.parse({ ...value, version }),
    migrate: (data, place) => migrate(definition, data, place),
    decode(data, place) {
      const current = migrate(definition, data, place);
      if (remedy === undefined) return checkData(schema, current, place);
      const checked = schema.safeParse(current);
      if (!checked.success) throw damaged(place, remedy, checked.error);
      return checked.data;
    },
  };
}

/** The `version` of a file that people write, who may leave it out. */
export function optionalVersion(version: number): z.ZodDefault<z.ZodInt> {
  return z.int().min(1).max(version).default(version);
}

/** Undefined if it is not JSON, which a format then reports as damage. */
export function parseIfJson(bytes: Uint8Array): unknown {
  try {
    return JSON.parse(new TextDecoder().decode(bytes));
  } catch {
    return undefined;
  }
}

/** A file that gives no version is of the first. What is no version at all is left for the schema to refuse. */
function migrate(
  { version, migrations = {}, remedy }: FormatDefinition<unknown>,
  data: unknown,
  place: string,
): unknown {
  if (!isPlainObject(data)) return data;
  const key = spelling("version", Object.keys(data));
  const found = Number(data[key] ?? 1);
  if (found > version) {
    throw new InputError(
      `${place}: it is of version ${found}, and this auralize reads version ${version}. Update auralize.`,
    );
  }
  if (found === version || found < 1 || !Number.isInteger(found)) return data;
  try {
    let migrated: Unchecked = data;
    for (let from = found; from < version; from++) migrated = migrations[from]?.(migrated) ?? migrated;
    return key in data ? { ...migrated, [key]: version } : migrated;
  } catch (cause) {
    throw damaged(place, remedy ?? "Restore it from a copy.", cause);
  }
}

function damaged(place: string, remedy: string, cause: unknown): InputError {
  return new InputError(`${place}: it is damaged, or auralize did not write it. ${remedy}`, { cause });
}
