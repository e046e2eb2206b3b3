// The ranges of a pair's figures, and what they are made of.

import * as z from "zod";
import type { Range, Spread } from "../../acoustics/ranges/range.ts";
import { figures, figuresByBand, parameterKeys } from "./values.ts";

export const range = figures<Range>().nullable();
const spread = figures<Spread>().nullable();

export const spreadKeys = {
  spreads: z.object(parameterKeys(figuresByBand<Spread>())).optional(),
  singleNumberSpreads: z.object({ ...parameterKeys(spread), STI: spread, BR: spread }).optional(),
};

/** All are absent where the field is the first release's. */
export const rangeKeys = {
  /** Where the finished room should lie, nine times in ten. */
  ranges: z.object(parameterKeys(figuresByBand<Range>())).optional(),
  singleNumberRanges: z.object({ ...parameterKeys(range), STI: range, BR: range }).optional(),
  ...spreadKeys,
};
