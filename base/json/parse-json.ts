import { decodeSavedText } from "../decode-saved-text.ts";
import { InputError } from "../input-error.ts";
import { quote } from "../wording.ts";

const MAX_DEPTH = 100;
const SPACE = /[ \t\n]*/y;
const LITERAL = /(true|false|null|-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?)(?![\w.])/y;
const ESCAPE = /\\(["\\/bfnrt]|u[\da-fA-F]{4})/y;

/** Slips that people make in JSON, each known by how the text goes on from the fault. */
const ADVICE: readonly [pattern: RegExp, advice: string][] = [
  [/^(\/[/*]|#)/, "JSON has no comments: delete this one."],
  [/^['‘’“”„]/, 'Use straight double quotes (").'],
  [/^(True|False|None|TRUE|FALSE|NULL)\b/, "Write true, false and null in lower case."],
  [/^[+\-.\d]/, "Write numbers as in 0.5, -2 or 1e3: with a decimal point, not a comma, and without a unit."],
  [/^[\p{L}_*]/u, "Put double quotes round keys and text."],
  [/^\s/, "Replace this special space with a plain one."],
];

/** Reads JSON in any common encoding. A fault, or a key given twice, is reported with its line and column. */
export function parseJson(bytes: Uint8Array, fileName: string): unknown {
  const text = decodeSavedText(bytes, fileName, "JSON");
  new JsonChecker(text, fileName).checkDocument();
  return JSON.parse(text);
}

/** `JSON.parse` often gives no position, and keeps the last of two equal keys in silence, so this goes first. */
class JsonChecker {
  readonly #text: string;
  readonly #fileName: string;
  #position = 0;

  constructor(text: string, fileName: string) {
    this.#text = text;
    this.#fileName = fileName;
  }

  checkDocument(): void {
    this.#value(0);
    if (this.#peek() !== undefined) this.#expected("the end of the file", "Check that the brackets pair up.");
  }

  #value(depth: number): void {
    if (depth > MAX_DEPTH) this.#fail(`it is nested past the limit of ${MAX_DEPTH} levels. Check the brackets.`);
    const first = this.#peek();
    if (first === "{") this.#object(depth);
    else if (first === "[") this.#list("]", () => this.#value(depth + 1));
    else if (first === '"') this.#string();
    else if (!this.#skip(LITERAL)) this.#expected("a value", "Put one here.");
  }

  #object(depth: number): void {
    const keys = new Set<string>();
    this.#list("}", () => {
      if (this.#peek() !== '"') this.#expected("a key", "Put one here, in double quotes.");
      const start = this.#position;
      this.#string();
      const key: string = JSON.parse(this.#text.slice(start, this.#position));
      if (keys.has(key)) this.#fail(`the key ${quote(key)} is given twice. Delete one of the two.`, start);
      keys.add(key);
      if (!this.#take(":")) this.#expected('":"', "Put a colon after the key.");
      this.#value(depth + 1);
    });
  }

  #list(closer: string, checkItem: () => void): void {
    this.#position++;
    if (this.#take(closer)) return;
    for (checkItem(); this.#take(","); checkItem()) {
      if (this.#peek() !== closer) continue;
      this.#fail(`JSON allows no comma before "${closer}". Delete it.`, this.#text.lastIndexOf(",", this.#position));
    }
    if (!this.#take(closer)) this.#expected(`"," or "${closer}"`, "A comma or a bracket is missing before this.");
  }

  #string(): void {
    const start = this.#position++;
    while (this.#text[this.#position] !== '"') {
      const character = this.#text[this.#position];
      if (character === undefined) this.#expected("a closing quote", "");
      if (character === "\n") this.#fail("this text has no closing quote on its line. Add one.", start);
      if (character < " ") this.#fail("text may not hold a tab or other control character. Delete it.");
      if (character !== "\\") this.#position++;
      else if (!this.#skip(ESCAPE)) this.#fail("a backslash stands alone. In a path, write / or \\\\ for it.");
    }
    this.#position++;
  }

  #skip(pattern: RegExp): boolean {
    pattern.lastIndex = this.#position;
    const matches = pattern.test(this.#text);
    if (matches) this.#position = pattern.lastIndex;
    return matches;
  }

  #peek(): string | undefined {
    this.#skip(SPACE);
    return this.#text[this.#position];
  }

  #take(character: string): boolean {
    const matches = this.#peek() === character;
    if (matches) this.#position++;
    return matches;
  }

  #expected(what: string, generalAdvice: string): never {
    const [rest] = this.#text.slice(this.#position, this.#position + 20).split("\n");
    if (rest === "")
      this.#fail(`the JSON ends where ${what} should follow. It is cut off, or lacks a closing bracket.`);
    const advice = ADVICE.find(([pattern]) => pattern.test(rest))?.[1] ?? generalAdvice;
    this.#fail(`this is not valid JSON: ${what} should stand at ${quote(rest)}. ${advice}`);
  }

  #fail(cause: string, position: number = this.#position): never {
    const lines = this.#text.slice(0, position).split("\n");
    const column = lines[lines.length - 1].length + 1;
    throw new InputError(`${this.#fileName}, line ${lines.length}, column ${column}: ${cause}`);
  }
}
