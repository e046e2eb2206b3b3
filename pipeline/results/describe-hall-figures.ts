import { echogramOf } from "../../acoustics/parameters/field-responses.ts";
import {
  bassRatio,
  initialTimeDelayGapMs,
  isStagePair,
  meanSupportDb,
  stageSupport,
} from "../../acoustics/parameters/hall-figures.ts";
import { keyByBand } from "../../acoustics/parameters/names.ts";
import { distance } from "../../base/vector.ts";
import type { TracedPair } from "../formats/field.ts";
import type { PairResult } from "../formats/pair-result.ts";

export function describeHallFigures({ field, estimate }: TracedPair): Pick<PairResult, "hallFigures" | "stageSupport"> {
  const hallFigures = { BR: bassRatio(keyByBand(estimate.values.T30)), ITDG: initialTimeDelayGapMs(field) };
  if (!isStagePair(field)) return { hallFigures };
  const distanceMetres = distance(field.sourcePosition, field.receiverPosition);
  const bands = echogramOf(field).map((echogram) => stageSupport(echogram, distanceMetres));
  const [early, late] = [bands.map(({ STearly }) => STearly), bands.map(({ STlate }) => STlate)];
  return {
    hallFigures: { ...hallFigures, STearly: meanSupportDb(early), STlate: meanSupportDb(late) },
    stageSupport: { STearly: keyByBand(early), STlate: keyByBand(late) },
  };
}
