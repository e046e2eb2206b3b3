import { expect, test } from "vitest";
import { formatSummary } from "../../../cli/printing/render-summary.ts";
import { prepareScene } from "../../../pipeline/inputs/prepare-scene.ts";
import { describeRoom } from "../../../pipeline/results/describe-room.ts";
import { predict, writeScene } from "../../support/scenes.ts";
import { box, moved } from "../../tracing/shapes.ts";

const outerSkin = moved(box(7.6, 5.6, 3.6), ([x, y, z]) => [x - 0.3, y - 0.3, z - 0.3]);
const panel = moved(box(5, 3, 1).slice(0, 1), ([x, y]) => [x + 1, y + 1, 2.2]);

test.each([
  ["the outer skin of thick walls does not count", outerSkin, 142],
  ["a hanging panel counts twice", panel, 142 + 2 * 15],
])("in Sabine's time, %s", async (_, more, areaSquareMetres) => {
  const { loaded } = writeScene({ air: false }, [...box(7, 5, 3), ...more]);
  const { sabine } = describeRoom(await prepareScene(loaded), []);
  expect(Math.abs(Number(sabine[500]) / ((0.161 * 105) / (0.5 * areaSquareMetres)) - 1)).toBeLessThan(0.03);
});

test("the summary points to the scattering where sound lingers between smooth walls", async () => {
  const summaryAt = async (scattering) => {
    const materials = { floor: { absorption: 0.9, scattering }, "*": { absorption: 0.1, scattering } };
    return formatSummary(await predict({ materials }), undefined, "out");
  };
  expect(await summaryAt(0.02)).toContain("sound lingers");
  expect(await summaryAt(0.8)).not.toContain("sound lingers");
});
