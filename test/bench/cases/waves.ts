import { join } from "node:path";
import { packagePath } from "../../../pipeline/files/package-path.ts";
import { loadScene } from "../../../pipeline/inputs/load-scene.ts";
import { prepareScene } from "../../../pipeline/inputs/prepare-scene.ts";
import { traceJobFor } from "../../../pipeline/trace/trace-scene.ts";
import type { PreparedScene } from "../../../scene/prepared-scene.ts";
import type { Setup } from "../../../waves/engine/lay-out.ts";
import { Simulation } from "../../../waves/engine/simulation.ts";
import { stencilAt } from "../../../waves/grid/stencil.ts";
import { planWaves, type WavePlan } from "../../../waves/plan.ts";
import { KEPT_FRAMES } from "../../../waves/scheme.ts";
import { multipolesOf, pulseOf } from "../../../waves/source.ts";
import { wallOf } from "../../../waves/walls/fit-wall.ts";
import { scratchFolder } from "../../support/command.ts";
import { saveScene, sceneOfMeasuredRoom } from "../../validate/measured-room.ts";
import { compare, measureCommand, type Row, repeat, seconds, spread } from "../measure.ts";
import { preparePffdtd } from "../pffdtd.ts";

const PFFDTD = process.env.AURALIZE_BENCH_PFFDTD;
const DATA = process.env.AURALIZE_BENCH_DATA;
const UPDATES_PER_RUN = 4e8;

export async function* run(): AsyncIterable<Row> {
  const studio = await prepareScene(await loadScene(packagePath("rooms", "studio.json")));
  for (const upToHz of [177, 355, 710]) yield await updateRate(studio, upToHz);
  yield DATA ? await costInStudio(DATA) : { work: "the PTB studio", ours: "left out: set AURALIZE_BENCH_DATA" };
}

/** The same grid, walls and number of steps in both engines, on one thread. Only cells of air count. */
async function updateRate(prepared: PreparedScene, upToHz: number): Promise<Row> {
  const job = traceJobFor(prepared, 0);
  const request = { upToHz, isOptional: false, volumeCubicMetres: prepared.volumeCubicMetres, label: "studio" };
  const { grid, clock } = planWaves(prepared.model.room, job, request) as WavePlan;
  const setup: Setup = {
    ...clock,
    grid,
    walls: job.materials.map((material) => wallOf(material, upToHz)),
    source: stencilAt(grid, job.sourcePosition),
    pulse: pulseOf(multipolesOf(undefined), clock, upToHz, job.air.speedMetresPerSecond),
    channels: [stencilAt(grid, job.receiverPositions[0])],
  };
  const blockSteps = KEPT_FRAMES * clock.stepsPerFrame;
  const blockCount = Math.min(24, Math.ceil(UPDATES_PER_RUN / (grid.airNodes.length * blockSteps)));
  const rate = (runSeconds: number) => (grid.airNodes.length * blockSteps * blockCount) / runSeconds / 1e6;
  const ours = async () => {
    const simulation = new Simulation(setup);
    const runSeconds = await seconds(() => Array.from({ length: blockCount }, () => simulation.advance()));
    simulation.close();
    return rate(runSeconds);
  };
  const work = `the studio to ${upToHz} Hz, ${grid.airNodes.length} cells`;
  const unit = "million updates/s";
  if (!PFFDTD) {
    return {
      work,
      ours: spread(await repeat(3, ours), unit),
      baseline: "set AURALIZE_BENCH_PFFDTD to its single-precision CPU engine",
    };
  }
  const theirs = await preparePffdtd(PFFDTD, setup, blockSteps * blockCount);
  return compare(work, "pffdtd", unit, await repeat(3, async () => [await ours(), rate(theirs())]));
}

async function costInStudio(dataFolder: string): Promise<Row> {
  // The waves take as long with any number of rays, and few leave their time the clearer.
  const scene = { ...sceneOfMeasuredRoom(join(dataFolder, "rooms", "ptb-rr3-studio-open")), tracing: { rays: 10_000 } };
  const secondsEach = (path: string) =>
    measureCommand(["render", path, "--out", scratchFolder(), "--threads", "1"]).seconds / scene.sources.length;
  const paths = [scene, { ...scene, waves: false }].map(saveScene);
  return compare(
    "the PTB studio, for each source",
    "without waves",
    "s",
    await repeat(3, () => paths.map(secondsEach)),
  );
}
