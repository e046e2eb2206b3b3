import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { justNoticeableDifference, type ParameterName } from "../../acoustics/parameters/names.ts";
import { mean } from "../../base/statistics.ts";
import { readTable } from "../../base/tables/read-table.ts";
import type { Results } from "../../pipeline/formats/results.ts";
import type { SceneInput } from "../../scene/schema.ts";
import { auralize, scratchFolder } from "../support/command.ts";

/** The scene of a folder with model.obj, materials.csv and positions.json. Every other setting is the default. */
export function sceneOfMeasuredRoom(folder: string): SceneInput {
  const positions = JSON.parse(readFileSync(join(folder, "positions.json"), "utf8"));
  const named = (points: Record<string, [number, number, number]>) =>
    Object.entries(points).map(([name, position]) => ({ name, position }));
  return {
    model: { file: join(folder, "model.obj"), units: positions.units, up: positions.up },
    materials: join(folder, "materials.csv"),
    air: {
      temperature: positions.temperature_c,
      humidity: positions.humidity_percent,
      pressure: (positions.pressure_hpa ?? 1013.25) / 10,
    },
    sources: named(positions.sources),
    receivers: named(positions.receivers),
  };
}

/** Saves a scene whose paths are absolute, and gives its path. */
export function saveScene(scene: SceneInput) {
  const path = join(scratchFolder(), "scene.json");
  writeFileSync(path, JSON.stringify(scene));
  return path;
}

/** Runs the command, which must succeed, and gives its standard output. */
export async function outputOf(...args: string[]) {
  const { status, stdout, stderr } = await auralize(args);
  if (status !== 0) throw new Error(`auralize ${args.join(" ")} failed:\n${stderr}`);
  return stdout;
}

export async function renderScene(scenePath: string, ...options: string[]) {
  const folder = join(scratchFolder(), "result");
  await outputOf("render", scenePath, "--out", folder, ...options);
  return { folder, results: JSON.parse(readFileSync(join(folder, "results.json"), "utf8")) as Results };
}

export interface Figure {
  source: string;
  receiver: string;
  parameter: string;
  bandHz: number;
  value: number;
}

/** The single pairs' rows of measured.csv or reference.csv, from 125 to 4000 Hz. */
export function readFigures(path: string): Figure[] {
  return readTable(readFileSync(path), path, {
    requiredColumns: ["source", "receiver", "parameter", "band_hz", "value"],
  })
    .rows.map((row) => ({
      source: row.text("source"),
      receiver: row.text("receiver"),
      parameter: row.text("parameter"),
      bandHz: row.number("band_hz"),
      value: row.number("value"),
    }))
    .filter(
      ({ source, receiver, bandHz }) => source !== "mean" && receiver !== "mean" && bandHz >= 125 && bandHz <= 4000,
    );
}

/** The distance in just-noticeable differences. A missing value gives NaN, which passes no check. */
export function distanceInJnd(name: ParameterName, found: number | null | undefined, expected: number) {
  return Math.abs((found ?? Number.NaN) - expected) / (justNoticeableDifference(name, expected) ?? Number.NaN);
}

export function meanDistanceInJnd(name: ParameterName, { pairs }: Results, figures: Figure[]) {
  return mean(
    figures
      .filter(({ parameter }) => parameter === name)
      .map(({ source, receiver, bandHz, value }) => {
        const pair = pairs.find((pair) => pair.source === source && pair.receiver === receiver);
        return distanceInJnd(name, pair?.parameters[name][bandHz], value);
      }),
  );
}
