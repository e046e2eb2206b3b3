import { seededRandom } from "../../../base/random.ts";
import type { Vector3 } from "../../../base/vector.ts";
import { moved } from "../../tracing/shapes.ts";
import { assemble, block, type Extent, holds, objModel, propose, solidsAround } from "./buildings.ts";

/**
 * Runs init on a room that is turned any way. The seed's low bits give it thick walls, take off its ceiling, and take
 * the meaning out of its names. Gives the points that are not in its free air or not over its floor, and the error of its volume.
 */
export async function initRandomRoom(seed: number) {
  const random = seededRandom(seed);
  const between = (least: number, most: number) => least + random() * (most - least);
  const [isThick, isRoofless, isUnnamed] = [1, 2, 4].map((bit) => (seed & bit) > 0);
  const name = (word: string) => (isUnnamed ? "default" : word);
  const [width, depth, height] = [between(5, 20), between(4, 12), between(2.5, 7)];
  const room: Extent = [
    [0, 0, 0],
    [width, depth, height],
  ];
  const shell = isThick
    ? solidsAround(room, between(0.1, 0.7)).map((solid, at) => block(solid, name(["floor", "ceiling"][at] ?? "wall")))
    : block(room).map((face) => [{ ...face, surface: name(face.surface) }]);
  const standing = (x: number, y: number, [dx, dy, dz]: Vector3, z = 0): Extent => [
    [x, y, z],
    [x + dx, y + dy, z + dz],
  ];
  const sizes: Vector3[] = [
    [1.6, 0.8, 0.75],
    [1.2, 0.6, 2],
    [2, 0.1, 2.2],
    [1.3, 1.3, 2.3],
  ];
  const furniture = sizes.map((size) => standing(between(0, width - size[0]), between(0, depth - size[1]), size));
  furniture.push(standing(between(0, width - 0.4), 0, [0.4, depth, 0.3], height - 0.3));
  const neighbours = [width + between(1, 8), -between(32, 40)]
    .filter(() => random() < 0.7)
    .map((x) => standing(x, between(-10, 0), [between(10, 30), between(10, 30), between(3, 25)]));
  const ground =
    random() < 0.5
      ? block(
          [
            [-60, -60, -0.8],
            [80, 60, 0],
          ],
          name("ground"),
        ).slice(0, 1)
      : [];

  const angle = between(0, Math.PI);
  const turn =
    (by: number) =>
    ([x, y, z]: readonly number[]): Vector3 => [
      x * Math.cos(by) - y * Math.sin(by),
      x * Math.sin(by) + y * Math.cos(by),
      z,
    ];
  const polygons = [
    ...shell.filter((_, at) => !(isRoofless && at === 1)).flat(),
    ...furniture.flatMap((piece) => block(piece, name("item"))),
    ...neighbours.flatMap((mass) => block(mass, name("building"))),
    ...ground,
  ];
  const model = objModel(moved(polygons, turn(angle)));
  const { scene } = await propose(model);
  // It throws if a render would refuse the scene.
  const { volumeCubicMetres } = await assemble(model, JSON.parse(JSON.stringify(scene)));
  const points = [...scene.sources, ...scene.receivers].map(({ position }) => turn(-angle)(position));
  const misplaced = points.filter(
    (point) => !holds(room, point) || point[2] > 1.5 || furniture.some((piece) => holds(piece, point)),
  );
  const freeCubicMetres = [room, ...furniture]
    .map(([min, max]) => (max[0] - min[0]) * (max[1] - min[1]) * (max[2] - min[2]))
    .reduce((left, piece) => left - piece);
  // A low, wide room with no ceiling counts as outdoors, and has no volume.
  return {
    misplaced,
    volumeError:
      volumeCubicMetres === null && isRoofless ? 0 : Math.abs((volumeCubicMetres ?? 0) / freeCubicMetres - 1),
  };
}
