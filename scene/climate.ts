import { type Air, airAt, type Climate, LOSSLESS_AIR } from "../acoustics/air.ts";
import type { Scene } from "./schema.ts";

/** Undefined where the scene has no air absorption. */
export function climateOf({ air }: Pick<Scene, "air">): Climate | undefined {
  if (!air) return undefined;
  return { temperatureCelsius: air.temperature, humidityPercent: air.humidity, pressureKilopascals: air.pressure };
}

export function airOf(scene: Scene): Air {
  const climate = climateOf(scene);
  return climate ? airAt(climate) : LOSSLESS_AIR;
}
