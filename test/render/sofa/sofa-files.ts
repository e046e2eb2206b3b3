import { readFileSync } from "node:fs";
import { join } from "node:path";
import { File, ready } from "h5wasm/node";
import { scratchFolder } from "../../support/command.ts";

export async function writeHdf5(write: (file: File) => void) {
  await ready;
  const path = join(scratchFolder(), "file.sofa");
  const file = new File(path, "w", { track_order: true });
  write(file);
  file.close();
  return readFileSync(path);
}
