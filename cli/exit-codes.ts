import { CommanderError } from "commander";
import { InputError } from "../base/input-error.ts";
import { explainFileError } from "../pipeline/files/file-errors.ts";
import { printNote } from "./printing/print.ts";

export const EXIT_CRASH = 1;
export const EXIT_BAD_INPUT = 2;

/** Prints what ended a command, and gives its exit code. */
export function reportFailure(error: unknown): number {
  // Commander has printed its own message, or the help.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : EXIT_BAD_INPUT;
  const explained = explainFileError(error);
  if (explained instanceof InputError) {
    printNote(`error: ${explained.message}`);
    return EXIT_BAD_INPUT;
  }
  console.error(error);
  return EXIT_CRASH;
}
