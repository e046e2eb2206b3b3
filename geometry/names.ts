import { quote } from "../base/wording.ts";
/** Whether `name` fits `pattern` in any letter case. `*` stands for any run of characters and `?` for one. */
export function matchesGlob(pattern: string, name: string): boolean {
  const wanted = foldedCharacters(pattern);
  const given = foldedCharacters(name);
  // Only the latest star ever needs to take more, so there is no exponential backtracking.
  let [inPattern, inName, afterStar, starEnd] = [0, 0, -1, 0];
  while (inName < given.length) {
    if (wanted[inPattern] === "*") {
      afterStar = ++inPattern;
      starEnd = inName;
    } else if (wanted[inPattern] === "?" || wanted[inPattern] === given[inName]) {
      inPattern++;
      inName++;
    } else if (afterStar >= 0) {
      inPattern = afterStar;
      inName = ++starEnd;
    } else return false;
  }
  return wanted.slice(inPattern).every((character) => character === "*");
}

function foldedCharacters(text: string): string[] {
  return [...text.normalize("NFC").toLowerCase()];
}

/** A name from a file, made fit to print and to type into a scene. */
export function tidyName(name: string): string {
  return name
    .replace(/\p{Cc}+/gu, " ")
    .trim()
    .normalize("NFC");
}

/** The user's `ignore` patterns, which remember whether they were of any use. */
export class IgnoreList {
  private readonly unused: Set<string>;

  constructor(private readonly patterns: readonly string[]) {
    this.unused = new Set(patterns);
  }

  has(name: string): boolean {
    const matching = this.patterns.filter((pattern) => matchesGlob(pattern, tidyName(name)));
    for (const pattern of matching) this.unused.delete(pattern);
    return matching.length > 0;
  }

  get hasMatched(): boolean {
    return this.patterns.some((pattern) => !this.unused.has(pattern));
  }

  warnings(): string[] {
    return [...this.unused].map(
      (pattern) => `model.ignore has ${quote(pattern)}, which matches nothing in the model. Check its spelling.`,
    );
  }
}
