import { basename, dirname, extname } from "node:path";
import { InputError } from "../../../base/input-error.ts";
import { isPlainObject } from "../../../base/json/check-data.ts";
import { parseJson } from "../../../base/json/parse-json.ts";
import { didYouMean } from "../../../base/nearest-word.ts";
import { quote, quoteSome } from "../../../base/wording.ts";
import { readInput } from "../../../pipeline/files/read-input.ts";
import type { ScenePlace } from "../../../scene/check-scene.ts";
import type { Attribute } from "../manifest.ts";
import { pairsOf } from "../statistics/collections.ts";
import { nameKey } from "../statistics/reading/spellings.ts";
import { TEST_FORMAT, TEST_LIMITS, type TestSettings } from "./schema.ts";
import { CHANNEL_KEY_PREFIX, ENGLISH, hasBuiltInTexts } from "./texts.ts";

/** With ten trials, nine right answers rule out guessing. One trial could show nothing. */
const DEFAULT_REPEATS = { rating: 1, abx: 10 };

type Named<Item> = Item & { name: string };
export type TestScene = Named<TestSettings["scenes"][number]>;
export type TestRecording = Named<NonNullable<TestSettings["recordings"]>[number]>;

/** A checked test, with every name and default filled in. */
export interface ListeningTest extends Omit<TestSettings, "attributes"> {
  place: ScenePlace;
  scenes: TestScene[];
  /** Absent where each scene plays its own. */
  recordings?: TestRecording[];
  /** None in an ABX test. */
  attributes: Attribute[];
  /** Of scenes. None in a rating test. */
  pairs: [string, string][];
  repeats: number;
  warnings: string[];
}

/** Refuses a name that is not among `known`. `subject` begins the message. */
export function demandKnown(subject: string, name: string, known: readonly string[]): void {
  if (known.includes(name)) return;
  const advice = didYouMean(name, known) || (known.length > 0 ? ` Choose from ${quoteSome(known)}.` : " Delete it.");
  throw new InputError(`${subject} names ${quote(name)}, but there is none of that name.${advice}`);
}

/** Names must differ by more than `stats` forgives as a slip of the keyboard. */
function demandDistinct(subject: string, names: readonly string[]): void {
  const keys = names.map(nameKey);
  const twice = names.find((_, index) => keys.indexOf(keys[index]) < index);
  if (twice !== undefined) throw new InputError(`${subject} are named ${quote(twice)}. Give each its own "name".`);
}

function withNames<Item extends { file: string; name?: string }>(subject: string, items: Item[]): Named<Item>[] {
  const stem = (file: string): string => basename(file.replaceAll("\\", "/"), extname(file)).normalize();
  const named = items.map((item) => ({ ...item, name: item.name ?? stem(item.file) }));
  demandDistinct(subject, namesOf(named));
  return named;
}

function namesOf(items: readonly { name: string }[] = []): string[] {
  return items.map((item) => item.name);
}

function refuseKeysOfOtherMethod(settings: TestSettings, label: string): void {
  const foreignKeys = settings.method === "abx" ? (["attributes", "reference"] as const) : (["pairs"] as const);
  const key = foreignKeys.find((foreign) => settings[foreign] !== undefined);
  if (key)
    throw new InputError(
      `${label}: the method "${settings.method}" has no use for ${key}. Delete it, or change the method.`,
    );
}

function attributesOf({ attributes, scale }: TestSettings, recordingNames: string[], label: string): Attribute[] {
  if (!attributes)
    throw new InputError(`${label}: attributes is missing. Add what is to be rated, such as ["clarity"].`);
  demandDistinct(`${label}: two attributes`, namesOf(attributes));
  for (const { name, recordings = [] } of attributes) {
    for (const recording of recordings) demandKnown(`${label}: attribute ${quote(name)}`, recording, recordingNames);
  }
  const unasked = recordingNames.find(
    (name) => !attributes.some(({ recordings }) => recordings?.includes(name) ?? true),
  );
  if (unasked !== undefined) {
    throw new InputError(`${label}: no attribute is asked of the recording ${quote(unasked)}. Add one, or delete it.`);
  }
  return attributes.map((item) => ({ ...item, label: item.label ?? item.name, scale: item.scale ?? scale }));
}

function abxPairsOf({ pairs }: TestSettings, sceneNames: string[], label: string): [string, string][] {
  if (sceneNames.length < 2) throw new InputError(`${label}: an ABX test needs two scenes or more. Add one.`);
  for (const [index, [a, b]] of (pairs ?? []).entries()) {
    for (const name of [a, b]) demandKnown(`${label}: pairs[${index}]`, name, sceneNames);
    if (a === b) throw new InputError(`${label}: pairs[${index}] names ${quote(a)} twice. Name two different scenes.`);
  }
  return pairs ?? pairsOf(sceneNames);
}

/** Refuses a text that the page does not have, and gives a warning if some are left in the wrong language. */
function checkTexts({ texts, language }: TestSettings, label: string): string[] {
  const keys = Object.keys(ENGLISH);
  for (const key of Object.keys(texts)) {
    if (!key.startsWith(CHANNEL_KEY_PREFIX)) demandKnown(`${label}: texts`, key, keys);
  }
  const untranslated = hasBuiltInTexts(language) ? [] : keys.filter((key) => !Object.hasOwn(texts, key));
  if (untranslated.length === 0) return [];
  return [`Only "en" and "ja" are built in, so these texts stay in English: ${untranslated.join(", ")}.`];
}

function checkSize({ scenes, recordings, method, pairs, repeats, place }: ListeningTest): void {
  const recordingCount = recordings?.length ?? 1;
  const counts = { stimuli: scenes.length * recordingCount, pairs: pairs.length * recordingCount };
  const trials = repeats * (method === "abx" ? counts.pairs : counts.stimuli);
  for (const [what, count] of Object.entries({ ...counts, trials })) {
    const limit = TEST_LIMITS[what as keyof typeof TEST_LIMITS];
    if (count <= limit) continue;
    throw new InputError(`${place.label}: it makes ${count} ${what}, over the limit of ${limit}. Split the test.`);
  }
}

/** Reads and checks a test file. The scenes and recordings that it names are not read yet. */
export async function loadTest(path: string): Promise<ListeningTest> {
  const data = parseJson(await readInput(path), path);
  if (isPlainObject(data) && "model" in data) {
    throw new InputError(`${path}: it is a scene, not a test. Name it in a test file's "scenes".`);
  }
  const settings = TEST_FORMAT.decode(data, path);
  refuseKeysOfOtherMethod(settings, path);
  const scenes = withNames(`${path}: two scenes`, settings.scenes);
  const recordings = settings.recordings && withNames(`${path}: two recordings`, settings.recordings);
  if (settings.reference !== undefined) demandKnown(`${path}: reference`, settings.reference, namesOf(scenes));

  const test: ListeningTest = {
    ...settings,
    place: { folder: dirname(path), label: path },
    scenes,
    recordings,
    attributes: settings.method === "rating" ? attributesOf(settings, namesOf(recordings), path) : [],
    pairs: settings.method === "abx" ? abxPairsOf(settings, namesOf(scenes), path) : [],
    repeats: settings.repeats ?? DEFAULT_REPEATS[settings.method],
    warnings: checkTexts(settings, path),
  };
  checkSize(test);
  return test;
}
