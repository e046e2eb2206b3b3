import * as z from "zod";
import { direction, numberIn, path, point } from "../../base/json/values.ts";
import { SCENE_LIMITS } from "../limits.ts";

const waypoint = z.strictObject({
  time: numberIn("seconds", 0, SCENE_LIMITS.pathSeconds).describe("Seconds from the start of the playback."),
  position: point.describe("In metres, with z up."),
  facing: direction.optional().describe("Where a receiver looks, or a source is aimed."),
});

export const pathSchema = z
  .union([path, z.array(waypoint).min(1).max(SCENE_LIMITS.waypoints)])
  .describe("Where it goes during the playback: times and places, or the path of a CSV of them.");
