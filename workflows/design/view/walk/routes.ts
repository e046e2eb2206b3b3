import { pack } from "../../../../base/packed.ts";
import { loadSceneOutput } from "../../../../pipeline/inputs/prepare-sound.ts";
import { loadBuiltInHead } from "../../../../render/binaural/built-in-head.ts";
import type { Head } from "../../../../render/binaural/head.ts";
import { headGridOf } from "../../../../render/moving/head-grid.ts";
import type { PreparedScene } from "../../../../scene/prepared-scene.ts";
import { bytesReply, Refusal, type Routes } from "../../../serve/messages.ts";
import type { Catalogue } from "../catalogue.ts";
import { walkSceneOf, walkSceneOfResult } from "./walk-scene.ts";

const RATES_HZ = { least: 8000, most: 48_000 };

/** The page traces and renders a walk itself, so these only hand it the room and the head. */
export function walkRoutes(catalogue: Catalogue): Routes {
  const preparedOf = async (query: URLSearchParams): Promise<PreparedScene | undefined> => {
    const { id, kind } = catalogue.find(query.get("design"));
    return kind === "result" ? undefined : catalogue.session?.prepared(id);
  };
  return {
    "GET /api/walk": async ({ query }) => {
      const prepared = await preparedOf(query);
      const scene = prepared
        ? walkSceneOf(prepared, prepared.model.room)
        : await walkSceneOfResult(await catalogue.find(query.get("design")).open());
      return bytesReply(pack(scene));
    },
    "GET /api/head": async ({ query }) => {
      const sampleRate = Number(query.get("rate"));
      if (!(Number.isInteger(sampleRate) && sampleRate >= RATES_HZ.least && sampleRate <= RATES_HZ.most)) {
        throw new Refusal(400, `A rate is a whole number from ${RATES_HZ.least} to ${RATES_HZ.most}.`);
      }
      return bytesReply(pack(headGridOf(await headOf(await preparedOf(query), sampleRate))));
    },
  };
}

async function headOf(prepared: PreparedScene | undefined, sampleRate: number): Promise<Head> {
  const loaded = prepared?.loaded;
  const output =
    loaded &&
    (await loadSceneOutput({ ...loaded, scene: { output: { ...loaded.scene.output, sampleRate } } }, "binaural"));
  return output?.kind === "binaural" ? output.head : loadBuiltInHead(sampleRate);
}
