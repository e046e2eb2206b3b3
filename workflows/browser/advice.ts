import * as z from "zod";
import { checkData } from "../../base/json/check-data.ts";
import { advise } from "../design/advice/advise.ts";
import type { Catalogue } from "../design/view/catalogue.ts";
import { jsonReply, Refusal, type Routes } from "../serve/messages.ts";

const adviceRequest = z.strictObject({
  design: z.string(),
  vary: z.array(z.string()).min(1).optional(),
  margin: z.boolean().optional(),
});

export function adviceRoutes(catalogue: Catalogue): Routes {
  return {
    "POST /api/advice": async ({ readJson, signal }) => {
      const { design, ...wishes } = checkData(adviceRequest, await readJson(), "The request");
      if (!catalogue.session) throw new Refusal(400, "Advice needs a scene. Open one from the start page.");
      const { loaded, model } = await catalogue.session.prepared(design);
      return jsonReply(await catalogue.runTask(signal, (options) => advise(loaded, { ...options, ...wishes, model })));
    },
  };
}
