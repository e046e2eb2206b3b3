import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { mean } from "../../../base/statistics.ts";
import { readTable } from "../../../base/tables/read-table.ts";
import { encodeWav } from "../../../render/wav/encode.ts";
import { noisyDecay } from "../../acoustics/synthetic.ts";
import { scratchFolder } from "../../support/command.ts";
import type { Check } from "../check.ts";
import { outputOf } from "../measured-room.ts";

const SPORTS_CENTRE = "ir_sportscentre_omni.wav";
const BANDS_HZ = [125, 250, 500, 1000, 2000, 4000];

async function analyse(path: string, ...options: string[]) {
  return JSON.parse(await outputOf("analyze", path, "--json", ...options)).parameters;
}

export async function run(dataFolder: string): Promise<Check[]> {
  const folder = join(dataFolder, "responses");
  const { rows } = readTable(readFileSync(join(folder, "expected.csv")), "expected.csv", { requiredColumns: ["file"] });
  const compare = (label: string, found: Record<string, Record<number, number>>, name: string, bandsHz: number[]) => {
    const errors = rows
      .filter((row) => row.text("file") === SPORTS_CENTRE && row.text("parameter") === name)
      .filter((row) => bandsHz.includes(row.number("band_hz")))
      .map((row) => 100 * (found[name][row.number("band_hz")] / row.number("value") - 1));
    return {
      name: `sports centre: ${name}, ${bandsHz[0]} to ${bandsHz.at(-1)} Hz${label}`,
      found: `${errors.map((error) => error.toFixed(1)).join(", ")} %`,
      required: "each within 5 %",
      passed: errors.length === bandsHz.length && errors.every((error) => Math.abs(error) <= 5),
    };
  };
  const compensated = await analyse(join(folder, SPORTS_CENTRE));
  const plain = await analyse(join(folder, SPORTS_CENTRE), "--no-noise-compensation");
  return [
    // The expected values were computed without noise compensation. At 125 and 250 Hz the noise is only 45 dB down and
    // lengthens them by a third, so those bands can be compared only with compensation off.
    compare(", noise left in", plain, "T30", BANDS_HZ),
    compare("", compensated, "T30", BANDS_HZ.slice(2)),
    compare("", compensated, "EDT", BANDS_HZ),
    await syntheticDecays(),
  ];
}

async function syntheticDecays(): Promise<Check> {
  const [path, sampleRateHz] = [join(scratchFolder(), "decay.wav"), 48000];
  const errors: number[] = [];
  for (const [seed, seconds] of [0.5, 0.75, 1, 1.5, 2, 2.5, 3, 4].entries()) {
    const samples = noisyDecay(seconds, { sampleRateHz, noiseDb: -45, seed });
    writeFileSync(path, encodeWav({ sampleRateHz, channels: [samples] }));
    const { T30 } = await analyse(path);
    errors.push(...BANDS_HZ.map((bandHz) => 100 * ((T30[bandHz] ?? Number.NaN) / seconds - 1)));
  }
  // One decay of noise scatters by several per cent in the low bands whatever measures it, so the bias is judged.
  return {
    name: "synthetic decays, noise 45 dB down: T30",
    found: `mean ${mean(errors).toFixed(1)} %, mean size ${mean(errors.map(Math.abs)).toFixed(1)} %`,
    required: "mean within 2 %",
    passed: Math.abs(mean(errors)) <= 2,
  };
}
