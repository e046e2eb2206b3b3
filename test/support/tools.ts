import { spawnSync } from "node:child_process";

export const IS_CI = !["", "0", "false"].includes(process.env.CI ?? "");

/** Says which checks cannot run here, and why. In CI that is a failure. */
export function leaveOut(checks: string, reason: string) {
  if (IS_CI) throw new Error(`CI may not skip ${checks}: ${reason}`);
  process.stderr.write(`Skipping ${checks}: ${reason}\n`);
}

/** Whether `checks` must be left out for want of a program, as in `describe.skipIf(lacks(…))`. */
export function lacks(program: string, checks: string) {
  const isMissing = spawnSync(program, ["--version"]).error !== undefined;
  if (isMissing) leaveOut(checks, `${program} is not on PATH. Install it.`);
  return isMissing;
}
