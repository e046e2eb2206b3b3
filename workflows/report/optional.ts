import { InputError } from "../../base/input-error.ts";
import type { Omission } from "./types.ts";

/** Reads a part that a report can do without. If it cannot be had, the report says so and goes on. */
export type Optional = <Part>(what: string, read: () => Promise<Part>) => Promise<Part | undefined>;

export function leavingOut(omissions: Omission[]): Optional {
  return (what, read) =>
    read().catch((error: unknown) => {
      if (!(error instanceof InputError)) throw error;
      omissions.push({ what, cause: error.message });
      return undefined;
    });
}
