import { realpath } from "node:fs/promises";
import { basename, dirname, extname, join, relative } from "node:path";
import * as z from "zod";
import { ROOM_USES } from "../../acoustics/findings/uses.ts";
import { checkData } from "../../base/json/check-data.ts";
import { name, point } from "../../base/json/values.ts";
import { pack } from "../../base/packed.ts";
import { LENGTH_UNITS, UP_AXES } from "../../geometry/units.ts";
import { SAMPLE_SOUND_NAMES } from "../../scene/sample-sounds.ts";
import type { Catalogue } from "../design/view/catalogue.ts";
import { fileWithin, pageRoute } from "../serve/files.ts";
import { bytesReply, jsonReply, Refusal, type Reply, type Routes } from "../serve/messages.ts";
import { copySampleSound } from "../setup/copy-sample-sound.ts";
import { initScene } from "../setup/init-scene.ts";
import { copyExample, freeName, listFolder } from "./job-folder.ts";
import { ModelCache, previewModel } from "./preview.ts";
import { checkUpload, receiveUpload } from "./uploads.ts";

const fileRequest = z.strictObject({ file: z.string() });
const modelRequest = fileRequest.extend({
  units: z.enum(LENGTH_UNITS).optional(),
  up: z.enum(UP_AXES).optional(),
  space: z.union([z.string(), point]).optional(),
});
const newJobRequest = modelRequest.extend({ name: name.optional(), use: z.enum(ROOM_USES).optional() });
const sampleRequest = z.strictObject({ sound: z.enum(SAMPLE_SOUND_NAMES) });

/** The start page, and all that adds files to the job's folder. No path leads out of that folder. */
export function startRoutes(folder: string, catalogue: Catalogue): Routes {
  const models = new ModelCache();
  const locate = async (file: string): Promise<string> =>
    join(folder, relative(await realpath(folder), await fileWithin(folder, file)));
  const open = async (path: string): Promise<Reply> => {
    await catalogue.openScene(path, { mends: true });
    models.clear();
    return jsonReply({ file: relative(folder, path) });
  };
  const sceneFolder = (): string => {
    if (!catalogue.session) throw new Refusal(400, "No scene is open. Open one from the start page.");
    return dirname(catalogue.session.path);
  };
  return {
    "GET /": (request) => pageRoute(catalogue.designs.length > 0 ? "view" : "start")(request),
    "GET /start/": pageRoute("start"),
    "GET /api/folder": async () => jsonReply(await listFolder(folder)),
    "GET /api/upload": ({ query }) => jsonReply(checkUpload(query)),
    "POST /api/upload": async (request) =>
      jsonReply(await receiveUpload(request, request.query.get("beside") === "scene" ? sceneFolder() : folder)),
    "POST /api/sample": async ({ readJson }) => {
      const { sound } = checkData(sampleRequest, await readJson(), "The request");
      return jsonReply({ file: await copySampleSound(sceneFolder(), sound) });
    },
    "POST /api/preview": async ({ readJson }) => {
      const { file, ...flags } = checkData(modelRequest, await readJson(), "The request");
      const path = await locate(file);
      return bytesReply(pack(await previewModel(path, models.readerOf(path), flags)));
    },
    "POST /api/create": async ({ readJson }) => {
      const { file, name, ...flags } = checkData(newJobRequest, await readJson(), "The request");
      const path = await locate(file);
      const fileName = freeName(dirname(path), basename(path, extname(path)), ".json");
      return open((await initScene(path, flags, { fileName, name, read: models.readerOf(path) })).path);
    },
    "POST /api/open": async ({ readJson }) =>
      open(await locate(checkData(fileRequest, await readJson(), "The request").file)),
    "POST /api/example": async ({ readJson }) =>
      open(await copyExample(checkData(fileRequest, await readJson(), "The request").file, folder)),
  };
}
