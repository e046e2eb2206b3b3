// Remakes the files that are named, or else all models and sounds: npx tsx rooms/scripts/main.ts [FILE…]
import { packagePath } from "../../pipeline/files/package-path.ts";
import { writeWholeFile } from "../../pipeline/files/write-whole.ts";
import { MODELS, SOUNDS } from "./shipped-files.ts";

const makers = { ...MODELS, ...SOUNDS };
const named = process.argv.slice(2);
for (const fileName of named.length > 0 ? named : Object.keys(makers)) {
  if (!(fileName in makers)) throw new Error(`No script makes ${fileName}. Name any of ${Object.keys(makers)}.`);
  await writeWholeFile(packagePath("rooms", fileName), makers[fileName]());
  console.log(`rooms/${fileName}`);
}
