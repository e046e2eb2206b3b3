import { describe, expect, test } from "vitest";
import { decibels } from "../../../acoustics/bands.ts";
import { predict, SMALL_SCENE } from "../../support/scenes.ts";
import { box, lShape, moved } from "../../tracing/shapes.ts";

const ANECHOIC = { materials: { "*": { absorption: 1 } }, air: false };
const source = (rest: object) => ({ sources: [{ name: "voice", position: [2, 2, 1.5], ...rest }] });
const receiversAt = (...positions: number[][]) => ({
  receivers: positions.map((position, index) => ({ name: `r${index}`, position })),
});

describe("geometry and materials", () => {
  test("full absorption leaves the direct sound alone, and reasons for what cannot be known", async () => {
    const { pairs, trace } = await predict({ ...ANECHOIC, ...source({}), ...receiversAt([4, 2, 1.5]) });
    const { arrivals, histogram } = trace.pairs[0].field;
    expect(arrivals).toMatchObject([{ timeSeconds: expect.closeTo(2 / 343.2, 9), surfaces: [] }]);
    expect(histogram.energy.every((energy) => energy === 0)).toBe(true);
    expect(pairs[0].singleNumbers.G).toBeCloseTo(decibels(10 ** 2 / 2 ** 2), 3);
    expect(pairs[0].parameters.T30[500]).toBeNull();
    expect(pairs[0].reasons.T30?.[500]).toMatch(/\w/);
  });

  test("a source 1 mm from a wall is heard with its image in that wall", async () => {
    const { trace } = await predict(source({ position: [0.001, 2, 1.5] }));
    const [direct, image] = trace.pairs[0].field.arrivals;
    expect([direct.surfaces, image.surfaces]).toEqual([[], ["wall3"]]);
    expect(image.imagePosition[0]).toBeCloseTo(-0.001, 5);
  });

  test("flipping half of the faces changes no parameter", async () => {
    const flipped = box(7, 5, 3).map((face, index) =>
      index % 2 ? { ...face, vertices: face.vertices.toReversed() } : face,
    );
    const [plain, mixed] = [(await predict()).pairs[0], (await predict({}, flipped)).pairs[0]];
    for (const name of ["T30", "C80", "G"] as const) {
      const difference = Number(mixed.singleNumbers[name]) - Number(plain.singleNumbers[name]);
      expect(Math.abs(difference)).toBeLessThan(4 * Number(plain.singleNumberErrors[name]));
    }
  });

  test("1 mm off a line of symmetry, the early energy is the same within 0.1 dB", async () => {
    const { trace } = await predict({
      ...source({ position: [2, 2.5, 1.5] }),
      ...receiversAt([5, 2.5, 1.5], [5, 2.501, 1.5]),
    });
    const [on, off] = trace.pairs.map(
      ({ estimate }) => Number(estimate.values.G[4]) + decibels(Number(estimate.values.D50[4])),
    );
    expect(Math.abs(on - off)).toBeLessThan(0.1);
  });

  test("round a corner there is a tail and no direct sound", async () => {
    const { pairs, warnings } = await predict(
      { ...source({ position: [11, 2, 1.5] }), ...receiversAt([2, 9, 1.2]) },
      lShape(),
    );
    expect(pairs[0].lineOfSight).toBe(false);
    expect(pairs[0].singleNumbers.T20).toBeGreaterThan(0.1);
    expect(warnings).toEqual([]);
  });

  test("a sealed-off receiver gets a warning, and nulls in place of NaN", async () => {
    const booth = moved(box(1, 1, 1), ([x, y, z]) => [x + 4.5, y + 2.7, z + 0.7]);
    const { pairs, warnings } = await predict({}, [...box(7, 5, 3), ...booth]);
    expect(warnings).toEqual([expect.stringContaining('No sound from source "voice" reaches "seat"')]);
    expect(Object.values(pairs[0].singleNumbers)).toEqual(Array(12).fill(null));
  });

  test("a response that the time limit cuts is reported", async () => {
    const { pairs, warnings } = await predict({
      materials: { "*": { absorption: 0 } },
      tracing: { rays: 100, maxSeconds: 0.2 },
    });
    expect(pairs[0].cutShort).toBe(true);
    expect(warnings).toEqual([expect.stringContaining("still sounding at 0.2 s")]);
  });

  test("Sabine, Eyring and the Schroeder frequency are those of the textbook", async () => {
    const { room, pairs } = await predict({ air: false });
    expect(room).toMatchObject({ volume: expect.closeTo(105), area: expect.closeTo(142), modalBands: [63] });
    expect(room.sabine[500]).toBeCloseTo((0.161 * 105) / (142 * 0.5), 3);
    expect(room.eyring[500]).toBeCloseTo((0.161 * 105) / (142 * Math.LN2), 3);
    expect(room.schroederFrequency).toBeCloseTo(2000 * Math.sqrt(Number(pairs[0].singleNumbers.T30) / 105));
  });
});

describe("sources", () => {
  const around = receiversAt([4, 2, 1.5], [2, 4, 1.5]);

  test("a cardioid aims at the first receiver, and is 6 dB down at its side", async () => {
    const { pairs, scene } = await predict({
      ...ANECHOIC,
      ...around,
      ...source({ directivity: "cardioid", levelDb: 80 }),
    });
    expect(scene.sources[0].aim).toEqual([1, 0, 0]);
    expect(pairs[0].soundPressureLevelDb).toBeCloseTo(80 - 6.02, 2);
    expect(pairs[1].soundPressureLevelDb).toBeCloseTo(80 - 6.02 - 6.02, 2);
  });

  test("an aim of its own is followed, and a misspelt pattern gets the nearest", async () => {
    const { pairs } = await predict({
      ...ANECHOIC,
      ...around,
      ...source({ directivity: { omniShare: 0.5 }, aim: [0, 3, 0] }),
    });
    expect(Number(pairs[1].singleNumbers.G) - Number(pairs[0].singleNumbers.G)).toBeCloseTo(6.02, 2);
    await expect(predict(source({ directivity: "cardiod" }))).rejects.toThrow('Did you mean "cardioid"?');
  });

  test("background noise lowers STI, and a louder talker wins it back", async () => {
    const sti = async (changes: object) => (await predict({ ...ANECHOIC, ...changes })).pairs[0].singleNumbers.STI;
    expect(await sti({})).toBeCloseTo(1, 2);
    expect(await sti({ backgroundNoiseDb: 45 })).toBeLessThan(0.6);
    expect(await sti({ backgroundNoiseDb: { 500: 20 }, ...source({ levelDb: 70 }) })).toBeGreaterThan(0.9);
  });
});

describe("findings", () => {
  test("figures outside the range for the room's use are reported", async () => {
    const { findings } = await predict({ use: "orchestra" });
    expect(findings).toContainEqual(expect.objectContaining({ kind: "range", parameter: "T30" }));
  });

  test("a hard rear wall is named as an echo, until it absorbs", async () => {
    const echoesWith = async (absorption: number) => {
      const materials = { "*": { absorption: 0.9 }, wall1: { absorption, scattering: 0.05 } };
      const { findings } = await predict({ materials, ...receiversAt([14, 8, 1.2]) }, box(30, 15, 8));
      return findings.flatMap((finding) => (finding.kind === "echo" ? finding.surfaces[0] : []));
    };
    expect(await echoesWith(0.02)).toEqual(["wall1"]);
    expect(await echoesWith(0.9)).toEqual([]);
  });
});

test("a seat map gives each seat its own value", async () => {
  const { trace } = await predict({ ...ANECHOIC, receivers: [], seatMap: { surfaces: ["floor"], spacing: 2.5 } });
  const [x, y, z] = SMALL_SCENE.sources[0].position;
  const expected = trace.seatMap?.seats.map(({ position: [sx, sy, sz] }) =>
    expect.closeTo(20 - 20 * Math.log10(Math.hypot(sx - x, sy - y, sz - z)), 1),
  );
  expect(expected).toHaveLength(6);
  expect(trace.seatMap?.sources[0].parameters.G[1000]).toEqual(expected);
});

test("receivers past one group keep their order", async () => {
  const positions = Array.from({ length: 35 }, (_, index) => [3 + index / 10, 3, 1]);
  const { trace } = await predict({
    ...ANECHOIC,
    ...receiversAt(...positions),
    tracing: { rays: 16, specularOrder: 0 },
  });
  expect(trace.pairs.map(({ receiver, field }) => [receiver, field.receiverPosition])).toEqual([
    ...positions.entries(),
  ]);
});
