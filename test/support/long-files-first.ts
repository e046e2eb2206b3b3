import { readFileSync } from "node:fs";
import { BaseSequencer, type TestSpecification } from "vitest/node";

/** Files that start a browser or a process, or trace rays of their own, take longest. */
const COSTLY = /support\/browser\.ts|\/batches\.ts|tracing\/trace\.ts/;

/** Leaves the short files for the end, so that all cores finish together, even with no timings from an earlier run. */
export class LongFilesFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]) {
    const isCostly = ({ moduleId }: TestSpecification) => COSTLY.test(readFileSync(moduleId, "utf8"));
    const sorted = await super.sort(files);
    return [...sorted.filter(isCostly), ...sorted.filter((file) => !isCostly(file))];
  }
}
