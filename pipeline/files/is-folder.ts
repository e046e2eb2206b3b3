import { statSync } from "node:fs";

/** False also for what is missing or cannot be reached, which whoever opens it will then explain. */
export function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}
