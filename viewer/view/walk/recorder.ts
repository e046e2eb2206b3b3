import { roundPoint, roundTo } from "../../../base/round.ts";
import { distance } from "../../../base/vector.ts";
import { degreesBetween, type Place, trajectoryOf, type Waypoint } from "../../../render/moving/pose.ts";

/** A point is left out if the path without it is this true. */
const TOLERANCE = { metres: 0.02, degrees: 2 };
/** Keeps the work for each new point small. */
const MAX_SKIPPED = 200;

/** Turns a walk into few waypoints, as it goes. */
export class Recorder {
  private readonly kept: Required<Waypoint>[];
  private skipped: Required<Waypoint>[] = [];

  constructor(start: Place) {
    this.kept = [waypointOf(0, start)];
  }

  add(seconds: number, place: Place): void {
    const point = waypointOf(seconds, place);
    const anchor = this.kept[this.kept.length - 1];
    const last = this.skipped.at(-1);
    if (point.time <= (last ?? anchor).time) return;
    const shortCut = trajectoryOf(anchor, [anchor, point]);
    const strays = ({ time, position, facing }: Required<Waypoint>): boolean =>
      distance(shortCut(time).position, position) > TOLERANCE.metres ||
      degreesBetween(shortCut(time).facing, facing) > TOLERANCE.degrees;
    if (last && (this.skipped.length >= MAX_SKIPPED || this.skipped.some(strays))) {
      this.kept.push(last);
      this.skipped = [];
    }
    this.skipped.push(point);
  }

  get waypoints(): Required<Waypoint>[] {
    return [...this.kept, ...this.skipped.slice(-1)];
  }
}

function waypointOf(seconds: number, { position, facing }: Place): Required<Waypoint> {
  return { time: roundTo(seconds, 3), position: roundPoint(position, 3), facing: roundPoint(facing, 3) };
}

export function formatWaypoints(waypoints: readonly Required<Waypoint>[]): string {
  const rows = waypoints.map(({ time, position, facing }) => [time, ...position, ...facing].join());
  return `${["time,x,y,z,facing_x,facing_y,facing_z", ...rows].join("\n")}\n`;
}
