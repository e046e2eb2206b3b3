import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { formatCsv } from "../../../base/tables/format-csv.ts";
import { scratchFolder } from "../../support/command.ts";
import type { Check } from "../check.ts";
import {
  meanDistanceInJnd,
  outputOf,
  readFigures,
  renderScene,
  saveScene,
  sceneOfMeasuredRoom,
} from "../measured-room.ts";

export async function run(dataFolder: string): Promise<Check[]> {
  const folder = join(dataFolder, "rooms", "ptb-rr2-elmia");
  const figures = readFigures(join(folder, "measured.csv"));
  const [seen, unseen] = ["S1", "S2"].map((name) => figures.filter(({ source }) => source === name));
  const [tablePath, fittedPath] = ["measured.csv", "fitted.json"].map((name) => join(scratchFolder(), name));
  writeFileSync(
    tablePath,
    formatCsv([["source", "receiver", "parameter", "band_hz", "value"], ...seen.map(Object.values)]),
  );

  await outputOf("calibrate", saveScene(sceneOfMeasuredRoom(folder)), tablePath, "--out", fittedPath);
  const { results } = await renderScene(fittedPath);
  const [error, ...others] = (["T30", "EDT", "C80", "D50", "G", "LF"] as const).map((name) => ({
    name,
    distance: meanDistanceInJnd(name, results, unseen),
  }));
  return [
    {
      name: "Elmia, calibrated on S1: JND from measurement for S2",
      found: [error, ...others].map(({ name, distance }) => `${name} ${distance.toFixed(2)}`).join(", "),
      required: "T30 ≤ 1",
      passed: error.distance <= 1,
    },
  ];
}
