import { describe, expect, test } from "vitest";
import { decibels, mapBands } from "../../../acoustics/bands.ts";
import { errorInJnd, estimateParameters, estimateSpeechTransmission } from "../../../acoustics/parameters/estimate.ts";
import { singleNumber } from "../../../acoustics/parameters/iso-3382.ts";
import {
  formatParameter,
  mapParameters,
  PARAMETER_NAMES,
  toParameterTable,
  toReasonTable,
} from "../../../acoustics/parameters/names.ts";
import type { SoundField } from "../../../acoustics/sound-field.ts";
import { seededRandom } from "../../../base/random.ts";
import { mean, rootMeanSquare } from "../../../base/statistics.ts";
import { arrival, decayRate, exponential, fieldOf, histogramOf, NO_HISTOGRAM } from "../synthetic.ts";

function at1000Hz(field: SoundField) {
  const { values, reasons } = estimateParameters(field, []);
  return mapParameters((name) => values[name][4] ?? reasons[name][4]) as Record<string, number>;
}

describe("closed forms", () => {
  test.each([
    [0.3, 0.001],
    [2, 0.001],
    [2, 0.005],
    [12, 0.005],
  ])("an exponential decay of %d s in bins of %d s", (seconds, binSeconds) => {
    const found = at1000Hz(fieldOf(histogramOf(exponential(seconds), 1.5 * seconds, binSeconds)));
    const rate = decayRate(seconds);
    for (const name of ["EDT", "T20", "T30"]) expect(found[name] / seconds).toBeCloseTo(1, 3);
    expect(found.C50).toBeCloseTo(decibels(Math.exp(0.05 * rate) - 1), 4);
    expect(found.C80).toBeCloseTo(decibels(Math.exp(0.08 * rate) - 1), 4);
    expect(found.D50).toBeCloseTo(1 - Math.exp(-0.05 * rate), 5);
    expect((found.Ts / 1000) * rate).toBeCloseTo(1, 3);
    expect(found.G).toBeCloseTo(20, 4);
    const share = exponential(seconds)(0.005, 0.08) / exponential(seconds)(0, 0.08);
    expect(found.LF).toBeCloseTo(share / 3, 5);
    expect(found.LFC).toBeCloseTo(share / 2, 5);
    expect(found.LJ).toBeCloseTo(decibels((100 * Math.exp(-0.08 * rate)) / 3), 4);
  });

  test("exact arrivals keep their times, whatever the bins", () => {
    const arrivals = [
      arrival(0, 0.01),
      arrival(0.0499, 0.004, ["side"], [0.5, Math.sqrt(0.75), 0]),
      arrival(0.0501, 0.002, ["ceiling"], [0, 0, 1]),
      arrival(0.0801, 0.001, ["side"], [0, -1, 0]),
    ];
    const found = at1000Hz(
      fieldOf(
        histogramOf(() => 0, 1, 0.005),
        arrivals,
      ),
    );
    expect(found.C50).toBeCloseTo(decibels(14 / 3), 9);
    expect(found.C80).toBeCloseTo(decibels(16), 9);
    expect(found.Ts).toBeCloseTo((4 * 49.9 + 2 * 50.1 + 80.1) / 17, 9);
    expect(found.LF).toBeCloseTo((4 * 0.75) / 16, 9);
    expect(found.LFC).toBeCloseTo((4 * Math.sqrt(0.75)) / 16, 9);
    expect(found.LJ).toBeCloseTo(-10, 9);
  });

  test("a double slope gives the fit that a plain regression over every millisecond gives", () => {
    const between = (from: number, to: number) => exponential(0.8)(from, to) + 0.02 * exponential(3)(from, to);
    const points = Array.from({ length: 4000 }, (_, ms) => [ms / 1000, decibels(between(ms / 1000, 99) / 1.02)]).filter(
      ([, db]) => db <= -5 && db >= -35,
    );
    const middle = mean(points.map(([time]) => time));
    const slope = mean(points.map(([t, db]) => (t - middle) * db)) / mean(points.map(([t]) => (t - middle) ** 2));
    expect(at1000Hz(fieldOf(histogramOf(between, 5))).T30 / (-60 / slope)).toBeCloseTo(1, 2);
  });

  test("round a corner, time runs from the first sound", () => {
    const late = (from: number, to: number) => (from < 0.0399 ? 0 : exponential(1)(from - 0.04, to - 0.04));
    const [blocked, clear] = [late, exponential(1)].map((between) => at1000Hz(fieldOf(histogramOf(between, 2))));
    for (const name of PARAMETER_NAMES) expect(blocked[name]).toBeCloseTo(clear[name], 3);
  });

  test("G refers to a pointing source's mean energy", () => {
    const field = { ...fieldOf(NO_HISTOGRAM, [arrival(0, 0.01)]), sourceMeanEnergy: mapBands(() => 1 / 3) };
    expect(at1000Hz(field).G).toBeCloseTo(decibels(3), 9);
  });

  test("single numbers average the standard's bands, and LJ as energy", () => {
    const bands = [99, 0, 0, 10, 20, 99, 99, 99];
    expect(singleNumber("C80", bands)).toBe(15);
    expect(singleNumber("LF", bands)).toBe(7.5);
    expect(singleNumber("LJ", bands)).toBeCloseTo(decibels(28), 9);
    expect(singleNumber("T30", [1, 1, 1, null, 1, 1, 1, 1])).toBeNull();
  });
});

describe("what cannot be known", () => {
  test("silence", () => {
    expect(new Set(Object.values(at1000Hz(fieldOf(NO_HISTOGRAM))))).toEqual(new Set(["no sound arrives"]));
  });

  test.each([
    ["an anechoic room", [arrival(0, 0.01)]],
    ["an open field", [arrival(0, 0.01), arrival(0.003, 0.004, ["ground"])]],
  ])("%s has no decay and no clarity", (_, arrivals) => {
    const found = at1000Hz(
      fieldOf(
        histogramOf(() => 0, 0.5),
        arrivals,
      ),
    );
    for (const name of ["EDT", "T20", "T30"]) expect(found[name]).toMatch(/no decay/);
    expect(found).toMatchObject({ C80: "no sound arrives after 80 ms", D50: 1, LF: 0 });
  });

  test("a lossless room has only its early lateral fractions", () => {
    const { LF, LFC, ...rest } = at1000Hz(
      fieldOf(
        histogramOf(() => 0.001, 3),
        [],
        true,
      ),
    );
    expect([LF, LFC]).toEqual([expect.closeTo(75 / 80 / 3, 5), expect.closeTo(75 / 80 / 2, 5)]);
    for (const reason of Object.values(rest)) expect(reason).toMatch(/decays by only 0 dB/);
  });

  test("a field cut 32 dB down has its tail made good, and T20 but no T30", () => {
    const found = at1000Hz(fieldOf(histogramOf(exponential(3), 1.62), [], true));
    expect(found.T20).toBeCloseTo(3, 2);
    expect((found.Ts / 1000) * decayRate(3)).toBeCloseTo(1, 3);
    expect(found.T30).toMatch(/only 32 dB .* 40 dB is needed/);
  });
});

describe("standard errors", () => {
  function noisyEstimate(seed: number, noise: number) {
    const random = seededRandom(seed);
    const batches = Array.from({ length: 16 }, () =>
      histogramOf((from, to) => exponential(0.6)(from, to) * (1 + noise * (2 * random() - 1)), 0.7, 0.005),
    );
    const whole = histogramOf(
      (from) => mean(batches.map(({ energy }) => energy[8 * Math.round(from / 0.005)])),
      0.7,
      0.005,
    );
    return estimateParameters(fieldOf(whole, [arrival(0, 0.2)]), batches);
  }

  test("match the spread over seeds", () => {
    const estimates = Array.from({ length: 60 }, (_, seed) => noisyEstimate(seed, 1));
    const ratio = (values: number[], errors: number[]) =>
      rootMeanSquare(values.map((value) => value - mean(values))) / rootMeanSquare(errors);
    const ratios = PARAMETER_NAMES.map((name) =>
      ratio(
        estimates.map(({ values }) => values[name][4] as number),
        estimates.map(({ standardErrors }) => standardErrors[name][4] as number),
      ),
    );
    const speech = estimates.map((estimate) => estimateSpeechTransmission(estimate));
    ratios.push(
      ratio(
        speech.map(({ value }) => value as number),
        speech.map(({ standardError }) => standardError as number),
      ),
    );
    // A spread over 60 seeds is itself uncertain by 9 %.
    for (const found of ratios) expect(Math.abs(found - 1)).toBeLessThan(0.3);
  });

  test("the stopping figure follows the noise, and no single value holds it up", () => {
    const estimate = noisyEstimate(1, 0.2);
    const figure = errorInJnd(estimate);
    expect(errorInJnd(noisyEstimate(1, 0.1)) / figure).toBeCloseTo(0.5, 1);
    estimate.standardErrors.EDT.fill(100);
    estimate.standardErrors.C80[2] = 100;
    expect(errorInJnd(estimate)).toBeLessThan(3 * figure);
  });

  test("are 0 for an exact field, and null without batches", () => {
    const field = fieldOf(NO_HISTOGRAM, [arrival(0, 0.01)]);
    const exact = estimateParameters(field, [NO_HISTOGRAM, NO_HISTOGRAM]);
    expect([exact.standardErrors.G[0], exact.standardErrors.T30[0], errorInJnd(exact)]).toEqual([0, null, 0]);
    expect(estimateParameters(field, []).standardErrors.G[0]).toBeNull();
  });
});

describe("STI", () => {
  const sti = (field: SoundField, conditions?) => estimateSpeechTransmission(estimateParameters(field, []), conditions);
  const atOneMetre = fieldOf(NO_HISTOGRAM, [arrival(0, 1)]);

  // From m(F) = 1 / √(1 + (2πFT/13.8)²).
  test.each([
    [0.5, 0.736],
    [1, 0.588],
    [2, 0.437],
  ])("an exponential decay of %d s gives %d", (seconds, expected) => {
    const { value } = sti(fieldOf(histogramOf(exponential(seconds), 2 * seconds)));
    expect(Math.abs((value as number) - expected)).toBeLessThan(0.001);
  });

  test("noise as loud as the speech in every band gives a half", () => {
    const noiseLevelsDb = [0, 57.5, 60.5, 60, 54, 48, 42, 36];
    expect(sti(atOneMetre, { speechLevelDb: 60, noiseLevelsDb }).value).toBeCloseTo(0.5, 2);
  });

  test("speech that is too faint to hear, or loud enough to mask itself, loses", () => {
    const [faint, normal, loud] = [10, 65, 120].map((speechLevelDb) => sti(atOneMetre, { speechLevelDb }).value);
    expect(faint).toBeLessThan(0.5);
    expect(normal).toBeCloseTo(1, 9);
    expect(loud).toBeLessThan(0.8);
  });

  test("is null with a reason where no sound arrives", () => {
    expect(sti(fieldOf(NO_HISTOGRAM))).toMatchObject({ value: null, reason: "at 125 Hz, no sound arrives" });
  });
});

test("values keep their bands through the stored shape, and only gaps have reasons", () => {
  const { values, reasons } = estimateParameters(fieldOf(NO_HISTOGRAM, [arrival(0, 1)]), []);
  values.G = mapBands((band) => band);
  expect(toParameterTable(values).G["125"]).toBe(1);
  expect(Object.values(toParameterTable(values)).map(Object.values)).toEqual(Object.values(values));
  expect(Object.keys(toReasonTable(reasons))).toEqual(["EDT", "T20", "T30", "C50", "C80", "LJ"]);
  expect(formatParameter("C80", -0.04)).toBe("0.0");
});
