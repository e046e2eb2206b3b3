import { expect, test } from "vitest";
import { sampleSoundFor } from "../../scene/sample-sounds.ts";

test.each([
  ["classroom", "speech"],
  ["speech", "speech"],
  ["opera", "music"],
  ["orchestra", "music"],
  [undefined, "music"],
] as const)("the use %s is heard with %s", (use, sound) => {
  expect(sampleSoundFor(use)).toBe(sound);
});
