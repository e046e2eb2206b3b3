import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { analyseAbx, analyseRatings } from "../../../../workflows/listening/statistics/analyse.ts";
import reference from "./scipy-reference.json";

/** A row a listener and a word a stimulus, with `/` between repeats and `-` for a blank. */
function analyse(...rows: string[]) {
  const ratings = rows.flatMap((row, listener) =>
    row.split(" ").flatMap((cell, stimulus) =>
      cell.split("/").map((text) => ({
        listener: `L${listener}`,
        stimulus: `S${stimulus}`,
        attribute: "clarity",
        rating: text === "-" ? null : Number(text),
      })),
    ),
  );
  return analyseRatings(ratings).clarity;
}

const near = (values: object) =>
  Object.fromEntries(Object.entries(values).map(([key, value]) => [key, expect.closeTo(value, 6)]));

describe(`against ${reference.source}`, () => {
  it.each(reference.cases)("$name", (expected) => {
    const found = analyse(...expected.rows);
    expect(found.stimulus).toMatchObject(near(expected.stimulus));
    expect(found.listener).toMatchObject(near(expected.listener));
    expect(found.pairs.map(({ difference, p, interval }) => [difference, p, interval?.[1]])).toEqual(
      expected.pairs.map((pair) => Object.values(near(pair))),
    );
    expect(found.means[0].interval).toEqual(Object.values(near(expected.firstInterval)));
    expect(found.greenhouseGeisser).toEqual(expected.greenhouseGeisser ? near(expected.greenhouseGeisser) : null);
    expect(found.interaction).toEqual(
      expected.interaction ? expect.objectContaining(near(expected.interaction)) : null,
    );
  });
});

describe("ratings", () => {
  it.each([
    [["1 1 1", "1 1 1"], /constant/],
    [["0 0", "0 0"], /constant/],
    [["0.1/0.1/0.1 0.1", "0.1 0.1/0.1/0.1"], /constant/],
    [["1 2 0"], /only one listener/],
    [["1", "2"], /only one stimulus/],
    [["0.1 0.2 0.4", "1.1 1.2 1.4"], /residual variance is zero/],
    [["1 1", "2 2"], /residual variance is zero/],
    [["1 -", "2 -", "- 0", "- 1"], /share no listener/],
    [["1 2", "0 -"], /none is left/],
    [["- -", "- -"], /Nobody rated/],
  ])("explains why %j cannot be tested", (rows, explanation) => {
    const { stimulus, listener, pairs, notes } = analyse(...rows);
    expect(
      [stimulus.F, stimulus.p, listener.F, listener.p, ...pairs.map(({ p }) => p)].filter((x) => x !== null),
    ).toEqual([]);
    expect(notes[0]).toMatch(explanation);
  });

  it("still gives a single listener's differences", () => {
    expect(analyse("2 -1").pairs).toEqual([
      { a: "S0", b: "S1", difference: expect.closeTo(3), p: null, interval: null },
    ]);
  });

  it("gives equal means a difference of 0 and a p of 1", () => {
    expect(analyse("1 0 2", "0 1 -1", "2 2 0").pairs[0]).toMatchObject({ difference: 0, p: 1 });
  });

  it("names what is missing, and does not take a strict listener's absence for a better room", () => {
    const { missing, notes, means, pairs } = analyse("2 2", "1 2", "2 1", "-2 -");
    expect(missing).toEqual([{ listener: "L3", stimulus: "S1" }]);
    expect(notes.join()).toContain("L3 on S1");
    expect(means.map(({ listeners, mean }) => [listeners, mean])).toEqual([
      [4, 0.75],
      [3, 5 / 3],
    ]);
    expect(pairs[0].difference).toBe(0);
  });

  it("gains no significance from a table pasted in twice, and names an odd repeat", () => {
    expect(analyse("1/1 2/2", "0/0 2/2", "1/1 1/1").stimulus).toEqual(analyse("1 2", "0 2", "1 1").stimulus);
    expect(analyse("1 2/0", "0 2", "1 1").notes.join()).toContain("once, except L0 on S1 (2)");
  });

  it("gives only finite numbers, and a note for every null, whatever the table", () => {
    const cell = fc.constantFrom("-", "0", "1", "1", "0.1/0.2", "-2");
    const table = fc
      .integer({ min: 1, max: 4 })
      .chain((width) =>
        fc.array(fc.array(cell, { minLength: width, maxLength: width }), { minLength: 1, maxLength: 4 }),
      );
    const property = fc.property(table, (rows) => {
      const result = analyse(...rows.map((row) => row.join(" ")));
      expect(JSON.parse(JSON.stringify(result))).toEqual(result);
      expect(result.stimulus.F !== null || result.notes.length > 0).toBe(true);
    });
    fc.assert(property, { seed: 1, numRuns: 60 });
  });

  it("refuses more stimuli than its limit", () => {
    expect(() => analyse(Array(201).fill("1").join(" "))).toThrow(
      /201 stimuli for one attribute, over the limit of 200/,
    );
  });
});

it("tests ABX answers for each listener and for all, whichever stimulus was A", () => {
  const trials = Array.from({ length: 16 }, (_, trial) => ({
    listener: trial < 10 ? "L1" : "L2",
    a: trial % 2 ? "church" : "hall",
    b: trial % 2 ? "hall" : "church",
    correct: trial > 0 && trial < 13,
  }));
  expect(analyseAbx(trials)).toMatchObject([
    {
      a: "hall",
      b: "church",
      correct: 12,
      trials: 16,
      p: expect.closeTo(2517 / 2 ** 16, 12),
      listeners: [
        { listener: "L1", correct: 9, p: expect.closeTo(11 / 2 ** 10, 12) },
        { listener: "L2", correct: 3, p: expect.closeTo(42 / 2 ** 6, 12) },
      ],
    },
  ]);
});
