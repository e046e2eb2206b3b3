import { expect, it } from "vitest";
import { packagePath } from "../../../pipeline/files/package-path.ts";
import { planScene } from "../../../workflows/listening/stimuli/plan.ts";
import { loadTest } from "../../../workflows/listening/test-file/load-test.ts";
import { pointsOf } from "../../../workflows/listening/test-file/scale.ts";
import { ENGLISH, textsFor } from "../../../workflows/listening/test-file/texts.ts";
import { writeSmallTest } from "./small-test.ts";

const abx = { method: "abx", attributes: undefined };

it.each([
  [{ version: 2 }, /version 2.*Update auralize/],
  [{ model: "hall.dxf" }, /a scene, not a test/],
  [{ atributes: [] }, /unknown key "atributes". Did you mean "attributes"/],
  [{ attributes: undefined }, /attributes is missing/],
  [{ attributes: ["clarity", "Clarity"] }, /two attributes are named/],
  [{ scenes: ["a/hall.json", "b\\hall.json"] }, /two scenes are named "hall"/],
  [{ scenes: [{ name: "hall" }] }, /scenes\[0\].file is missing/],
  [{ scale: { min: 1, max: 1 } }, /scale runs from 1 to 1/],
  [{ scale: { min: 0, max: 1, step: 0.3 } }, /cannot go from 0 to 1 in steps of 0.3/],
  [{ scale: { min: 0, max: 1e6 } }, /limit of 1001 points/],
  [{ scale: { min: 1, max: 5, labels: { 0: "bad" } } }, /label for "0"/],
  [{ reference: "lve" }, /reference names "lve".*Did you mean "live"/],
  [{ texts: { nxt: "On" } }, /texts names "nxt".*Did you mean "next"/],
  [{ recordings: ["a.wav", "b.wav"], attributes: [{ name: "x", recordings: ["a"] }] }, /asked of the recording "b"/],
  [{ repeats: 200 }, /600 trials, over the limit of 500/],
  [{ method: "abx" }, /no use for attributes/],
  [{ ...abx, pairs: [["dry", "dry"]] }, /names "dry" twice/],
  [{ ...abx, scenes: ["dry.json"] }, /two scenes or more/],
])("refuses %j", async (settings, message) => {
  await expect(loadTest(writeSmallTest(settings))).rejects.toMatchObject({
    name: "InputError",
    message: expect.stringMatching(message),
  });
});

it("has round points on a scale of fractions, and labels however their value is spelt", async () => {
  const { attributes } = await loadTest(
    writeSmallTest({ scale: { min: -0.3, max: 0.3, step: 0.1, labels: { "+0.30": "most" } } }),
  );
  expect(pointsOf(attributes[0].scale)).toEqual([-0.3, -0.2, -0.1, 0, 0.1, 0.2, 0.3]);
  expect(attributes[0].scale.labels).toEqual({ 0.3: "most" });
});

it("warns of texts that stay in English", async () => {
  const { warnings } = await loadTest(writeSmallTest({ language: "de", texts: { code: "Ihr Code" } }));
  expect(warnings).toEqual([expect.stringMatching(/stay in English: codeHelp,/)]);
});

it("fills in the same words in Japanese as in English", () => {
  const blanks = (text: string) => (text.match(/\{\w+\}/g) ?? []).sort();
  for (const [key, text] of Object.entries(ENGLISH)) expect(blanks(textsFor("ja-JP", {})[key])).toEqual(blanks(text));
});

it("ships the study: the same six rooms and five attributes in both languages", async () => {
  const [english, japanese] = await Promise.all(
    ["study.json", "study-ja.json"].map((name) => loadTest(packagePath("rooms", name))),
  );
  const design = ({ scenes, attributes, recordings, seconds, seed }: typeof english) => ({
    scenes: scenes.map(({ file }) => file),
    attributes: attributes.map(({ name, scale }) => [name, scale]),
    rest: [recordings, seconds, seed],
  });
  expect(design(japanese)).toEqual(design(english));
  expect(english.attributes.map(({ scale }) => pointsOf(scale))).toEqual(Array(5).fill([-2, -1, 0, 1, 2]));
  const planned = await Promise.all(english.scenes.map((scene) => planScene(english, scene, expect.unreachable)));
  expect(planned.map(({ stimuli }) => stimuli[0].parts[0].dry.frameCount)).toEqual(Array(6).fill(20 * 48_000));
});
