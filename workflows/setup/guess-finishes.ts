import type { RoomUse } from "../../acoustics/findings/uses.ts";
import { roundTo } from "../../base/round.ts";
import { triangleAreas } from "../../geometry/mesh/measure.ts";
import type { Room } from "../../geometry/room.ts";
import { guessingRule, UNKNOWN_SURFACE_MATERIAL } from "../../scene/materials/guess-material.ts";
import { findMaterial } from "../../scene/materials/library.ts";
import { finishName } from "../../scene/materials/name-meanings.ts";
import type { Inspection } from "./inspect-model.ts";

export interface GuessedFinish {
  material: string;
  reliefMetres?: number;
  guess: true;
}

/** What is drawn at 1:50 shows nothing much shallower than a fiftieth of the face that it is on. */
const RELIEF_PER_WIDTH = 1 / 50;
const DEEPEST_RELIEF_METRES = 0.5;
/** The groups of the library that walls and ceilings are built of. Glass, floors and seats are as they are drawn. */
const GROUPS_WITH_RELIEF = ["plaster", "masonry", "wood", "ceilings"];
/** From this size on a room is a hall, whose walls hold doors, linings and vents that no name tells of. */
const HALL_CUBIC_METRES = 2000;
const NAMES_NO_FINISH: readonly string[] = ["wall", "ceiling", "vault"];

/** The recommended ranges hold for a room with people in it. */
const OCCUPIED: Record<string, string> = {
  "seats-upholstered": "audience",
  "seats-wood": "audience-wood-chairs",
  "seats-hard": "audience-wood-chairs",
};

/** A material for each surface by its name, and the relief that the model probably leaves out of it. */
export function guessFinishes(
  { prepared, measures, isEnclosed }: Inspection,
  use?: RoomUse,
): Record<string, GuessedFinish> {
  const { room } = prepared;
  const volume = measures.volumeCubicMetres ?? 0;
  const faces = describeFaces(room, prepared.chosen?.inside[2] ?? measures.bounds.min[2] + 1.5);
  return Object.fromEntries(
    room.surfaceNames.map((name, surface) => {
      const [named = UNKNOWN_SURFACE_MATERIAL, ...meanings] = guessingRule(finishName(prepared, surface)) ?? [];
      const isHallShell = volume >= HALL_CUBIC_METRES && meanings.length === 1 && NAMES_NO_FINISH.includes(meanings[0]);
      const material = isHallShell ? UNKNOWN_SURFACE_MATERIAL : ((use && OCCUPIED[named]) ?? named);
      const { group, reliefMetres: ownMetres } = findMaterial(material);
      const { widthMetres, isFloor } = faces[surface];
      const metres = Math.min(DEEPEST_RELIEF_METRES, RELIEF_PER_WIDTH * Math.min(widthMetres, Math.cbrt(volume)));
      const reliefMetres = roundTo(metres, 2);
      const isBuilt = GROUPS_WITH_RELIEF.includes(group) || material === UNKNOWN_SURFACE_MATERIAL;
      const hasRelief = isEnclosed && isBuilt && !isFloor && reliefMetres > ownMetres;
      return [name, { material, ...(hasRelief && { reliefMetres }), guess: true }];
    }),
  );
}

/** By surface: the width of its flat faces, as the mean by area of the roots of their areas; and whether it is floor. */
function describeFaces(room: Room, eyeLevelMetres: number): { widthMetres: number; isFloor: boolean }[] {
  const areasByPlane = room.surfaceNames.map(() => new Map<number, number>());
  const floorAreas = room.surfaceNames.map(() => 0);
  for (const [triangle, area] of triangleAreas(room).entries()) {
    const [surface, plane] = [room.surfaceOfTriangle[triangle], room.planeOfTriangle[triangle]];
    areasByPlane[surface].set(plane, (areasByPlane[surface].get(plane) ?? 0) + area);
    const isLow = room.positions[3 * room.triangles[3 * triangle] + 2] < eyeLevelMetres;
    if (isLow && Math.abs(room.planes[4 * plane + 2]) > 0.9) floorAreas[surface] += area;
  }
  return room.surfaceAreasSquareMetres.map((total, surface) => ({
    widthMetres: [...areasByPlane[surface].values()].reduce((mean, area) => mean + (Math.sqrt(area) * area) / total, 0),
    isFloor: floorAreas[surface] > 0.8 * total,
  }));
}
