import { LOSSLESS_AIR } from "../acoustics/air.ts";
import { InputError } from "../base/input-error.ts";
import { roundPoint, roundTo } from "../base/round.ts";
import { distance, scale, type Vector3 } from "../base/vector.ts";
import { quote } from "../base/wording.ts";
import { transformPoint, Y_UP_TO_Z_UP } from "../geometry/mesh/transform.ts";
import { sizeWarnings } from "../geometry/plausibility.ts";
import { RayList } from "../tracing/cast.ts";
import type { PreparedRoom } from "../tracing/prepare.ts";
import { isInside, locatePoint } from "../tracing/probes/locate.ts";
import type { LoadedScene } from "./check-scene.ts";
import type { PreparedModel } from "./prepared-model.ts";

/** Nearer than this, single precision cannot tell which side of a surface a point is on. */
const ON_SURFACE_METRES = 1e-4;

/** The level of a point source has no bound as one nears it. */
export const LEAST_SOURCE_DISTANCE_METRES = 0.01;

/** "0.4 m" or "2 mm". */
function formatDistance(metres: number): string {
  return metres < 0.01 ? `${roundTo(1000 * metres, 2)} mm` : `${Number(metres.toPrecision(3))} m`;
}

/** To the centimetre, as a scene would give it. */
export function formatPoint(point: Vector3): string {
  return `[${roundPoint(point, 2).join(", ")}]`;
}

const CLEARANCE_PROBE_COUNT = 128;

/** About how far the nearest surface is. Unlike the exact distance, it costs no more in a large model. */
export function clearanceMetres(prepared: PreparedRoom, point: Vector3): number {
  return Math.min(...RayList.allRound(prepared, [point], CLEARANCE_PROBE_COUNT).cast().distancesMetres);
}

/** Refuses a source or receiver that is on a surface, outside the room, or too near or far for a response. */
export function checkPositions({ scene, label }: LoadedScene, model: PreparedModel): void {
  const points = [
    ...scene.sources.map(({ name, position }) => ({ subject: `source ${quote(name)}`, position })),
    ...scene.receivers.map(({ name, position }) => ({ subject: `receiver ${quote(name)}`, position })),
  ];
  for (const { subject, position } of points) {
    const fault = placementFault(model, position, scene.model.open);
    if (fault) throw new InputError(`${label}: ${subject} ${fault}`);
  }
  for (const receiver of scene.receivers) {
    for (const source of scene.sources) {
      const fault = distanceFault(distance(source.position, receiver.position), source.name, scene.tracing.maxSeconds);
      if (fault) throw new InputError(`${label}: receiver ${quote(receiver.name)} ${fault}`);
    }
  }
}

export function distanceFault(metres: number, sourceName: string, maxSeconds: number): string | undefined {
  if (metres < LEAST_SOURCE_DISTANCE_METRES) {
    const least = formatDistance(LEAST_SOURCE_DISTANCE_METRES);
    return `is at the same place as source ${quote(sourceName)}. Move them at least ${least} apart.`;
  }
  if (metres < maxSeconds * LOSSLESS_AIR.speedMetresPerSecond) return undefined;
  return (
    `is ${formatDistance(metres)} from source ${quote(sourceName)}, which is further than sound goes within the ` +
    `limit of ${maxSeconds} s. Check that the positions are in metres, or raise tracing.maxSeconds.`
  );
}

export function placementFault(model: PreparedModel, position: Vector3, isOpen: boolean): string | undefined {
  const { inside, nearestSurface, distanceMetres } = locatePoint(model, position);
  const [surface, gap] = [quote(nearestSurface), formatDistance(distanceMetres)];
  if (distanceMetres < ON_SURFACE_METRES) {
    return `is on the surface ${surface}, ${gap} from it. Move it at least 1 mm into the room.`;
  }
  if (inside || isOpen) return undefined;
  const { min, max } = model.room.bounds;
  const [advice] = sizeWarnings(model);
  const chosen = model.chosen ? `Only ${quote(model.chosen.name)} is read, as model.space says. ` : "";
  return (
    `is ${gap} outside the room, behind the surface ${surface}.\n` +
    `The model reaches from ${formatPoint(min)} to ${formatPoint(max)}, in metres with z up. ${chosen}` +
    (advice ??
      drawingFrameAdvice(model, position) ??
      "Move the point inside, or set model.open to true if this is an open-air stage.")
  );
}

/** Metres that are taken for millimetres land beside the origin, which is as a rule on the floor. */
const LEAST_MEANT_CLEARANCE_METRES = 0.2;

/** People copy coordinates from their CAD program, in its unit and with its up axis. */
function drawingFrameAdvice(model: PreparedModel, position: Vector3): string | undefined {
  const scaled = scale(position, model.metresPerUnit);
  const turned = model.up === "y" ? [transformPoint(Y_UP_TO_Z_UP, scaled)] : [];
  const meant = [...turned, scaled].find(
    (point) => isInside(model, point) && clearanceMetres(model, point) > LEAST_MEANT_CLEARANCE_METRES,
  );
  return meant && `If the position is in the drawing's own unit and axes, write it as ${formatPoint(meant)}.`;
}
