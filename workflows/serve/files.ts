import { createReadStream } from "node:fs";
import { realpath, stat } from "node:fs/promises";
import { extname, isAbsolute, join, relative, sep } from "node:path";
import { packagePath } from "../../pipeline/files/package-path.ts";
import { permissionsPolicy } from "./guards.ts";
import { Refusal, type Reply, type Route } from "./messages.ts";

const DATA_TYPES: Record<string, string> = {
  ".csv": "text/csv; charset=utf-8",
  ".json": "application/json; charset=utf-8",
  ".wav": "audio/wav",
};

/** Only our own files get these types, so a page or script in a user's folder never runs. */
const PAGE_TYPES: Record<string, string> = {
  ".css": "text/css; charset=utf-8",
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
};

/** The real path of a plain file in `folder`. Refuses one that lies outside, whether by `..` or by a link. */
export async function fileWithin(folder: string, relativePath: string): Promise<string> {
  // What is outside gets the same answer as what is missing, which tells nothing of the rest of the disk.
  const refusal = new Refusal(404, `There is no file "${relativePath}" in the folder that is served.`);
  try {
    const root = await realpath(folder);
    const path = await realpath(join(root, relativePath));
    const steps = relative(root, path);
    if (steps.split(sep)[0] !== ".." && !isAbsolute(steps) && (await stat(path)).isFile()) return path;
  } catch {}
  throw refusal;
}

async function streamFile(path: string, types: Record<string, string>): Promise<Reply> {
  return {
    contentType: types[extname(path).toLowerCase()] ?? "application/octet-stream",
    headers: { "Content-Length": (await stat(path)).size },
    body: createReadStream(path),
  };
}

/** Sends a file from a folder of the user's. */
export async function fileReply(folder: string, relativePath: string): Promise<Reply> {
  return streamFile(await fileWithin(folder, relativePath), DATA_TYPES);
}

async function builtFileReply(folderName: string, relativePath: string): Promise<Reply> {
  return streamFile(await fileWithin(packagePath("dist", "pages", folderName), relativePath), PAGE_TYPES);
}

/** The route to the page built from `viewer/NAME/index.html`. Put it at `/` or one folder deep, such as `/panner/`. */
export function pageRoute(name: string): Route {
  return async () => {
    const reply = await builtFileReply(name, "index.html");
    const policy = permissionsPolicy({ hasMicrophone: name === "view" });
    return { ...reply, headers: { ...reply.headers, "Permissions-Policy": policy } };
  };
}

/** The scripts and styles of the pages. */
export const assetRoute: Route = (request) => builtFileReply("assets", request.rest);
