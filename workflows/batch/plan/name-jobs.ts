import { dirname, parse, resolve, sep } from "node:path";
import { sha256 } from "../../../pipeline/files/hash.ts";
import { distinctFileNames } from "../../../pipeline/files/safe-names.ts";
import { isBatchFile } from "../folder/batch-index.ts";
import type { Job, JobFile } from "./job.ts";

const MAX_SUFFIX_LENGTH = 100;

/** The jobs in the order of the table: file by file, and within a sweep as it lists its values. */
export function nameJobs(files: readonly JobFile[]): Job[] {
  const stems = distinctStems(files);
  const sorted = files
    .map((file) => ({ ...file, stem: stems.get(file) ?? file.stem }))
    .map((file) => ({ ...file, key: `${inNaturalOrder(file.stem)}\0${resolve(file.path)}` }))
    .sort((a, b) => (a.key < b.key ? -1 : 1));
  const jobs = sorted.flatMap(({ path, stem, variants }) =>
    variants.map(({ suffix, ...variant }) => {
      const name = stem + (suffix.length > MAX_SUFFIX_LENGTH ? `_${sha256(suffix).slice(0, 12)}` : suffix);
      return { ...variant, file: path, name: isBatchFile(name) ? `_${name}` : name };
    }),
  );
  const names = distinctFileNames(jobs.map(({ name }) => name));
  return jobs.map((job, index) => ({ ...job, name: names[index] }));
}

/** A key that puts room-2 before room-10, and 0.25 before 0.3, in every locale. */
function inNaturalOrder(name: string): string {
  return name.replace(
    /(\d+)(?:\.(\d+))?/g,
    (_, whole, fraction = "") => whole.padStart(12, "0") + fraction.padEnd(12, "0"),
  );
}

/** Files whose jobs would share a name take their paths from where those part: a/room.json becomes a-room. */
function distinctStems(files: readonly JobFile[]): Map<JobFile, string> {
  const claimants = new Map<string, Set<JobFile>>();
  for (const file of files) {
    for (const { suffix } of file.variants) {
      const name = `${file.stem}${suffix}`.toLowerCase();
      claimants.set(name, (claimants.get(name) ?? new Set<JobFile>()).add(file));
    }
  }
  const stems = new Map<JobFile, string>();
  for (const rivals of [...claimants.values()].filter(({ size }) => size > 1)) {
    const paths = [...rivals].map(({ path }) => [...dirname(resolve(path)).split(sep), parse(path).name]);
    let shared = 0;
    while (paths.every((parts) => parts[shared] === paths[0][shared] && shared < parts.length - 1)) shared++;
    for (const [index, file] of [...rivals].entries()) stems.set(file, paths[index].slice(shared).join("-"));
  }
  return stems;
}
