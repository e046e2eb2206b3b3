import { analyseResponse, interauralTables } from "../../acoustics/recorded/analyse-response.ts";
import type { SoundField } from "../../acoustics/sound-field.ts";
import type { LoadedScene } from "../../scene/check-scene.ts";
import { type PreparedSound, prepareSound } from "../inputs/prepare-sound.ts";
import type { Errand } from "../threads/errands.ts";
import { earsTo, type PairResponses, type ReceiverListener, responsesTo } from "./make-responses.ts";

export type InterauralTables = ReturnType<typeof interauralTables>;

/** A pair's responses, with the IACC of its ears if it has them. */
export interface HeardPair extends PairResponses {
  interaural?: InterauralTables;
}

/** The responses for the scene's output, or those for the headphones beside it. */
export interface ResponsePart {
  part: "output" | "headphones";
  field: SoundField;
  listener: ReceiverListener;
}

/** A worker loads the scene's layout or head itself, once for each run. */
export interface ResponseOrder extends ResponsePart {
  runId: string;
  loaded: LoadedScene;
}

export async function makePart(
  { part, field, listener }: ResponsePart,
  { headphones, ...sound }: PreparedSound,
): Promise<Partial<HeardPair>> {
  const heard: Partial<HeardPair> =
    part === "headphones" && headphones
      ? { ears: await earsTo(field, headphones, listener) }
      : await responsesTo(field, sound, listener);
  if (heard.ears) heard.interaural = interauralTables(analyseResponse(heard.ears.channels, heard.ears.sampleRateHz));
  return heard;
}

let last: { runId: string; sound: PreparedSound } | undefined;

export const RESPONSE_ERRAND: Errand<ResponseOrder, Partial<HeardPair>> = {
  name: "responses",
  async run({ runId, loaded, ...part }) {
    if (last?.runId !== runId) last = { runId, sound: await prepareSound(loaded, { isSilent: true }) };
    return makePart(part, last.sound);
  },
};
