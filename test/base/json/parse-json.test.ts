import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError } from "../../../base/input-error.ts";
import { parseJson } from "../../../base/json/parse-json.ts";

const parse = (text: string) => parseJson(Buffer.from(text), "s.json");
const SCENE = '{\r\n  "name": "Salle é\\u00e9\\n",\r\n  "at": [1, -2.5e0, 0.25],\r\n  "open": true, "x": {}\r\n}';

test.each([
  ["byte-order mark", Buffer.from(`\uFEFF${SCENE}`)],
  ["UTF-16", Buffer.from(`\uFEFF${SCENE}`, "utf16le")],
  ["Windows-1252", Buffer.from(SCENE, "latin1")],
])("reads JSON saved with %s", (_, bytes) => expect(parseJson(bytes, "s.json")).toEqual(JSON.parse(SCENE)));

test.each<[string, RegExp]>([
  ['{\n  "a": 1,\n}', /s.json, line 2, column 9: JSON allows no comma before "}"/],
  ['{\n  "a": 1\n  "b": 2\n}', /line 3, column 3: .*A comma or a bracket is missing/],
  ['{"a": 1, // why\n}', /line 1, column 10: .*no comments/],
  ["{“a”: 1}", /straight double quotes/],
  ["{a: 1}", /double quotes round keys/],
  ['{"a": 0,5}', /decimal point, not a comma/],
  ['{"a": .5}', /Write numbers as in 0.5/],
  ['{"a": True}', /lower case/],
  ['{"a": "C:\\models\\hall.dxf"}', /column 10: a backslash stands alone/],
  ['{"a": 1, "\\u0061": 2}', /column 10: the key "a" is given twice/],
  ['{"a": [1, 2', /cut off/],
  ["{}}", /brackets pair up/],
  ["[".repeat(1000), /limit of 100 levels/],
  [" \n", /it is empty/],
])("explains the fault in %j", (text, message) => expect(() => parse(text)).toThrow(message));

test("agrees with JSON.parse on what is JSON", () => {
  const edit = fc.tuple(fc.nat(SCENE.length), fc.nat(3), fc.constantFrom("", ...'{}[],:"\\-+.e01 \tu'));
  const property = fc.property(edit, ([at, cut, insert]) => {
    const text = SCENE.slice(0, at) + insert + SCENE.slice(at + cut);
    let expected: unknown;
    try {
      expected = JSON.parse(text);
    } catch {
      return void expect(() => parse(text)).toThrow(InputError);
    }
    expect(parse(text)).toEqual(expected);
  });
  fc.assert(property, { seed: 1, numRuns: 1500 });
});
