import { expect, test } from "vitest";
import { findMaterial } from "../../scene/materials/library.ts";
import { box } from "../tracing/shapes.ts";
import { assemble, block, type Extent, holds, objModel, propose } from "./spaces/buildings.ts";

/** Five rows of ten boxes on a pitch of 1 × 0.6 m, which with their legroom take 5 × 6.4 m of floor. */
const chairs = Array.from({ length: 50 }, (_, chair) => {
  const [x, y] = [8 + (chair % 5), 2 + 0.6 * Math.floor(chair / 5)];
  return block(
    [
      [x, y, 0],
      [x + 0.5, y + 0.5, 0.9],
    ],
    "chairs",
  );
}).flat();
const SEATING: Extent = [
  [7.7, 1.7, 0],
  [12.8, 8.2, 2],
];
const hall = objModel([...box(14, 10, 5), ...chairs]);
const scene = (seats: unknown) => ({
  materials: { "*": "brick", chairs: seats },
  sources: [{ name: "voice", position: [2, 5, 1.5] }],
  receivers: [],
  seatMap: { surfaces: ["chairs"] },
});
const absorptionOf = ({ model, materials }: Awaited<ReturnType<typeof assemble>>) =>
  materials[model.room.surfaceNames.indexOf("chairs")].absorption[4];

test("chairs absorb as their floor area says, unless they have figures of their own", async () => {
  const prepared = await assemble(hall, scene("audience"));
  const exposedSquareMetres = 50 * (0.25 + 4 * 0.45);
  expect((absorptionOf(prepared) * exposedSquareMetres) / (findMaterial("audience").absorption[4] * 32)).toBeCloseTo(
    1,
    0.7,
  );
  expect(prepared.warnings).toContainEqual(expect.stringContaining("per floor area"));
  expect(absorptionOf(await assemble(hall, scene({ material: "audience", absorption: 0.5 })))).toBe(0.5);
  const asBlock = objModel([
    ...box(14, 10, 5),
    ...block(
      [
        [8, 2, 0],
        [13, 8, 0.9],
      ],
      "chairs",
    ),
  ]);
  expect(absorptionOf(await assemble(asBlock, scene("audience")))).toBe(findMaterial("audience").absorption[4]);
});

test("a seat map and init's listeners are among the chairs, at ear height over the floor", async () => {
  const { seats } = await assemble(hall, scene("audience"));
  const proposed = (await propose(hall)).scene;
  expect(seats).toHaveLength(30);
  for (const { position } of [...seats, ...proposed.receivers])
    expect([holds(SEATING, position), position[2]]).toEqual([true, 1.2]);
  expect(proposed.sources[0].position[0]).toBeLessThan(5);
});
