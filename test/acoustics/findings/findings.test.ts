import { describe, expect, test } from "vitest";
import { BAND_COUNT } from "../../../acoustics/bands.ts";
import { DIRECTION_CELL_COUNT } from "../../../acoustics/direction-cells.ts";
import { CRITERION_STEP_SECONDS, echoCriterion } from "../../../acoustics/findings/echo-criterion.ts";
import { echoFindings, rangeFindings } from "../../../acoustics/findings/findings.ts";
import { sum } from "../../../base/statistics.ts";
import { arrival, exponential, fieldOf, histogramOf, NO_HISTOGRAM } from "../synthetic.ts";

describe("echoes", () => {
  const pair = { source: "voice", receiver: "row-a" };
  const reverberation = histogramOf((from, to) => 0.2 * exponential(0.5)(from, to), 1);

  test.each([
    ["speech", 2 / 3],
    ["music", 1],
  ] as const)(
    "for %s, the criterion's area is the shift of the centre time that a reflection makes",
    (programme, exponent) => {
      const weight = 0.3 ** exponent;
      const criterion = echoCriterion(fieldOf(NO_HISTOGRAM, [arrival(0, 1), arrival(0.1, 0.09, ["wall"])]), programme);
      const area = CRITERION_STEP_SECONDS * sum([...criterion.subarray(0.05 / CRITERION_STEP_SECONDS)]);
      expect(area).toBeCloseTo((0.1 * weight) / (1 + weight), 6);
    },
  );

  test("the envelope gives the criterion that filtered pressure gives", () => {
    // The same response as noise and pulses through scipy's sixth-order Butterworth octave: 1.02 ± 0.03 over 30 seeds.
    const field = fieldOf(reverberation, [arrival(0, 1), arrival(0.15, 0.25, ["wall"])]);
    expect(Math.max(...echoCriterion(field, "speech"))).toBeCloseTo(1.02, 1);
  });

  test("a late reflection is blamed on the surface that its paths share", () => {
    const echo = [arrival(0.15, 0.2, ["floor", "rear"]), arrival(0.152, 0.15, ["rear"])];
    const [finding, ...others] = echoFindings(fieldOf(reverberation, [arrival(0, 1), ...echo]), pair);
    expect(others).toEqual([]);
    expect(finding).toMatchObject({ surfaces: ["rear", "floor"], delaySeconds: expect.closeTo(0.15, 6) });
    expect(finding.message).toMatch(/^At "row-a", "voice" has an echo after 150 ms .* from "rear", by way of "floor"/);
  });

  test.each([
    ["a weak reflection", fieldOf(reverberation, [arrival(0, 1), arrival(0.15, 0.003, ["rear"])])],
    ["an early one", fieldOf(NO_HISTOGRAM, [arrival(0, 1), arrival(0.03, 0.9, ["side"])])],
    ["long, smooth reverberation", fieldOf(histogramOf(exponential(8), 3), [arrival(0, 0.01)])],
    ["silence", fieldOf(NO_HISTOGRAM)],
  ])("%s is no echo", (_, field) => {
    expect(echoFindings(field, pair)).toEqual([]);
  });

  test("an echo in the scattered sound is named by the direction that it comes from", () => {
    const field = fieldOf(
      histogramOf((from) => (from > 0.12 && from < 0.125 ? 0.1 : 0), 0.2),
      [arrival(0, 1)],
    );
    field.directions = {
      frameEdgeBins: Uint32Array.of(0, 100, 200),
      energy: new Float32Array(2 * DIRECTION_CELL_COUNT * BAND_COUNT),
    };
    const backwardsCell = 16 + 5;
    field.directions.energy[(DIRECTION_CELL_COUNT + backwardsCell) * BAND_COUNT + 4] = 0.4;
    const [finding] = echoFindings(field, { ...pair, surfaceTowards: ([x]) => (x < -0.9 ? "rear" : "other") });
    expect(finding.surfaces).toEqual(["rear"]);
  });
});

describe("ranges", () => {
  const pairs = (name: string, ...values: (number | null)[]) =>
    values.map((value, index) => ({ source: "stage", receiver: `seat-${index}`, singleNumbers: { [name]: value } }));

  test("a mean outside the range is told with the range and a way out", () => {
    expect(rangeFindings("orchestra", pairs("T30", 2.5, 2.7)).map(({ message }) => message)).toEqual([
      "Reverberation time (T30) is 2.60 s on average, above the 1.8 to 2.2 s recommended for an orchestra. " +
        "Sounds will run together. Add absorption, or lessen the volume.",
    ]);
    expect(rangeFindings("speech", pairs("STI", 0.4))[0].message).toMatch(/is 0.40, below the 0.6 or more recommended/);
  });

  test("where the mean is within, only a seat that is noticeably outside is named", () => {
    expect(rangeFindings("orchestra", pairs("C80", 0, 0, 2.5))).toEqual([]);
    expect(rangeFindings("orchestra", pairs("C80", 0, 0, -4))).toMatchObject([{ receiver: "seat-2", value: -4 }]);
  });

  test("unknown values are not judged", () => {
    expect(rangeFindings("organ", pairs("T30", null))).toEqual([]);
  });
});
