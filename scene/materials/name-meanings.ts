import type { Model } from "../../geometry/read-model.ts";
import { type Meaning, SURFACE_WORDS } from "./surface-words.ts";

const UNSPACED_SCRIPT = /[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}\p{Script=Hangul}]/u;

/** What Revit and its translations call a glazed wall and its parts. None of them is a curtain. */
const CURTAIN_WALLING =
  /curtain (wall|panel|system|grid|mullion)s?|(mur|panneau)x?s? rideaux?|(muro|panel|parede)e?s? (de )?cortina|vorhang ?fassade/g;

/** Lower-case words between single spaces, without accents: "IfcWall_Süd2" becomes "ifc wall sud 2". */
export function plainWords(name: string): string {
  const spaced = name
    .normalize("NFKC")
    .replace(/(\p{Ll})(?=\p{Lu})|(\p{L})(?=\d)|(\d)(?=\p{L})/gu, "$& ")
    .toLowerCase();
  const unaccented = spaced.normalize("NFD").replace(/(?<=\p{Script=Latin})\p{M}+/gu, "");
  const words = (unaccented.normalize("NFC").match(/[\p{L}\p{N}]+/gu) ?? []).join(" ");
  return words.replace(CURTAIN_WALLING, "curtainwall").replace("plaster board", "plasterboard");
}

function wordPattern(word: string): string {
  if (UNSPACED_SCRIPT.test(word)) return word;
  const letter = "[\\p{Script=Latin}\\p{Script=Cyrillic}]";
  const start = word.startsWith("*") ? "" : `(?<!${letter})`;
  const end = word.endsWith("*") ? "" : `s?(?!${letter})`;
  return start + word.replaceAll("*", "").replaceAll("?", "\\S") + end;
}

let patterns: Map<string, RegExp> | undefined;

export function mentions(words: string, meaning: Meaning): boolean {
  patterns ??= new Map(
    Object.entries(SURFACE_WORDS).map(([key, list]) => [
      key,
      new RegExp(list.split(" ").map(wordPattern).join("|"), "u"),
    ]),
  );
  return patterns.get(meaning)?.test(words) ?? false;
}

export function nameMentions(name: string, ...meanings: Meaning[]): boolean {
  const words = plainWords(name);
  return meanings.some((meaning) => mentions(words, meaning));
}

/** Whether a surface's name has any of the meanings. */
export type NameTest = (surface: number, ...meanings: Meaning[]) => boolean;

type NamedModel = Pick<Model, "room" | "finishNames">;

/** The words that tell what a surface is made of: its name, unless the file says better. */
export function finishName({ room, finishNames }: NamedModel, surface: number): string {
  return finishNames?.get(room.surfaceNames[surface]) ?? room.surfaceNames[surface];
}

export function surfaceNameTest(model: NamedModel): NameTest {
  const answers = new Map<string, boolean>();
  return (surface, ...meanings) => {
    const question = `${surface} ${meanings}`;
    const answer = answers.get(question) ?? nameMentions(finishName(model, surface), ...meanings);
    answers.set(question, answer);
    return answer;
  };
}
