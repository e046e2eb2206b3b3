import { join } from "node:path";
import { sum } from "../../../base/statistics.ts";
import { loadModel } from "../../../pipeline/inputs/load-model.ts";
import { inspectModel } from "../../../workflows/setup/inspect-model.ts";
import { assemble, type Extent, holds, officeBlock, propose } from "../../scene/spaces/buildings.ts";
import { initRandomRoom } from "../../scene/spaces/random-room.ts";
import type { Check } from "../check.ts";

const RANDOM_ROOM_COUNT = 32;
/** Read from a section of the model. */
const LIVING_ROOM: Extent = [
  [6.7, 2.7, 0],
  [12.35, 7.65, 2.68],
];

/** Spaces in real buildings, in one of 600 rooms, and in more random rooms than the tests have time for. */
export async function run(dataFolder: string): Promise<Check[]> {
  const inspect = async (file: string, space?: string) =>
    inspectModel(await loadModel(join(dataFolder, "more", file), { space }), space);
  const house = await inspect("AC20-FZK-Haus.ifc", "Wohnen");
  const office = await inspect("Office_A_20110811.ifc");
  const apartment = await inspect("dream-apartment.glb");
  const hall = await inspect("../rooms/ptb-rr2-elmia/model.obj");
  const building = officeBlock(10, 10, 6);
  const { space } = await assemble(
    building,
    JSON.parse(JSON.stringify((await propose(building, { space: "3.5.4" })).scene)),
  );
  const failedSeeds: number[] = [];
  for (let seed = 0; seed < RANDOM_ROOM_COUNT; seed++) {
    const { misplaced, volumeError } = await initRandomRoom(seed);
    if (misplaced.length > 0 || volumeError > 0.05) failedSeeds.push(seed);
  }
  return [
    near("FZK house: spaces", house.spaces.length, 7, 0),
    near("FZK house: the likeliest space, m³", house.spaces[0].volume, 65),
    near("FZK house: its air between the walls, m³", house.measures.volumeCubicMetres, 355),
    near("Office: spaces", office.spaces.length, 99, 0),
    near("Office: the likeliest space, m³", office.measures.volumeCubicMetres, 1525),
    {
      name: "Apartment, drawn without ceilings: the likeliest space",
      found: `${apartment.space?.kind} at [${apartment.airPoint}]`,
      required: "roofless, in the living room",
      passed: apartment.space?.kind === "roofless" && holds(LIVING_ROOM, apartment.airPoint),
    },
    near("Apartment: its spaces, the flat and the balcony", apartment.spaces.length, 2, 0),
    near("Elmia: its spaces", hall.spaces.length, 1, 0),
    near("One room of 600: m³", space.volumeCubicMetres, 103),
    near("One room of 600: m²", sum(space.surfaceAreasSquareMetres), 142),
    {
      name: `init in ${RANDOM_ROOM_COUNT} random rooms`,
      found: failedSeeds.length > 0 ? `fails with seeds ${failedSeeds}` : "all in the room",
      required: "in the room, volume ± 5 %",
      passed: failedSeeds.length === 0,
    },
  ];
}

function near(name: string, found: number | null, required: number, tolerance = 0.02): Check {
  const passed = found !== null && Math.abs(found / required - 1) <= tolerance;
  return { name, found: found?.toPrecision(4) ?? "none", required: `${required} ± ${100 * tolerance} %`, passed };
}
