import { InputError } from "../../base/input-error.ts";

const EXPLANATIONS: Record<string, string> = {
  ENOENT: "there is no such file or folder. Check the path and its spelling",
  EISDIR: "it is a folder. Name a file",
  ENOTDIR: "part of that path is a file, not a folder. Check the path",
  EEXIST: "something of that name is in the way. Move it, or choose another name",
  EACCES: "permission is denied. Change its permissions, or use another place",
  EPERM: "permission is denied. Close any program that has it open, or use another place",
  EROFS: "the disk is read-only. Use another place",
  ENOSPC: "the disk is full. Free some space and run again",
  EDQUOT: "the disk quota is used up. Free some space and run again",
  ENAMETOOLONG: "the name is too long. Shorten it",
  ELOOP: "its links go round in a circle. Name the real file",
};

/** The system's code for a failure, such as `ENOENT`. */
export function errorCode(error: unknown): string | undefined {
  return error instanceof Error && "code" in error ? String(error.code) : undefined;
}

/** Turns a file-system failure that the user can put right into an `InputError`; any other error is returned as it is. */
export function explainFileError(error: unknown, path?: string): unknown {
  const explanation = EXPLANATIONS[errorCode(error) ?? ""];
  if (!explanation) return error;
  const place = path ?? (error as NodeJS.ErrnoException).path ?? "output";
  return new InputError(`${place}: ${explanation}.`, { cause: error });
}
