import { expect, test } from "vitest";
import { OBJLoader } from "../../../node_modules/three-stdlib/loaders/OBJLoader.js";
import { PLYLoader } from "../../../node_modules/three-stdlib/loaders/PLYLoader.js";
import { STLLoader } from "../../../node_modules/three-stdlib/loaders/STLLoader.js";
import { reliefBox, toObj } from "../../tracing/shapes.ts";
import { binaryStl, ply, textStl } from "../model-files.ts";
import { read } from "../reading.ts";

// The loaders are imported by path, because the package's only entry loads all of its several hundred modules.

const MODEL = reliefBox([6, 5, 4], 48, 0.1);
const bufferOf = (content: string | Buffer) => new Uint8Array(Buffer.from(content)).buffer;
const stlMeshes = (content) => [new STLLoader().parse(bufferOf(content))];
const plyMeshes = (content) => [new PLYLoader().parse(bufferOf(content)).toNonIndexed()];
const objMeshes = (content) => new OBJLoader().parse(content).children.map(({ geometry }) => geometry);

/** Each triangle as its corners in single precision, in an order that does not depend on the reader. */
function trianglesOf(coordinates: number[]) {
  const corner = (index: number) =>
    coordinates
      .slice(3 * index, 3 * index + 3)
      .map(Math.fround)
      .join();
  const triangle = (_, index: number) =>
    [0, 1, 2]
      .map((at) => corner(3 * index + at))
      .sort()
      .join(" ");
  return Array.from({ length: coordinates.length / 9 }, triangle).sort();
}

test.each([
  ["text.stl", textStl(MODEL), stlMeshes],
  ["binary.stl", binaryStl(MODEL), stlMeshes],
  ["text.ply", ply(MODEL, "ascii"), plyMeshes],
  ["binary.ply", ply(MODEL, "binary_big_endian"), plyMeshes],
  ["a.obj", toObj(MODEL), objMeshes],
])("%s gives the triangles that three-stdlib reads", async (name, content, meshesOf) => {
  const { room } = await read(name, content, { units: "m", up: "z" });
  const ours = [...room.triangles].flatMap((vertex) => [...room.positions.subarray(3 * vertex, 3 * vertex + 3)]);
  const theirs = meshesOf(content).flatMap(({ attributes }) => [...attributes.position.array]);
  expect(theirs).toHaveLength(9 * MODEL.length);
  expect(trianglesOf(ours)).toEqual(trianglesOf(theirs));
});
