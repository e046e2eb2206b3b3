import { existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { auralize } from "../support/command.ts";
import { snapshot } from "../support/scenes.ts";
import { batch, project, start, tableOf, until } from "../workflows/batch/batches.ts";

/** Waits for ever in any job's process that is given a scene with this description, or ends that process. */
function interfering(description: string, action: string) {
  const code = `if (process.send) { const emit = process.emit; process.emit = function (name, message, ...rest) {
    if (message?.task?.loaded.scene.description === "${description}") { ${action}; return true; }
    return emit.call(this, name, message, ...rest); }; }`;
  return { NODE_OPTIONS: `--import data:text/javascript,${encodeURIComponent(code)}` };
}

test("a run that is killed, and then one that is stopped, go on to the folder of an unbroken run", async () => {
  const { sweep, folder, out } = project();
  const path = sweep({ vary: { description: ["a", "b", "c"], "output.layout": ["ortho5", "stereo"] } });
  const args = ["batch", path, "--out", out, "--threads", "1"];
  const identityOfFirst = () => statSync(join(out, "scene_a_ortho5/results.json"), { bigint: true }).ctimeNs;

  const killed = start(args, { env: interfering("b", "") });
  await until(() => existsSync(join(out, "scene_a_stereo")));
  const first = identityOfFirst();
  await expect(batch([path], out)).rejects.toThrow(`another run is writing there (process ${killed.child.pid} `);
  killed.child.kill("SIGKILL");
  await killed.ended;

  const stopped = start(args, { env: interfering("c", "") });
  await until(() => existsSync(join(out, "scene_b_stereo")));
  // With no terminal, as under nohup, a hang-up is not for it.
  stopped.child.kill("SIGHUP");
  stopped.child.kill("SIGINT");
  expect(await stopped.ended).toBe(130);
  expect(stopped.output).toContain("6 jobs: 2 done, 2 skipped as up to date, 2 not run.");
  expect(readdirSync(out).filter((name) => name.startsWith("."))).toEqual([]);

  expect((await batch([path], out)).ran).toHaveLength(2);
  expect(identityOfFirst()).toBe(first);
  // That run traces every job for itself, where the commands shared one trace.
  await batch([path], join(folder, "unbroken"));
  expect(snapshot(out)).toEqual(snapshot(join(folder, "unbroken")));
});

test("a job whose process is killed fails alone, and the exit code tells of it", async () => {
  const { sweep, out } = project();
  const path = sweep({ vary: { description: ["a", "b"] } });
  const env = interfering("a", `process.kill(process.pid, "SIGKILL")`);
  const run = start(["batch", path, "--out", out, "--parameters-only", "--threads", "1"], { env });
  expect(await run.ended).toBe(1);
  expect(tableOf(out, "failures.csv")).toMatch(/\nscene_a,.*runs out of memory/);
  expect(tableOf(out)).toContain("\nscene_b,");
});

test("a dry run checks and counts every job, and writes nothing", async () => {
  const { sweep, out } = project();
  const path = sweep({ vary: { "receivers[0].position[0]": [3, 4, 50] } });
  const { status, stdout, stderr } = await auralize(["batch", path, "--out", out, "--dry-run", "--threads", "1"]);
  expect([status, stdout]).toEqual([2, "3 jobs: 2 ready to run, 1 with a fault. Nothing was written.\n"]);
  expect(stderr).toMatch(/job scene_50: .* outside the room/);
  expect(existsSync(out)).toBe(false);
});
