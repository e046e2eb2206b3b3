import * as z from "zod";
import { InputError } from "../input-error.ts";
import { didYouMean } from "../nearest-word.ts";
import { quote } from "../wording.ts";

type Issue = z.core.$ZodIssue;
type RawIssue = z.core.$ZodRawIssue;

const MAX_FAULTS_SHOWN = 8;

const TYPE_NAMES: Record<string, string> = {
  array: "a list in [ ]",
  tuple: "a list in [ ]",
  object: "an object in { }",
  record: "an object in { }",
  string: "text in quotes",
  number: "a number",
  int: "a whole number",
  boolean: "true or false",
};

/** Checks what a user wrote against a schema, and fills in the defaults. `place` is the file, for messages. */
export function checkData<Schema extends z.ZodType>(schema: Schema, data: unknown, place: string): z.output<Schema> {
  const result = schema.safeParse(tidy(schema, data), { error: explain, jitless: true });
  if (result.success) return result.data;
  // A misspelt key comes first, since it is often why another is missing.
  const isMisspelt = (issue: Issue): number => Number(issue.code === "unrecognized_keys");
  const faults = result.error.issues
    .flatMap(withinLikeliestOption)
    .sort((a, b) => isMisspelt(b) - isMisspelt(a))
    .map(({ path, message }) => `${place}: ${path.length > 0 ? formatPath(path) : "the file"} ${message}`);
  const more = faults.length > MAX_FAULTS_SHOWN ? [`…and ${faults.length - MAX_FAULTS_SHOWN} more.`] : [];
  throw new InputError([...faults.slice(0, MAX_FAULTS_SHOWN), ...more].join("\n"));
}

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Forgives what has only one meaning: keys and choices in another letter case or padded, and numbers in quotes. */
function tidy(schema: z.core.$ZodType, value: unknown): unknown {
  if (isWrapper(schema)) return tidy(schema.unwrap(), value);
  if (schema instanceof z.ZodPipe) return tidy(schema.in, value);
  if (schema instanceof z.ZodUnion) return schema.options.reduce((tidied, option) => tidy(option, tidied), value);
  if (typeof value === "string") return tidyText(schema, value);
  if (schema instanceof z.ZodArray && Array.isArray(value)) return value.map((item) => tidy(schema.element, item));
  if (schema instanceof z.ZodTuple && Array.isArray(value)) {
    return value.map((item, index) => tidy(schema.def.items[index], item));
  }
  if (!isPlainObject(value)) return value;
  if (schema instanceof z.ZodObject) return tidyObject(schema.shape, value);
  if (schema instanceof z.ZodRecord) {
    // zod would drop a key named __proto__ in silence. Our tables' keys match in any letter case.
    const keep = (key: string): string => (key === "__proto__" ? key.toUpperCase() : key);
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [keep(key), tidy(schema.valueType, item)]));
  }
  return value;
}

function tidyText(schema: z.core.$ZodType, text: string): unknown {
  if (schema instanceof z.ZodEnum) return spelling(text, schema.options.map(String));
  if (schema instanceof z.ZodLiteral) return spelling(text, [...schema.values].map(String));
  return schema instanceof z.ZodNumber && /^\s*-?\d+(\.\d+)?\s*$/.test(text) ? Number(text) : text;
}

function tidyObject(shape: z.core.$ZodShape, object: Record<string, unknown>): Record<string, unknown> {
  const taken = new Set(Object.keys(object));
  const entries = Object.entries(object).map(([written, value]) => {
    const known = spelling(written, Object.keys(shape));
    // A key given in two spellings stays as it is, and is refused.
    const key = taken.has(known) ? written : known;
    taken.add(key);
    return [key, Object.hasOwn(shape, key) ? tidy(shape[key], value) : value];
  });
  return Object.fromEntries(entries);
}

/** The word as we spell it, if it is one of ours in any letter case. */
export function spelling(written: string, words: readonly string[]): string {
  return words.find((word) => word.toLowerCase() === written.trim().toLowerCase()) ?? written;
}

/** Where a value may take several forms, the faults that matter are those within the form that it has. */
function withinLikeliestOption(issue: Issue): Issue[] {
  if (issue.code !== "invalid_union") return [issue];
  const likeliest = issue.errors.find((faults) => !faults.some(isWrongForm));
  if (!likeliest) return [issue];
  return likeliest.flatMap((fault) => withinLikeliestOption({ ...fault, path: [...issue.path, ...fault.path] }));
}

function isWrongForm(issue: Issue): boolean {
  return issue.path.length === 0 && (issue.code === "invalid_type" || issue.code === "invalid_value");
}

function formatPath(path: readonly PropertyKey[]): string {
  const step = (key: PropertyKey): string => {
    if (typeof key === "number") return `[${key}]`;
    return /^[A-Za-z$]\w{0,40}$/.test(String(key)) ? `.${String(key)}` : `[${quote(String(key))}]`;
  };
  return path.map(step).join("").replace(/^\./, "");
}

/** A value as a message shows it. */
export function describeValue(value: unknown): string {
  if (typeof value === "string") return quote(value);
  if (Array.isArray(value)) return `a list of ${value.length}`;
  return isPlainObject(value) ? "an object" : String(value);
}

/** The rest of a sentence that begins with the place of the fault. */
function explain(issue: RawIssue): string | undefined {
  if (issue.input === undefined) return "is missing. Add it.";
  const found = describeValue(issue.input);
  switch (issue.code) {
    case "invalid_type":
      return `is ${found}, but must be ${TYPE_NAMES[issue.expected] ?? issue.expected}.`;
    case "invalid_value":
      return explainChoice(issue.input, issue.values);
    case "invalid_union":
      return explainUnion(issue);
    case "unrecognized_keys":
      return explainKeys(issue.keys, issue.inst instanceof z.ZodObject ? issue.inst.shape : {});
    case "too_small":
      if (issue.origin !== "number" && issue.minimum === 1) return "is empty. Fill it in.";
      return `is ${found}, but must be ${issue.inclusive ? "at least" : "more than"} ${issue.minimum}.`;
    case "too_big": {
      const limit = issue.maximum.toLocaleString("en-GB");
      if (issue.origin === "string") return `is longer than the limit of ${limit} characters. Shorten it.`;
      return `is ${found}, over the limit of ${limit}. Give that ${issue.origin === "array" ? "many or fewer" : "or less"}.`;
    }
    default:
      return undefined;
  }
}

function explainChoice(input: unknown, choices: readonly unknown[]): string {
  const hint = typeof input === "string" ? didYouMean(input, choices.map(String)) : "";
  return `is ${describeValue(input)}, but must be one of ${choices.map(describeValue).join(", ")}.${hint}`;
}

function explainUnion(issue: z.core.$ZodRawIssue<z.core.$ZodIssueInvalidUnion>): string {
  if (issue.discriminator && "options" in issue && isPlainObject(issue.input)) {
    return explainChoice(issue.input[issue.discriminator] ?? null, issue.options as unknown[]);
  }
  const forms = issue.errors.flat().flatMap((fault) => {
    if (fault.code === "invalid_type") return TYPE_NAMES[fault.expected] ?? fault.expected;
    return fault.code === "invalid_value" ? fault.values.map(describeValue) : [];
  });
  return `is ${describeValue(issue.input)}, but must be ${[...new Set(forms)].join(" or ")}.`;
}

function explainKeys([key]: readonly string[], shape: z.core.$ZodShape): string {
  const knownKeys = Object.keys(shape);
  const known = spelling(key, knownKeys);
  if (knownKeys.includes(known)) return `has the key ${quote(known)} in two spellings. Delete one.`;
  const homes = knownKeys.filter((name) => keysWithin(shape[name]).includes(key));
  if (homes.length > 0)
    return `has the key ${quote(key)}, which belongs inside ${homes.map(quote).join(" or ")}. Move it there.`;
  return `has the unknown key ${quote(key)}.${didYouMean(key, knownKeys) || ` Its keys are ${knownKeys.join(", ")}.`}`;
}

/** The keys of the object, or of each object in the list, that a schema takes. */
function keysWithin(schema: z.core.$ZodType): string[] {
  if (isWrapper(schema) || schema instanceof z.ZodArray) return keysWithin(schema.unwrap());
  if (schema instanceof z.ZodPipe) return keysWithin(schema.in);
  if (schema instanceof z.ZodUnion) return schema.options.flatMap(keysWithin);
  return schema instanceof z.ZodObject ? Object.keys(schema.shape) : [];
}

function isWrapper(schema: z.core.$ZodType): schema is z.ZodOptional | z.ZodDefault | z.ZodPrefault {
  return schema instanceof z.ZodOptional || schema instanceof z.ZodDefault || schema instanceof z.ZodPrefault;
}
