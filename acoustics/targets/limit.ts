import type { LimitedName } from "../parameters/limited-figures.ts";

export { LIMITED_FIGURES, LIMITED_NAMES, type LimitedName } from "../parameters/limited-figures.ts";

export interface Limit {
  parameter: LimitedName;
  /** The octave's centre in Hz. Null for a mean of bands, and for the parameter's single number. */
  band: number | null;
  /** The centres in Hz of the octaves whose mean is judged. */
  meanOfBands?: number[];
  /** Null is an open end. Both are null if the limit hangs on a volume or a height that the room lacks. */
  min: number | null;
  max: number | null;
  /** Whether each position must meet it, and not just their mean. */
  everySeat?: boolean;
}

/** A standard or a brief, worked out for one room. */
export interface Target {
  title: string;
  /** Where its figures were read. A brief has none. */
  source?: string;
  /** The volumes and the occupancy that it is meant for, in sentences. */
  conditions: string[];
  /** False if the room is outside those volumes, or cannot be measured. `warnings` then says so. */
  applies: boolean;
  warnings: string[];
  limits: Limit[];
}
