import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { differenceInJnd } from "../../../acoustics/parameters/audibility.ts";
import { echogramOf } from "../../../acoustics/parameters/field-responses.ts";
import { colourChannels, sequentialColour } from "../../../viewer/shared/colours.ts";
import { bandFigures, formatError } from "../../../viewer/shared/figures.ts";
import { formatNumber, formatSigned } from "../../../viewer/shared/format.ts";
import { markup, toHtml } from "../../../viewer/shared/markup.ts";
import { bandPlot } from "../../../viewer/shared/plots/band-plot.ts";
import { roundLimits, roundTicks } from "../../../viewer/shared/plots/chart.ts";
import { decayPlot } from "../../../viewer/shared/plots/decay-plot.ts";
import { directionPlot } from "../../../viewer/shared/plots/direction-plot.ts";
import { echogramPlot } from "../../../viewer/shared/plots/echogram-plot.ts";
import { seatChanges, seatTiers } from "../../../viewer/shared/plots/seat-plot.ts";
import { drawnEdges } from "../../../viewer/shared/room-edges.ts";
import { predict } from "../../support/scenes.ts";
import { box, moved, prepare } from "../../tracing/shapes.ts";

const look = { size: { width: 400, height: 200 }, band: 4, colour: "#000000", spanSeconds: 0.2 };

function plotsOf({ pairs, trace }) {
  const { field } = trace.pairs[0];
  return [
    bandPlot({ ...look, name: "T30", series: [{ ...look, figures: bandFigures(pairs[0], "T30") }], range: { min: 1 } }),
    decayPlot({ ...look, series: [{ ...look, echogram: echogramOf(field)[4] }] }),
    echogramPlot({ ...look, field, picked: 0 }),
    directionPlot({ ...look, field, facing: [0, -1, 0], picked: 0 }),
  ];
}

describe("plots", () => {
  const sealedOff = [...box(3, 5, 3), ...moved(box(3, 5, 3), ([x, y, z]) => [x + 4, y, z])];

  it.each([
    ["a plain room", {}, undefined],
    ["an anechoic room", { materials: { "*": { absorption: 1 } } }, undefined],
    ["a seat that no sound reaches", {}, sealedOff],
  ])("hold only finite numbers for %s", async (_, changes, polygons) => {
    for (const plot of plotsOf(await predict(changes, polygons)))
      expect(toHtml(plot)).not.toMatch(/NaN|Infinity|undefined/);
  });

  it("point the rose to the right for a source on the right", async () => {
    const receivers = [{ name: "seat", position: [5, 1.5, 1.5] }];
    const [, , , roses] = plotsOf(await predict({ materials: { "*": { absorption: 1 } }, receivers }));
    const outline = roses.children[0].children.find(({ attributes }) => attributes.stroke === look.colour).attributes.d;
    const points = [...outline.matchAll(/([-\d.]+) ([-\d.]+)/g)].map(([, x, y]) => [Number(x), Number(y)]);
    const [[x, y]] = points.sort((a, b) => Math.hypot(...b) - Math.hypot(...a));
    expect([Math.sign(x), Math.abs(y)]).toEqual([1, 0]);
  });

  it("get round axes that hold their values", () => {
    const values = fc.array(
      fc.integer({ min: -1e6, max: 1e6 }).map((whole) => whole / 1000),
      { minLength: 1 },
    );
    const holds = fc.property(values, (list) => {
      const { min, max } = roundLimits(list, 0.2);
      expect(list.every((value) => value >= min - 1e-9 && value <= max + 1e-9)).toBe(true);
      const labels = roundTicks(min, max, 6).map(({ label }) => label);
      expect(labels.length).toBeGreaterThan(1);
      expect(new Set(labels).size).toBe(labels.length);
    });
    fc.assert(holds, { seed: 1 });
  });
});

it("compares seats that are in the same place, and stacks those over one another", () => {
  const mapOf = (...positions) => ({ spacingMetres: 1, seats: positions.map((position) => ({ position })) });
  const map = mapOf([0, 0, 6], [0, 0, 1], [9, 0, 1]);
  const reference = { map: mapOf([-0.2, 0, 1], [0.8, 0, 1], [0, 0, 6]), values: [2, 9, 1] };
  expect(seatChanges("G", { map, values: [4, 1, 0] }, reference).values).toEqual([3, -1, null]);
  expect(seatTiers(map)).toEqual([1, 0, 0]);
});

it("draws a box's twelve edges, and not its diagonals", () => {
  expect(drawnEdges(prepare(box(3, 4, 5)).room)).toHaveLength(12);
});

it("counts a decay time's JND as a share of the reference", () => {
  expect(differenceInJnd("T30", 2.2, 2)).toBeCloseTo(2, 9);
  expect([differenceInJnd("LJ", 1, 2), differenceInJnd("G", null, 2)]).toEqual([null, null]);
});

it("writes numbers as print does", () => {
  expect([formatNumber(-0.04, 1), formatNumber(-1.25, 2), formatNumber(null, 1)]).toEqual(["0.0", "−1.25", "–"]);
  expect([formatSigned(0.3, 1), formatSigned(0.01, 1), formatError("T30", 0.001)]).toEqual(["+0.3", "0.0", "± 0.01"]);
});

it("keeps text and attributes from becoming markup", () => {
  expect(toHtml(markup("p", { title: '"><b>' }, "<img src=x>&"))).toBe(
    '<p title="&#34;&#62;&#60;b&#62;">&#60;img src=x&#62;&#38;</p>',
  );
});

it("has a scale of amounts that darkens all the way, and so needs no colour vision", () => {
  const lumas = Array.from({ length: 21 }, (_, step) => {
    const [red, green, blue] = colourChannels(sequentialColour(step / 20));
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
  });
  expect(lumas.slice(1).every((luma, step) => luma < lumas[step] - 5)).toBe(true);
});
