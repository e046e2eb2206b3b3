import { stat } from "node:fs/promises";
import { InputError } from "../../base/input-error.ts";

/** Refuses an output that is one of the inputs, under whatever name or link. */
export async function protectInputs(outputPath: string, inputPaths: readonly string[]): Promise<void> {
  const [output, ...inputs] = await Promise.all([outputPath, ...inputPaths].map(identify));
  if (output === undefined || !inputs.includes(output)) return;
  const inputPath = inputPaths[inputs.indexOf(output)];
  throw new InputError(`${outputPath}: writing it would overwrite the input ${inputPath}. Choose another name.`);
}

async function identify(path: string): Promise<string | undefined> {
  const status = await stat(path, { bigint: true }).catch(() => undefined);
  return status && `${status.dev}:${status.ino}`;
}
