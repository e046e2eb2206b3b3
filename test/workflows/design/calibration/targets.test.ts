import { expect, test } from "vitest";
import { readTargets } from "../../../../workflows/design/calibration/targets.ts";

const HEADER = "source,receiver,parameter,band_hz,value\n";
const read = (text: string) =>
  readTargets(new TextEncoder().encode(text), "m.csv", { sources: ["S1"], receivers: ["R1", "R2"] });

test("a row without positions is the mean over all pairs", () => {
  expect(read("Parameter;Band;Value\nt30;1 kHz;1,8\n").targets).toEqual([
    { sources: [0], receivers: [0, 1], parameter: "T30", band: 4, value: 1.8 },
  ]);
});

test.each(["1000", "1000.0", "1k", "1000 Hz", '"1,000"', "1.000", "1\u00a0000"])(
  "%s names the 1000 Hz band",
  (label) => {
    expect(read(`${HEADER}S1,R1,T30,${label},2\n`).targets[0].band).toBe(4);
  },
);

test("a mean counts only where no pair has a row, and blank values are passed over", () => {
  const { targets } = read(`${HEADER}s1,R2,T30,500.0,2\nmean,mean,T30,500,3\nmean,mean,T30,125,4\nS1,R1,G,125,\n`);
  expect(targets.map(({ receivers, value }) => [receivers, value])).toEqual([
    [[1], 2],
    [[0, 1], 4],
  ]);
});

test("rows that the scene cannot predict are left out, with one warning", () => {
  const { targets, warnings } = read(
    `${HEADER}S1,R1,T30,500,2\nS2,R1,T30,500,2\nS1,R1,IACC,500,0.3\nS1,R1,T30,16000,1\n`,
  );
  expect(targets).toHaveLength(1);
  expect(warnings).toEqual([expect.stringMatching(/"S2", "IACC", "16000 Hz" were left out/)]);
});

test.each([
  ["", /no row to fit/],
  ["S9,R1,T30,500,2", /no row to fit, since rows with "S9" were left out/],
  ["S1,R1,D50,500,35", /line 2: D50 is 35.* 35 % is 0.35/],
  ["S1,R1,Ts,500,0.12", /in milliseconds/],
  ["S1,R1,T30,500,0", /in seconds/],
  ["S1,R1,T30,630,2", /not an octave band/],
])("%j is refused", (row, message) => {
  expect(() => read(`${HEADER}${row}\n`)).toThrow(message);
});

test("a receiver's column is found under other headings, and one that is not is named", () => {
  const headed = (heading: string) => read(`${heading},Parameter,Band (Hz),Value\nR2,C80,500,11\n`);
  expect(headed("Receiver position")).toEqual(headed("Receiver"));
  expect(headed("Platz").warnings).toEqual(['m.csv: these columns are not used: "Platz".']);
});

test("third-octave rows are averaged", () => {
  const { targets, warnings } = read(`${HEADER}S1,R1,T30,400,2.2\nS1,R1,T30,500,2\nS1,R1,T30,630,1.5\n`);
  expect(targets).toMatchObject([{ band: 3, value: expect.closeTo(1.9, 9) }]);
  expect(warnings).toEqual([expect.stringMatching(/third-octave/)]);
});

test.each([
  "parameter;band_hz;value\nT30;500;≥ 0,4\nT30;500;at most 0,6\n",
  "parameter,band_hz,value,bound\nT30,500,0.4,At least\nT30,500,0.6,<=\n",
  "parameter,band_hz,min,max\nT30,500,0.4,0.6\n",
])("limits are read from %j", (text) => {
  expect(read(text).targets).toMatchObject([
    { value: 0.4, bound: "at least" },
    { value: 0.6, bound: "at most" },
  ]);
});
