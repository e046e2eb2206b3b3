import { advance } from "../../base/vector.ts";
import { directionAt, pointOn, type Wedge } from "../../geometry/edges/wedge.ts";
import type { PreparedRoom } from "../prepare.ts";
import { EDGE_SIGHT_BISECTIONS, EDGE_SIGHT_RADIANS, EDGE_SIGHT_STEP_METRES, MAX_EDGE_SIGHT_STEPS } from "../tuning.ts";
import type { Change, Leg } from "./leg.ts";
import { HIDDEN, look, type SightLine } from "./viewpoint.ts";

/** A part of an edge that is in sight. */
export interface Stretch {
  fromMetres: number;
  toMetres: number;
  /** Of the mirror in which it is seen, if any. */
  surface: number;
}

/** Rays aim this far off the edge, which is less than any gap that is taken to be open. */
const CLEARANCE_METRES = 0.003;
/** And this far in from its ends, which may lie on other faces. */
export const INSET_METRES = 0.01;

/** A line in the air beside the edge. Beside a plate, it runs along the corner nearer to `radians`. */
export function lineBeside(wedge: Wedge, radians: number): Pick<Wedge, "start" | "along"> {
  const beside = advance(wedge.start, directionAt(wedge, wedge.angleRadians / 2), CLEARANCE_METRES);
  const cornerMetres = (Math.sign(Math.PI - radians) * wedge.thicknessMetres) / 2;
  return { start: advance(beside, wedge.normal, cornerMetres), along: wedge.along };
}

/** Gives each leg that lacks it its sight, by looking at points along its edge. */
export function sightLegs(prepared: PreparedRoom, wanted: readonly Leg[]): void {
  const looked: { leg: Leg; changes: Change[]; first: number }[] = [];
  const places: number[] = [];
  const lines: SightLine[] = [];
  for (const leg of wanted) {
    if (leg.sight) continue;
    leg.sight = { atStart: HIDDEN, changes: [], isSharp: false };
    looked.push({ leg, changes: leg.sight.changes, first: lines.length });
    addPlaces(leg, places);
    const line = lineBeside(leg.wedge, leg.radians);
    while (lines.length < places.length)
      lines.push({ viewpoint: leg.viewpoint, target: pointOn(line, places[lines.length]) });
  }
  const seen = look(prepared, lines);
  looked.forEach(({ leg, changes, first }, index) => {
    const last = (looked[index + 1]?.first ?? lines.length) - 1;
    for (let at = first; at < last; at++) {
      if (seen[at] === seen[at + 1]) continue;
      changes.push({ fromMetres: places[at], toMetres: places[at + 1], before: seen[at], after: seen[at + 1] });
    }
    leg.sight = { atStart: seen[first], changes, isSharp: false };
    if (changes.length === 0) return;
    if (seen[first] === HIDDEN) leg.firstMetres = middleOf(changes[0]);
    if (seen[last] === HIDDEN) leg.lastMetres = middleOf(changes[changes.length - 1]);
  });
}

/** Places whose spacing grows with their distance from the viewpoint. */
function addPlaces({ wedge, radiusMetres, alongMetres }: Leg, places: number[]): void {
  const insetMetres = Math.min(INSET_METRES, wedge.lengthMetres / 4);
  const first = Math.asinh((insetMetres - alongMetres) / radiusMetres);
  const span = Math.asinh((wedge.lengthMetres - insetMetres - alongMetres) / radiusMetres) - first;
  const steps = Math.ceil(
    Math.min(wedge.lengthMetres / EDGE_SIGHT_STEP_METRES, span / EDGE_SIGHT_RADIANS, MAX_EDGE_SIGHT_STEPS),
  );
  for (let step = 0; step <= steps; step++)
    places.push(alongMetres + radiusMetres * Math.sinh(first + (span * step) / steps));
}

export function seesAny({ sight }: Leg): boolean {
  return sight !== undefined && (sight.atStart !== HIDDEN || sight.changes.length > 0);
}

/** Narrows down, by bisection, where each leg's sight changes. */
export function sharpenLegs(prepared: PreparedRoom, legs: readonly Leg[]): void {
  const open = legs.flatMap(({ sight, viewpoint, wedge, radians }) => {
    if (!sight || sight.isSharp) return [];
    sight.isSharp = true;
    return sight.changes.map((change) => ({ change, viewpoint, line: lineBeside(wedge, radians) }));
  });
  for (let round = 0; round < EDGE_SIGHT_BISECTIONS; round++) {
    const lines = open.map(({ change, viewpoint, line }) => ({ viewpoint, target: pointOn(line, middleOf(change)) }));
    const seen = look(prepared, lines);
    open.forEach(({ change }, index) => {
      if (seen[index] === change.before) change.fromMetres = middleOf(change);
      else change.toMetres = middleOf(change);
    });
  }
}

function middleOf({ fromMetres, toMetres }: Change): number {
  return (fromMetres + toMetres) / 2;
}

export function stretchesOf({ sight, wedge }: Leg): Stretch[] {
  if (!sight) return [];
  const stretches = [{ fromMetres: 0, toMetres: wedge.lengthMetres, surface: sight.atStart }];
  for (const change of sight.changes) {
    // What is in doubt counts as hidden, or an edge that runs through a wall would be heard from both sides.
    const { fromMetres, toMetres, before, after } = change;
    const cutMetres = after === HIDDEN ? fromMetres : before === HIDDEN ? toMetres : middleOf(change);
    stretches[stretches.length - 1].toMetres = cutMetres;
    stretches.push({ fromMetres: cutMetres, toMetres: wedge.lengthMetres, surface: after });
  }
  return stretches.filter(({ surface }) => surface !== HIDDEN);
}

/** One of the waves that make up a stretch's field: 2T(L) − T(R₁) − T(R₂) with the apex on it, or T(R₁) − T(R₂). */
export interface Tail {
  /** Names the end that it comes from. It is empty for the apex. */
  end: string;
  placeMetres: number;
  factor: number;
  /** The place in its stretch that is nearest to the apex. */
  nearestMetres: number;
  /** The surfaces in which the two legs see it. */
  inward: number;
  outward: number;
}

/** Of each stretch that both legs see. */
export function tailsOf(approach: readonly Stretch[], departure: readonly Stretch[], apexMetres: number): Tail[] {
  const tails: Tail[] = [];
  let count = 0;
  for (const first of approach) {
    for (const second of departure) {
      const start = Math.max(first.fromMetres, second.fromMetres);
      const end = Math.min(first.toMetres, second.toMetres);
      if (end <= start) continue;
      const nearestMetres = Math.max(start, Math.min(end, apexMetres));
      const add = (name: string, placeMetres: number, factor: number): void => {
        tails.push({ end: name, placeMetres, factor, nearestMetres, inward: first.surface, outward: second.surface });
      };
      const number = count++ || "";
      add(`:start${number}`, start, apexMetres <= start ? 1 : -1);
      if (apexMetres > start && apexMetres <= end) add("", apexMetres, 2);
      add(`:end${number}`, end, apexMetres > end ? 1 : -1);
    }
  }
  return tails;
}
