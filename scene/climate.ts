import type { Climate } from "../acoustics/air.ts";
import type { Scene } from "./schema.ts";

/** Undefined where the scene has no air absorption. */
export function climateOf({ air }: Pick<Scene, "air">): Climate | undefined {
  if (!air) return undefined;
  return { temperatureCelsius: air.temperature, humidityPercent: air.humidity, pressureKilopascals: air.pressure };
}
