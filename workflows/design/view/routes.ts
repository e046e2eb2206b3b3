import { InputError } from "../../../base/input-error.ts";
import { pack } from "../../../base/packed.ts";
import { length, type Vector3 } from "../../../base/vector.ts";
import { readSampleSound } from "../../../pipeline/audio/sample-sound.ts";
import { explainFileError } from "../../../pipeline/files/file-errors.ts";
import type { PairResult } from "../../../pipeline/formats/pair-result.ts";
import { sceneJsonSchema } from "../../../scene/json-schema.ts";
import { listMaterials } from "../../../scene/materials/library.ts";
import { SAMPLE_SOUND_NAMES } from "../../../scene/sample-sounds.ts";
import { pageRoute } from "../../serve/files.ts";
import { bytesReply, jsonReply, Refusal, type Route, type Routes } from "../../serve/messages.ts";
import type { Catalogue } from "./catalogue.ts";
import { checkLayout } from "./check-layout.ts";
import type { Design } from "./design.ts";
import { checkCommand } from "./editing/commands.ts";
import type { CommandOutcome, LibraryEntry } from "./types.ts";

const SAMPLE_SOUND_RATE_HZ = 48_000;

/** The page asks for designs, sources and seats by name. None of these routes takes a path. */
export function viewRoutes(catalogue: Catalogue): Routes {
  const about =
    (answer: (design: Design, query: URLSearchParams) => unknown): Route =>
    async ({ query }) => {
      const design = await catalogue.find(query.get("design")).open();
      return bytesReply(pack(found(await answer(design, query), "data")));
    };
  return {
    "GET /api/state": async ({ query, signal }) =>
      jsonReply(await catalogue.stateAfter(Number(query.get("after") ?? -1), signal)),
    "GET /api/details": about((design) => design.details),
    "GET /api/mesh": about((design) => design.mesh()),
    "GET /api/seats": about((design) => design.seatMap()),
    "GET /api/field": about((design, query) => design.field(pairOf(design, query))),
    "GET /api/dry": about((design, query) => design.dry(sourceOf(design, query))),
    "GET /api/responses": about((design, query) =>
      design.responses(pairOf(design, query), query.get("outlet") === "rig" ? "rig" : "headphones", facingOf(query)),
    ),
    "GET /api/library": () => bytesReply(pack(listMaterials() satisfies readonly LibraryEntry[])),
    "GET /api/schema": () => jsonReply(sceneJsonSchema()),
    "POST /api/command": async ({ readJson }) => jsonReply(await carryOut(catalogue, await readJson())),
  };
}

/** What needs no design: the panner page, and the sample sounds. */
export const COMMON_ROUTES: Routes = {
  "GET /panner/": pageRoute("panner"),
  "POST /api/layout": async ({ readJson }) => jsonReply(checkLayout(await readJson())),
  ...Object.fromEntries(
    SAMPLE_SOUND_NAMES.map((sound): [string, Route] => [
      `GET /api/${sound}`,
      async () => bytesReply(pack(await readSampleSound(sound, SAMPLE_SOUND_RATE_HZ))),
    ]),
  ),
};

function found<Value>(value: Value | undefined, what: string): Value {
  if (value === undefined) throw new Refusal(404, `That ${what} is not there, or no longer. Reload the page.`);
  return value;
}

function pairOf({ details }: Design, query: URLSearchParams): PairResult {
  const { pairs } = details.results;
  return found(
    pairs.find(({ source, receiver }) => source === query.get("source") && receiver === query.get("receiver")),
    "seat",
  );
}

function sourceOf({ details }: Design, query: URLSearchParams): number {
  const { sources } = details.results;
  return found(
    [...sources.keys()].find((index) => sources[index].name === query.get("source")),
    "source",
  );
}

function facingOf(query: URLSearchParams): Vector3 | undefined {
  if (!query.has("facing")) return undefined;
  const [x, y, z] = String(query.get("facing")).split(",").map(Number);
  if (!Number.isFinite(length([x, y, z]))) throw new Refusal(400, "A facing is three numbers, such as 1,0,0.");
  return [x, y, z];
}

/** A seat that is dragged through a wall is an everyday event, so it is an outcome and not a failed request. */
async function carryOut(catalogue: Catalogue, data: unknown): Promise<CommandOutcome> {
  if (!catalogue.session) throw new Refusal(400, 'A result cannot be edited. Open its scene with "auralize view".');
  const command = checkCommand(data);
  try {
    await catalogue.session.carryOut(command);
    return { state: catalogue.state };
  } catch (error) {
    const explained = explainFileError(error);
    if (!(explained instanceof InputError)) throw explained;
    return { state: catalogue.state, refusal: explained.message };
  }
}
