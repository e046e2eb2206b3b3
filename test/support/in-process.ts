import { vi } from "vitest";
import { reportFailure } from "../../cli/exit-codes.ts";
import { createProgram } from "../../cli/program.ts";

/** As `auralize` in command.ts, without the start of a process. It takes over this one, so run one at a time. */
export async function runInThisProcess(args: string[], { cwd = "." } = {}) {
  const output = { stdout: "", stderr: "" };
  const spies = [
    ...(["stdout", "stderr"] as const).map((stream) =>
      vi.spyOn(process[stream], "write").mockImplementation((text) => {
        output[stream] += text;
        return true;
      }),
    ),
    // A batch listens for signals until its process ends.
    ...(args[0] === "batch" ? [vi.spyOn(process, "on").mockReturnThis()] : []),
  ];
  const home = process.cwd();
  try {
    process.chdir(cwd);
    await createProgram().parseAsync(args, { from: "user" });
    return { status: process.exitCode ?? 0, ...output };
  } catch (error) {
    const status = reportFailure(error);
    return { status, ...output };
  } finally {
    process.exitCode = undefined;
    process.chdir(home);
    for (const spy of spies) spy.mockRestore();
  }
}
