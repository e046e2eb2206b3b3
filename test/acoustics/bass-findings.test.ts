import { expect, test } from "vitest";
import { bassFindings, LOWEST_VOICE_HZ } from "../../acoustics/bass/findings.ts";
import { responseFrequenciesHz } from "../../acoustics/bass/response.ts";

const frequenciesHz = responseFrequenciesHz(177);
const bump = (centreHz, octaves, heightDb) => (hertz) =>
  Math.abs(Math.log2(hertz / centreHz)) < octaves / 2 ? heightDb : 0;
const findingsOf = (...bumps) => {
  const levelsDb = frequenciesHz.map((hertz) => bumps.reduce((total, levelAt) => total + levelAt(hertz), 3));
  const modes = [{ frequencyHz: 50.5, decaySeconds: 1.2, levelDb: 20 }];
  return bassFindings({ source: "bass", receiver: "desk", frequenciesHz, levelsDb }, modes);
};

test("a boom is named by its mode, and a hole by its middle", () => {
  const [boom, hole] = findingsOf(bump(50, 0.19, 12), bump(100, 0.19, -15));
  expect(boom.message).toContain("a boom at 51 Hz, 12 dB above the rest of the bass. That mode rings for 1.2 s.");
  expect(hole).toMatchObject({
    kind: "hole",
    frequencyHz: expect.closeTo(100, -0.5),
    deviationDb: expect.closeTo(-15),
  });
});

test("in a room for speech, what lies below the voice is passed over", () => {
  const levelsDb = frequenciesHz.map((hertz) => bump(40, 0.19, -25)(hertz) + bump(120, 0.19, -12)(hertz));
  const holeFrom = (fromHz) => bassFindings({ source: "a", receiver: "b", frequenciesHz, levelsDb }, [], fromHz)[0];
  expect(holeFrom(undefined).frequencyHz).toBeCloseTo(40, -0.5);
  expect(holeFrom(LOWEST_VOICE_HZ).frequencyHz).toBeCloseTo(120, -0.5);
  expect(holeFrom(200)).toBeUndefined();
});

test("a notch between two notes, a mild rise and a peak below all music are no findings", () => {
  expect(findingsOf(bump(100, 0.04, -40), bump(50, 0.3, 6), bump(22, 0.2, 20))).toEqual([]);
});
