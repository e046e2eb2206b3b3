import { InputError } from "./input-error.ts";

/** Refuses stored data whose `version` is later than the one that we read. All else is left to its own checks. */
export function refuseNewerVersion(data: unknown, version: number, place: string): void {
  const found = (data as { version?: unknown } | null | undefined)?.version;
  if (typeof found !== "number" || found <= version) return;
  throw new InputError(
    `${place}: it is of version ${found}, and this auralize reads version ${version}. Update auralize.`,
  );
}
