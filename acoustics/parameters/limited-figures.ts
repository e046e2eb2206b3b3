import { HALL_FIGURE_NAMES, HALL_FIGURES } from "./hall-figures.ts";
import { type Description, PARAMETER_NAMES, PARAMETERS } from "./names.ts";

/** What a target may set a limit on. */
export const LIMITED_NAMES = [...PARAMETER_NAMES, "A/V", "STI", ...HALL_FIGURE_NAMES] as const;

export type LimitedName = (typeof LIMITED_NAMES)[number];

export const LIMITED_FIGURES: Record<LimitedName, Omit<Description, "unit"> & { unit: string }> = {
  ...PARAMETERS,
  ...HALL_FIGURES,
  "A/V": { title: "Absorption area over volume", unit: "1/m", decimals: 3 },
};
