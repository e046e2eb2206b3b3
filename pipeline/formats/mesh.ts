import * as z from "zod";
import { defineFormat } from "../../base/format.ts";
import { pack, unpack } from "../../base/packed.ts";
import type { Room } from "../../geometry/room.ts";
import { float64Array, RENDER_AGAIN, uint32Array } from "./values.ts";

const schema = z.object({
  version: z.int().min(1),
  positions: float64Array,
  triangles: uint32Array,
  surfaceOfTriangle: uint32Array,
  surfaceNames: z.array(z.string()),
});

/** room.mesh: as much of a `Room` as it takes to draw it. */
export type RoomMesh = Omit<z.output<typeof schema>, "version">;

export const MESH_FORMAT = defineFormat({ version: 1, schema, remedy: RENDER_AGAIN });

export function encodeMesh(room: Room): Uint8Array {
  return pack(MESH_FORMAT.encode(room));
}

export function decodeMesh(bytes: Uint8Array, place: string): RoomMesh {
  return MESH_FORMAT.decode(unpack(bytes, place), place);
}
