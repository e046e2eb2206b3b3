// One of the `deskLines` of results.json: the figures of ISO 3382-3.

import * as z from "zod";
import { figure } from "./values.ts";

const known = figure.nullable();

export const deskLine = z.object({
  name: z.string(),
  source: z.string(),
  /** The nearest first. The level is A-weighted, and both it and STI are for the standard's speech. */
  desks: z.array(z.object({ receiver: z.string(), distanceMetres: figure, speechLevelDb: known, STI: known })),
  D2S: known,
  LpAS4m: known,
  rC: known,
  rD: known,
  rP: known,
  /** Where the line departs from the standard, and why a figure is null or in doubt. */
  notes: z.array(z.string()),
});

export type DeskLine = z.output<typeof deskLine>;
