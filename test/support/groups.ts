import { readdirSync } from "node:fs";

/** The names of a folder's TypeScript files, or those of them that were asked for. An unknown name ends the program. */
export function chooseGroups(folder: URL, asked: string[]) {
  const names = readdirSync(folder)
    .filter((file) => file.endsWith(".ts"))
    .map((file) => file.slice(0, -".ts".length))
    .sort();
  const unknown = asked.filter((name) => !names.includes(name));
  if (unknown.length > 0) {
    console.error(`There is no ${unknown.join(" or ")}. Choose from: ${names.join(", ")}.`);
    process.exit(2);
  }
  return asked.length > 0 ? [...new Set(asked)] : names;
}
