import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { expect, test } from "vitest";
import { createProgressBar } from "../../cli/printing/progress-bar.ts";
import { formatSummary } from "../../cli/printing/render-summary.ts";
import { readSeatMap } from "../../pipeline/formats/read-result.ts";
import { renderScene } from "../../pipeline/run/render-scene.ts";
import { auralize, CLI } from "../support/command.ts";
import { SMALL_SCENE, snapshot, writeScene } from "../support/scenes.ts";

test("the command says which file to play, and its threads and working folder change no byte", async () => {
  const { folder, vary, out } = writeScene();
  const name = basename(folder);
  const flags = ["--out", `${name}/out`, "--threads", "3", "--seed", "7", "--layout", "stereo", "--headphones"];
  const { status, stdout, stderr } = await auralize(["render", `${name}/scene.json`, ...flags], {
    cwd: dirname(folder),
  });
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  expect(stdout).toMatch(/voice +seat +0\.\d\d/);
  expect(stdout).toMatch(/Play on headphones: .*headphones\.wav\nPlay on stereo \(2 channels\): .*playback\.wav/);

  const output = { ...SMALL_SCENE.output, layout: "stereo", headphones: true };
  await renderScene(vary({ output, tracing: { ...SMALL_SCENE.tracing, seed: 7 } }), join(folder, "alone"));
  expect(snapshot(out)).toEqual(snapshot(join(folder, "alone")));
});

test("the closing table gives a seat map's range", async () => {
  const changes = {
    materials: { "*": { absorption: 1 } },
    receivers: [],
    seatMap: { surfaces: ["floor"], spacing: 3.5 },
  };
  const { loaded, out } = writeScene(changes);
  const results = await renderScene(loaded, out, { content: "parameters" });
  // The seats are 1.07 and 3.41 m from the source.
  expect(formatSummary(results, await readSeatMap(out, results), out)).toMatch(
    /2 seats, lowest .* 9\.3 .*\n.*highest .* 19\.4 /,
  );
});

test("a cut-off scene gets exit 2, its place and no stack trace", async () => {
  const { folder, path, out } = writeScene();
  writeFileSync(path, '{"model": "room.obj",\n"sources": [');
  const { status, stderr } = await auralize(["render", "scene.json", "--out", out], { cwd: folder });
  expect(status).toBe(2);
  expect(stderr).toMatch(/^error: scene\.json, line 2, column 13: .*cut off.*\n$/);
  expect(existsSync(out)).toBe(false);
});

test("a killed run leaves the earlier result as it was, and the next run clears up after it", async () => {
  const { path, vary, out } = writeScene({ tracing: { rays: 1e9 } });
  const quick = vary({ tracing: { rays: 100 } });
  await renderScene(quick, out);
  const before = snapshot(out);
  const child = spawn(process.execPath, [CLI, "render", path, "--out", out, "--threads", "1"], { stdio: "ignore" });
  const closed = once(child, "close");
  const lastBeforeTracing = join(out, ".auralize-partial", String(child.pid), "excerpts", "voice.excerpt.wav");
  while (!existsSync(lastBeforeTracing) && child.exitCode === null) await setTimeout(20);
  child.kill("SIGKILL");
  expect(await closed).toEqual([null, "SIGKILL"]);
  expect(snapshot(out)).toMatchObject(before);
  await renderScene(quick, out);
  expect(snapshot(out)).toEqual(before);
});

test("the progress bar fits a terminal's line and clears it, and stays out of a log", () => {
  const written: string[] = [];
  for (const isTTY of [false, true]) {
    const bar = createProgressBar(
      { isTTY, columns: 40, write: (text: string) => written.push(text) } as never,
      "xterm",
    );
    bar.show(0.5, "Tracing\nfor a long time");
    bar.clear();
  }
  expect(written).toEqual([`\r\x1b[K${"█".repeat(12)}${"░".repeat(12)}  50 %  Tracing`, "\r\x1b[K"]);
});
