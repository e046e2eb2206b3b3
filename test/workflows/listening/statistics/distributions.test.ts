import { describe, expect, it } from "vitest";
import { studentisedRangeTail } from "../../../../workflows/listening/statistics/distributions/studentised-range.ts";
import {
  binomialInterval,
  binomialTail,
  criticalT,
  fTail,
} from "../../../../workflows/listening/statistics/distributions/tails.ts";

// The listed values are those of SciPy 1.10.1: scipy.stats.f, t, studentized_range and binomtest.

describe("distributions", () => {
  it.each([
    [0.01, 1, 1, 0.9365489651388929],
    [2.6, 5, 25, 0.050200593858103625],
    [80, 5, 25, 1.467389542475708e-14],
    [1.1, 199, 5000, 0.16419916739459342],
    [3, 2.37, 11.85, 0.0820510450462618],
    [0, 5, 25, 1],
  ])("F = %d on %d and %d degrees of freedom", (F, effectDf, errorDf, p) => {
    expect(fTail(F, effectDf, errorDf) / p).toBeCloseTo(1, 9);
  });

  it.each([
    [1, 12.706204736432102],
    [5, 2.57058183661474],
    [1000, 1.9623390808264078],
  ])("the critical t on %d degrees of freedom", (df, t) => {
    expect(criticalT(0.05, df)).toBeCloseTo(t, 7);
  });

  it.each([
    [0.5, 2, 1, 0.7836531040612145],
    [30, 3, 1, 0.044970036755706655],
    [3.5, 3, 2, 0.2294715206939828],
    [4.358, 6, 25, 0.050023285344528934],
    [1, 6, 25, 0.9793255314571426],
    [8, 6, 25, 9.185998947291996e-5],
    [5, 20, 100, 0.0676065263231741],
    [6.5, 200, 400, 0.059341833586826875],
    [4, 10, 20000, 0.1269258147145167],
  ])("a studentised range of %d among %d means on %d degrees of freedom", (q, count, df, p) => {
    expect(studentisedRangeTail(count, df)(q) / p).toBeCloseTo(1, 7);
  });

  it("gives the range of two means the tail of √2·t, however small that is", () => {
    for (const df of [1, 4, 30, 500]) {
      const tail = studentisedRangeTail(2, df);
      for (const t of [1e-6, 0.3, 2, 9]) expect(tail(Math.SQRT2 * t) / fTail(t * t, 1, df)).toBeCloseTo(1, 8);
    }
  });

  it("gives the binomial tail that counting gives", () => {
    let ways = [1];
    for (let trials = 1; trials <= 40; trials++) {
      ways = [...ways, 0].map((count, successes) => count + (ways[successes - 1] ?? 0));
      for (const successes of ways.keys()) {
        const counted = ways.slice(successes).reduce((a, b) => a + b) / 2 ** trials;
        expect(binomialTail(successes, trials, 0.5) / counted).toBeCloseTo(1, 10);
      }
    }
  });

  it.each([
    [0, 10, 0, 0.30849710781876294],
    [12, 16, 0.4762291801038724, 0.9273379617471178],
    [16, 16, 0.7940927857921769, 1],
    [530, 1000, 0.49851631792434187, 0.5613065880589609],
  ])("the exact interval for %d of %d", (successes, trials, low, high) => {
    expect(binomialInterval(successes, trials, 0.05)).toEqual([expect.closeTo(low, 9), expect.closeTo(high, 9)]);
  });
});
