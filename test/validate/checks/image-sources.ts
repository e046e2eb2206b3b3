import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { readTable } from "../../../base/tables/read-table.ts";
import { distance, type Vector3 } from "../../../base/vector.ts";
import { scratchFolder } from "../../support/command.ts";
import { farAway, toObj } from "../../tracing/shapes.ts";
import type { Check } from "../check.ts";
import { renderScene, saveScene } from "../measured-room.ts";

interface KnownRoom {
  maxOrder: number;
  walls: { name: string; vertices: Vector3[]; absorption: number }[];
  source: Vector3;
  receiver: Vector3;
  images: { order: number; position: Vector3; reflectance: number }[];
}

export async function run(dataFolder: string) {
  const folder = join(dataFolder, "image-sources");
  const checks: Check[] = [];
  for (const file of readdirSync(folder).sort()) {
    const room = JSON.parse(readFileSync(join(folder, file), "utf8"));
    checks.push(
      await compare(file, room, (point) => point),
      await compare(`${file}, turned and 1 km away`, room, farAway),
    );
  }
  return checks;
}

async function arrivalsOf(room: KnownRoom, move: (point: Vector3) => Vector3) {
  const file = join(scratchFolder(), "room.obj");
  writeFileSync(file, toObj(room.walls.map(({ name, vertices }) => ({ surface: name, vertices: vertices.map(move) }))));
  const { folder } = await renderScene(
    saveScene({
      model: { file, units: "m", up: "z" },
      materials: Object.fromEntries(room.walls.map(({ name, absorption }) => [name, { absorption, scattering: 0 }])),
      air: false,
      sources: [{ name: "source", position: move(room.source) }],
      receivers: [{ name: "receiver", position: move(room.receiver) }],
      tracing: { rays: 1000, specularOrder: room.maxOrder },
    }),
  );
  const path = join(folder, "receiver", "source.arrivals.csv");
  return readTable(readFileSync(path), path, { requiredColumns: ["x", "y", "z", "order", "energy_1000"] }).rows.map(
    (row) => ({
      position: [row.number("x"), row.number("y"), row.number("z")] as const,
      order: row.number("order"),
      energy: row.number("energy_1000"),
    }),
  );
}

async function compare(name: string, room: KnownRoom, move: (point: Vector3) => Vector3): Promise<Check> {
  const arrivals = await arrivalsOf(room, move);
  const errors = room.images.map(({ order, position, reflectance }) => {
    const offMetres = (arrival: { position: Vector3 }) => distance(arrival.position, move(position));
    const [nearest] = arrivals.filter((arrival) => arrival.order === order).sort((a, b) => offMetres(a) - offMetres(b));
    const energy = reflectance / distance(position, room.receiver) ** 2;
    return nearest ? [1000 * offMetres(nearest), 100 * Math.abs(nearest.energy / energy - 1)] : [Infinity, Infinity];
  });
  const [millimetres, percent] = [0, 1].map((column) => Math.max(...errors.map((error) => error[column])));
  return {
    name,
    found: `${arrivals.length} arrivals, ${millimetres.toFixed(2)} mm, ${percent.toFixed(3)} %`,
    required: `${room.images.length} arrivals, 2 mm, 0.5 %`,
    passed: arrivals.length === room.images.length && millimetres <= 2 && percent <= 0.5,
  };
}
