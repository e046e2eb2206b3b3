import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { expect, test } from "vitest";
import { packagePath } from "../pipeline/files/package-path.ts";

const PURE = ["base", "acoustics", "geometry", "tracing", "waves", "render", "scene"];
const ORDER = [...PURE, "pipeline", "workflows", "cli"];

/** The table in docs/code-map.md. */
const MAY_IMPORT = {
  ...Object.fromEntries(ORDER.map((folder, index) => [folder, ORDER.slice(0, index)])),
  waves: ["base", "acoustics", "geometry"],
  render: ["base", "acoustics"],
  viewer: PURE,
};

const topOf = (path) => path.split("/")[0];
const sources = readdirSync(packagePath())
  .filter((folder) => folder in MAY_IMPORT)
  .flatMap((folder) => readdirSync(packagePath(folder), { recursive: true }).map((path) => `${folder}/${path}`))
  .map((path) => path.replaceAll("\\", "/"))
  .filter((path) => /(?<!\.generated)\.(ts|css|html)$/.test(path))
  .map((path) => ({ path, text: readFileSync(packagePath(path), "utf8") }));
const imports = sources.flatMap(({ path, text }) =>
  [...text.matchAll(/(import type [^;]*?|export type {[^;]*?)?(?:from |import[ (])"(\.[^"]+|node:[^"]+)"/g)].map(
    ([, type, target]) => ({
      from: path,
      to: target.startsWith(".") ? posix.join(posix.dirname(path), target) : target,
      isType: type !== undefined,
    }),
  ),
);

test("each folder imports only what the code map allows", () => {
  const isAllowed = ({ from, to, isType }) => {
    if (to.startsWith("node:")) return ![...PURE, "viewer"].includes(topOf(from));
    if (to === "package.json" || (topOf(from) === "viewer" && isType)) return true;
    return [topOf(from), ...MAY_IMPORT[topOf(from)]].includes(topOf(to));
  };
  expect(imports.length).toBeGreaterThan(sources.length);
  expect(imports.filter((each) => !isAllowed(each))).toEqual([]);
});

test("no folders import each other, at any level or by way of others", () => {
  // An import joins the two folders at which its paths part.
  const needs = new Map();
  for (const { from, to } of imports) {
    const [source, target] = [from, to].map((path) => posix.dirname(path).split("/"));
    const depth = source.findIndex((name, index) => name !== target[index]);
    if (depth < 0 || depth >= target.length) continue;
    const [user, used] = [source, target].map((parts) => parts.slice(0, depth + 1).join("/"));
    needs.set(user, new Set(needs.get(user)).add(used));
  }
  const isInCircle = (folder) => {
    const reached = new Set(needs.get(folder));
    for (const other of reached) for (const next of needs.get(other) ?? []) reached.add(next);
    return reached.has(folder);
  };
  expect([...needs.keys()].filter(isInCircle)).toEqual([]);
});

test("only cli/ prints", () => {
  const printing = sources.filter(({ text }) => /\bconsole\.\w+\(|process\.std(out|err)/.test(text));
  expect(printing.map(({ path }) => path).filter((path) => !["cli", "viewer"].includes(topOf(path)))).toEqual([]);
});
