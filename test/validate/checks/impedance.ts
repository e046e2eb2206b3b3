import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { readTable } from "../../../base/tables/read-table.ts";
import type { Vector3 } from "../../../base/vector.ts";
import { decodeWav } from "../../../render/wav/decode.ts";
import { scratchFolder } from "../../support/command.ts";
import { box, farAway, moved, toObj } from "../../tracing/shapes.ts";
import type { Check } from "../check.ts";
import { renderScene, saveScene } from "../measured-room.ts";

/** 10 lg of the mean of |p|² over an octave, by a plain Fourier sum. */
function octaveLevelDb(samples: Float32Array, sampleRateHz: number, bandHz: number) {
  const pointCount = 200;
  let total = 0;
  for (let point = 0; point < pointCount; point++) {
    const hertz = (bandHz === 63 ? 62.5 : bandHz) * Math.SQRT1_2 * (1 + (point + 0.5) / pointCount);
    let [real, imaginary] = [0, 0];
    for (let at = 0; at < samples.length; at++) {
      real += samples[at] * Math.cos((2 * Math.PI * hertz * at) / sampleRateHz);
      imaginary += samples[at] * Math.sin((2 * Math.PI * hertz * at) / sampleRateHz);
    }
    total += real ** 2 + imaginary ** 2;
  }
  return 10 * Math.log10(total / pointCount);
}

async function porousFloor(
  folder: string,
  name: string,
  reaction: "local" | "extended",
  move: (point: Vector3) => Vector3,
): Promise<Check> {
  const { source, receivers, impedance } = JSON.parse(readFileSync(join(folder, "case.json"), "utf8"));
  const file = join(scratchFolder(), "floor.obj");
  writeFileSync(file, toObj(moved(box(400, 400, 1).slice(0, 1), ([x, y]) => move([x - 200, y - 200, 0]))));
  const placed = ({ name, position }) => ({ name, position: [...move(position)] });
  const { thickness: thicknessMetres, flowResistivity } = impedance.floor;
  const { folder: out, results } = await renderScene(
    saveScene({
      model: { file, units: "m", up: "z", open: true },
      materials: { floor: { layers: [{ kind: "porous", thicknessMetres, flowResistivity }], reaction, scattering: 0 } },
      air: false,
      sources: [placed(source)],
      receivers: receivers.map(placed),
      output: { layout: "mono" },
      tracing: { rays: 1000 },
    }),
  );
  const table = readTable(readFileSync(join(folder, "expected.csv")), "expected.csv", {
    requiredColumns: ["receiver", "band_hz", "level_db"],
  });
  const errorsDb = table.rows.map((row) => {
    const { files } = results.pairs.find(({ receiver }) => receiver === row.text("receiver"));
    const { channels, sampleRateHz } = decodeWav(readFileSync(join(out, files.omni)), files.omni);
    return Math.abs(octaveLevelDb(channels[0], sampleRateHz, row.number("band_hz")) - row.number("level_db"));
  });
  const worstDb = Math.max(...errorsDb);
  return {
    name: `Porous floor, ${name}: worst octave of omni.wav`,
    found: `${worstDb.toFixed(2)} dB`,
    required: "≤ 1.5 dB",
    passed: worstDb <= 1.5,
  };
}

export async function run(dataFolder: string): Promise<Check[]> {
  const folder = join(dataFolder, "edges", "porous-floor");
  return [
    await porousFloor(folder, "reacting locally", "local", (point) => point),
    await porousFloor(folder, "reacting locally, turned and moved", "local", farAway),
    await porousFloor(folder, "with sound along the layer, turned and moved", "extended", farAway),
  ];
}
