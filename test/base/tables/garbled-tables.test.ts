import { expect, test } from "vitest";
import { readLayout } from "../../../render/layouts/layout-file.ts";
import { readPath } from "../../../render/panning/path-file.ts";
import { readDirectivityTable } from "../../../scene/directivity-table.ts";
import { readMaterialTable } from "../../../scene/materials/material-table.ts";
import { readTargets } from "../../../workflows/design/calibration/targets.ts";
import { readJudgements } from "../../../workflows/listening/statistics/reading/read-judgements.ts";
import { garble } from "../../support/garble.ts";

test.each([
  ["name,Absorption,,\n,400,500,630\n*,0.2,0.3,1.1\n", (bytes) => readMaterialTable(bytes, "t")],
  ["angle,400,500,630\n0,0,0,0\n90,-3,-4,-5\n", (bytes) => readDirectivityTable(bytes, "t")],
  ["time,azimuth,elevation\n0,0,0\n2,90,10\n", (bytes) => readPath(bytes, "t", 1)],
  [
    "parameter,band,value\nT30,400,2\nT30,500,2\nC80,500,1\n",
    (bytes) => readTargets(bytes, "t", { sources: ["s"], receivers: ["r"] }),
  ],
  ["listener,stimulus,rating\nA,hall,3\nB,hall,4\n", (bytes) => readJudgements(bytes, "t")],
  ['{"speakers":[{"azimuth":30},{"position":[1,-1,0]}]}', (bytes) => readLayout(bytes, "t")],
])("%j, cut and garbled, is read or refused", async (text, read) => {
  expect(Math.min(...Object.values(await garble(Buffer.from(text), read)))).toBeGreaterThan(5);
});
