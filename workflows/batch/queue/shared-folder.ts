import { realpathSync, statSync } from "node:fs";
import { copyFile, mkdir, open, realpath, rm } from "node:fs/promises";
import { join, relative, sep } from "node:path";
import { InputError } from "../../../base/input-error.ts";
import { explainFileError } from "../../../pipeline/files/file-errors.ts";
import { foldersOf, staysWithinFolder } from "../../../pipeline/files/safe-names.ts";
import { listJobFiles } from "../folder/job-folder.ts";
import { deliveriesName, type Order } from "./protocol.ts";

/** The part of a shared disk in which a worker's operator lets it write results. */
export class SharedFolder {
  readonly path: string;

  constructor(path: string) {
    try {
      this.path = realpathSync.native(path);
    } catch (error) {
      throw explainFileError(error, path);
    }
    if (!statSync(this.path).isDirectory()) {
      throw new InputError(`${path}: it is a file. Give --shared a folder that holds the batches' --out folders.`);
    }
  }

  /**
   * The folder that an order's submitter made for deliveries, if it is within this one. Machines may mount the disk at
   * different places, so each ending of the submitter's path is tried. The run's random name leaves no doubt.
   */
  async findDeliveries({ workFolder, run }: Pick<Order, "workFolder" | "run">): Promise<string | undefined> {
    const parts = [...workFolder, deliveriesName(run)];
    const endings = parts.map((_, first) => parts.slice(first).join("/")).filter(staysWithinFolder);
    for (const ending of endings) {
      const found = await realpath(join(this.path, ending)).catch(() => undefined);
      if (found && staysWithinFolder(relative(this.path, found).replaceAll(sep, "/"))) return found;
    }
    return undefined;
  }
}

/** Copies a finished job to a new folder, through to the disk or not at all. Gives the size of its files. */
export async function copyJob(from: string, to: string): Promise<number> {
  const paths = await listJobFiles(from);
  // Not recursive, so that the folder of a run that has ended is not made again.
  await mkdir(to);
  try {
    for (const folder of foldersOf(paths)) await mkdir(join(to, folder));
    let byteCount = 0;
    for (const path of paths) {
      await copyFile(join(from, path), join(to, path));
      const file = await open(join(to, path), "r+");
      await file.sync().finally(() => file.close());
      byteCount += statSync(join(from, path)).size;
    }
    return byteCount;
  } catch (error) {
    await rm(to, { recursive: true, force: true });
    throw error;
  }
}
