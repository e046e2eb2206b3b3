import { existsSync, mkdirSync, rmSync, symlinkSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { isComplete } from "../../../workflows/batch/folder/job-folder.ts";
import { deliveriesName } from "../../../workflows/batch/queue/protocol.ts";
import { copyJob, SharedFolder } from "../../../workflows/batch/queue/shared-folder.ts";
import { scratchFolder } from "../../support/command.ts";
import { project } from "./batches.ts";

const RUN = "0123456789abcdef";

test("a run's folder is found wherever the disk is mounted, but never outside the shared folder", async () => {
  const disk = scratchFolder();
  for (const name of ["shared/out", "private"]) mkdirSync(join(disk, name, deliveriesName(RUN)), { recursive: true });
  symlinkSync(join(disk, "private"), join(disk, "shared", "link"));
  const shared = new SharedFolder(join(disk, "shared"));
  const find = (path: string, run = RUN) => shared.findDeliveries({ workFolder: path.split("/"), run });
  for (const path of [join(disk, "shared", "out"), "/mnt/elsewhere/out", "Z:/out"]) {
    expect(await find(path)).toBe(join(shared.path, "out", deliveriesName(RUN)));
  }
  for (const path of [join(disk, "private"), "../private", "out/../../private", "link"]) {
    expect(await find(path)).toBeUndefined();
  }
  expect(await find("out", "fedcba9876543210")).toBeUndefined();
});

test("a shared folder must be a folder", () => {
  const { path, folder } = project();
  expect(() => new SharedFolder(path)).toThrow("it is a file");
  expect(() => new SharedFolder(join(folder, "gone"))).toThrow(/gone: there is no such/);
});

test("a copy is whole or not there, and one that is cut short is not taken", async () => {
  const { write, folder } = project();
  const [job, copy] = [join(folder, "job"), join(folder, "copy")];
  write("job/.job.json", { version: 1, fingerprint: "print", files: [["seat/a.wav", "hash"]] });
  write("job/seat/a.wav", "sound");
  const byteCount = await copyJob(job, copy);
  expect([await isComplete(copy, "print", byteCount), await isComplete(copy, "other", byteCount)]).toEqual([
    true,
    false,
  ]);
  truncateSync(join(copy, "seat/a.wav"), 2);
  expect(await isComplete(copy, "print", byteCount)).toBe(false);

  await expect(copyJob(job, join(folder, "ended", "copy"))).rejects.toThrow("ENOENT");
  rmSync(join(job, "seat/a.wav"));
  await expect(copyJob(job, join(folder, "second"))).rejects.toThrow("ENOENT");
  expect(["ended", "second"].filter((name) => existsSync(join(folder, name)))).toEqual([]);
});
