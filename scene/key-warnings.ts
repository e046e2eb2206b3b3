import { quote } from "../base/wording.ts";
import type { Scene } from "./schema.ts";

/** Keys that do nothing without another. */
export function unusedKeyWarnings({
  name,
  audio,
  effects,
  directivity,
  aim,
  roll,
  sensitivityDb,
  powerWatts,
}: Scene["sources"][number]): string[] {
  const unused = (key: string, needed: string): string =>
    `Source ${quote(name)} has ${key} but no ${needed}, so that key does nothing.`;
  return [
    ...(aim && directivity === undefined ? [unused("an aim", "directivity")] : []),
    ...(roll && directivity === undefined ? [unused("a roll", "directivity")] : []),
    ...(sensitivityDb !== undefined && powerWatts === undefined ? [unused("a sensitivityDb", "powerWatts")] : []),
    ...(effects?.length && audio === undefined ? [unused("effects", "audio")] : []),
  ];
}

/** Every other share in a scene is a fraction, and air this dry would dull the treble unnoticed. */
export function airWarnings({ air }: Scene): string[] {
  if (!air || air.humidity === 0 || air.humidity > 1) return [];
  return [`air.humidity is ${air.humidity} %, which is drier than a desert. It is in per cent, so write a half as 50.`];
}
