import { join } from "node:path";
import { scratchFolder } from "../../support/command.ts";
import { writeScene } from "../../support/scenes.ts";
import type { Check } from "../check.ts";
import { outputOf } from "../measured-room.ts";

const ABSORPTION = 0.15;

/** A simulated room is measured as a real one would be, and a scene with twice its absorption is fitted to that. */
export async function run(): Promise<Check[]> {
  const roomWith = (absorption: number) =>
    writeScene({
      materials: { "*": { absorption, scattering: 0.5 } },
      output: { layout: "stereo", sampleRate: 24_000 },
      tracing: { rays: 5000 },
    });
  const [real, guessed] = [roomWith(ABSORPTION), roomWith(2 * ABSORPTION)];
  const folder = scratchFolder();
  const [sweep, recording, table, fitted] = ["sweep.wav", "seat.wav", "measured.csv", "fitted.json"].map((name) =>
    join(folder, name),
  );
  const { pairs, receivers } = JSON.parse(
    await outputOf("render", real.path, "--out", real.out, "--threads", "1", "--json"),
  );
  await outputOf("sweep", sweep, "--seconds", "4", "--silence", "2");
  await outputOf("convolve", sweep, join(real.out, pairs[0].files.omni), recording);
  await outputOf("analyze", recording, "--sweep", sweep, "--table", table, "--receiver", receivers[0].name);
  const { changes } = JSON.parse(
    await outputOf("calibrate", guessed.path, table, "--out", fitted, "--threads", "1", "--json"),
  );
  const found: number[] = [500, 1000, 2000, 4000].map((bandHz) => changes[0].after[bandHz]);
  return [
    {
      name: "sweep, analyze and calibrate: absorption from 500 to 4000 Hz",
      found: found.map((value) => value.toFixed(3)).join(", "),
      required: `${ABSORPTION} within 10 %`,
      passed: found.every((value) => Math.abs(value / ABSORPTION - 1) <= 0.1),
    },
  ];
}
