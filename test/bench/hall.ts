import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Vector3 } from "../../base/vector.ts";
import { scratchFolder } from "../support/command.ts";
import { prepare, reliefBox, toObj } from "../tracing/shapes.ts";
import { saveScene } from "../validate/measured-room.ts";

export const HALL_SIZE: Vector3 = [39, 23, 18.6];
export const SOURCE: Vector3 = [6, 10.5, 2];
export const RECEIVER: Vector3 = [24, 13, 1.7];

/** A hall of about so many triangles, no two of them coplanar, in memory and as an OBJ file. */
export function benchHall(triangleCount: number) {
  const polygons = reliefBox(HALL_SIZE, triangleCount, Math.min(0.5, 10 / Math.sqrt(triangleCount)));
  const file = join(scratchFolder(), "hall.obj");
  writeFileSync(file, toObj(polygons));
  return { file, prepared: prepare(polygons) };
}

/** α 0.18, scattering 0.2, 2.5 s. */
export function benchScene(
  file: string,
  rays: number,
  { audio, specularOrder = 3, diffraction }: { audio?: string; specularOrder?: number; diffraction?: boolean } = {},
) {
  return saveScene({
    model: { file, units: "m", up: "z" },
    materials: { "*": { absorption: 0.18, scattering: 0.2 } },
    sources: [{ name: "source", position: [...SOURCE], audio }],
    receivers: [{ name: "receiver", position: [...RECEIVER] }],
    tracing: { rays, specularOrder, diffraction, maxSeconds: 2.5 },
  });
}

const EMBREE_VARIABLES = { "single rays": "AURALIZE_BENCH_EMBREE", "packets of 16": "AURALIZE_BENCH_EMBREE_PACKETS" };
export type EmbreeMode = keyof typeof EMBREE_VARIABLES;

export const embreeLeftOut = (mode: EmbreeMode) => `Embree's ${mode} left out: set ${EMBREE_VARIABLES[mode]}`;

/** Million bounces a second, from a program that takes an OBJ file and a point, and prints that figure. */
export function embreeRate(file: string, mode: EmbreeMode) {
  const program = process.env[EMBREE_VARIABLES[mode]];
  return program ? Number(execFileSync(program, [file, ...SOURCE.map(String)], { encoding: "utf8" })) : undefined;
}
