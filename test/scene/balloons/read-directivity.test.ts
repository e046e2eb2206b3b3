import { expect, test } from "vitest";
import { directivityEnergy, meanEnergy } from "../../../acoustics/directivity.ts";
import { latticeDirection } from "../../../base/vector.ts";
import { readDirectivity } from "../../../scene/balloons/read-directivity.ts";
import { writeHdf5 } from "../../render/sofa/sofa-files.ts";
import { garble } from "../../support/garble.ts";
import { clfText, easeText, lopsided } from "./balloon-files.ts";

const read = (text, name = "horn.txt") => readDirectivity(Buffer.from(text), name);
const SIDES = [
  [0, 0, 1],
  [0, 1, 0],
  [0, 0, -1],
  [0, -1, 0],
];
/** At 1 kHz: up, left, down and right, for a source that faces +x. */
const sidesDb = ({ pattern }, turn = {}) =>
  SIDES.map((side) =>
    Number((10 * Math.log10(directivityEnergy({ pattern, aim: [1, 0, 0], ...turn })(side)[4])).toFixed(2)),
  );
const arcs = (from, to) =>
  Array.from({ length: Math.abs(to - from) / 10 + 1 }, (_, index) => from + Math.sign(to - from) * 10 * index);
const [UP, LEFT, DOWN, RIGHT] = [-6.75, -4.5, -11.25, -13.5];

test.each([
  [[], arcs(0, 350), [UP, LEFT, DOWN, RIGHT]],
  [["<BALLOON-ARC-ORDER>\t<reversed>"], arcs(360, 10), [UP, LEFT, DOWN, RIGHT]],
  [["<BALLOON-ARC-ORDER>\t<default>\t<ROTATE>\t90"], arcs(0, 350), [RIGHT, UP, LEFT, DOWN]],
  [["<BALLOON-SYMMETRY>\t<horizontal>"], arcs(0, 180), [UP, LEFT, DOWN, LEFT]],
  [["<BALLOON-SYMMETRY>\t<horizontal>", "<BALLOON-ARC-ORDER>\t<reversed>"], arcs(180, 0), [UP, LEFT, DOWN, LEFT]],
  [["<BALLOON-SYMMETRY>\t<vertical>"], arcs(270, 450), [UP, LEFT, UP, RIGHT]],
  [["<BALLOON-SYMMETRY>\t<Full>"], arcs(0, 90), [UP, LEFT, UP, LEFT]],
  [["<BALLOON-SYMMETRY>\t<polar>"], [0, 90, 180, 270], [UP, LEFT, DOWN, RIGHT]],
  [["<BALLOON-SYMMETRY>\t<rotational>"], [0], [UP, UP, UP, UP]],
  [["<BALLOON-REF>\t<relative>\t<SIGN>\t<reversed>"], arcs(0, 350), [-UP, -LEFT, -DOWN, -RIGHT]],
])("CLF with %j", async (tags, listed, expected) => {
  expect(sidesDb(await read(clfText(lopsided, { tags, arcs: listed })))).toEqual(expected);
});

test("aim and roll turn a balloon", async () => {
  const horn = await read(clfText(lopsided));
  expect(sidesDb(horn, { rollDegrees: 90 })).toEqual([LEFT, DOWN, RIGHT, UP]);
  expect(sidesDb(horn, { aim: [-2, 0, 0] })).toEqual([UP, RIGHT, DOWN, LEFT]);
});

test("absolute levels, decimal commas and a half sphere", async () => {
  const text = clfText(() => 90.5, { tags: ["<RADIATION>\t<Halfsphere>", "<SENSITIVITY>\t91.5"], angles: 10 });
  const { pattern, sensitivityDb } = await read(text.replaceAll(".", ","));
  expect(sensitivityDb[4]).toBeCloseTo(91.5, 9);
  expect(meanEnergy({ pattern, aim: [1, 0, 0] })[4]).toBeCloseTo(0.5, 1.7);
});

test("EASE's thirds are averaged as energy, and what is assumed is said", async () => {
  const horn = await read(
    easeText((arc, angle, hz) => (hz === 1000 ? lopsided(arc, angle, hz) : 0), [800, 1000, 1250]),
  );
  expect(sidesDb(horn)[1]).toBeCloseTo(10 * Math.log10((2 + 10 ** (LEFT / 10)) / 3), 2);
  expect(horn).toMatchObject({ maxPowerWatts: 200, sensitivityDb: Array(8).fill(expect.closeTo(96)) });
  expect(horn.warnings.join()).toMatch(/0° arc is taken to be the top.*no balloon for 125, 250, 500, 2000/);
});

test("a SOFA balloon is turned by its source's view", async () => {
  // The source faces +y, so its left is −x. Its pressure is 1 + (ahead + left / 2) / 2.
  const microphones = Array.from({ length: 900 }, (_, index) => latticeDirection(index, 900));
  const pressures = microphones.map(([x, y]) => 1 + (y - x / 2) / 2);
  const bytes = await writeHdf5((file) => {
    const put = (name, values, shape) => file.create_dataset({ name, data: Float64Array.from(values), shape });
    file.create_attribute("SOFAConventions", "FreeFieldDirectivityTF");
    put(
      "Data.Real",
      pressures.map((pressure) => 0.6 * pressure),
      [1, 900, 1],
    );
    put(
      "Data.Imag",
      pressures.map((pressure) => -0.8 * pressure),
      [1, 900, 1],
    );
    put("N", [1000], [1]);
    put("ReceiverPosition", microphones.flat(), [900, 3]).create_attribute("Type", "cartesian");
    put("SourceView", [0, 1, 0], [1, 3]);
  });
  const expected = [1, 1.25, 1, 0.75].map((pressure) => expect.closeTo(20 * Math.log10(pressure / 1.5), 0.5));
  expect(sidesDb(await readDirectivity(bytes, "horn.sofa"))).toEqual(expected);
  await expect(readDirectivity(bytes.subarray(0, 900), "horn.sofa")).rejects.toThrow(
    "horn.sofa: it is not a SOFA file",
  );
});

test.each(["CF1", "CF2", "SPK", "GLL"])("%s is refused by name", async (format) => {
  await expect(read("\x41\xbd\x0a\0", `horn.${format}`)).rejects.toThrow(
    new RegExp(`it is ${format}, .* closed format`),
  );
});

test.each([
  [clfText(lopsided, { arcs: arcs(0, 180) }), "line 3: the 1000 Hz band has 19 arcs, and the symmetry <none> needs 36"],
  [clfText(lopsided, { angles: 18 }), "line 4: the arc has 18 levels, and needs 19"],
  [clfText(lopsided, { bands: [500, 500] }), "two balloons for 500 Hz"],
  [clfText(lopsided, { tags: ["<BALLOON-SYMMETRY>\t<odd>"] }), '"<odd>" must be one of <none>'],
  [clfText(lopsided, { tags: ["<MAXBAND>\t2000"] }).replace("<CLF1END>", ""), "cut off before its <MAXBAND>"],
  [easeText(lopsided).replace('"5°"', '"6°"'), "line 7: the arc is 6°, where 5° is due"],
])("a faulty file is refused with its place (%#)", async (text, message) => {
  await expect(read(text)).rejects.toThrow(message);
});

test.each([
  [
    "CLF",
    clfText(lopsided, { tags: ["<SENSITIVITY>\t90", "<BALLOON-SYMMETRY>\t<polar>"], arcs: [0, 90, 180, 270] }),
    120,
  ],
  ["EASE", easeText(lopsided), 40],
])("%s text, cut and garbled, is read or refused", async (_format, text, runs) => {
  const outcomes = await garble(Buffer.from(text), (bytes) => readDirectivity(bytes, "horn.txt"), runs);
  expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(2);
});

test("a title among the arcs, and decimal commas beside points, change nothing", async () => {
  const text = clfText(lopsided).replace("<BAND>\t1000\n", "<BAND>\t1000\nFront to back\t\t\n");
  expect(sidesDb(await read(text.replace(/(-\d+)\./g, "$1,")))).toEqual([UP, LEFT, DOWN, RIGHT]);
});

test("EASE's degree signs may be in any code page", async () => {
  expect(sidesDb(await read(easeText(lopsided).replaceAll("°", "¡ã")))).toEqual([UP, LEFT, DOWN, RIGHT]);
});
