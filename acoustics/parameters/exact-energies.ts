import { energyOfGain } from "../complex-gain.ts";
import type { Arrival, EdgePath, SoundField } from "../sound-field.ts";

/** A mirror path or an edge path, whose `energy` is what it adds to the figures. */
export interface ExactEnergy extends Pick<Arrival, "timeSeconds" | "imagePosition" | "energy" | "surfaces"> {
  /** As an edge path's. A mirror path's kind is an R for each reflection. */
  kind: EdgePath["kind"];
  points: EdgePath["points"];
}

/** The arrivals and the edge paths together, earliest first. */
export function exactEnergies({ arrivals, edgePaths = [] }: Pick<SoundField, "arrivals" | "edgePaths">): ExactEnergy[] {
  const mirrored = arrivals.map(({ timeSeconds, imagePosition, energy, netEnergy, surfaces, reflectionPoints }) => {
    const kind = "R".repeat(surfaces.length);
    return { timeSeconds, imagePosition, energy: netEnergy ?? energy, surfaces, kind, points: reflectionPoints };
  });
  const bent = edgePaths.map(({ timeSeconds, imagePosition, gain, netEnergy, surfaces, kind, points }) => {
    return { timeSeconds, imagePosition, energy: netEnergy ?? energyOfGain(gain), surfaces, kind, points };
  });
  return [...mirrored, ...bent].sort((a, b) => a.timeSeconds - b.timeSeconds);
}

/** Whether a path goes by way of an edge or a small panel. */
export function isBent({ kind }: Pick<ExactEnergy, "kind">): boolean {
  return kind.includes("E") || kind.includes("P");
}
