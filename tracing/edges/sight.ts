import { advance } from "../../base/vector.ts";
import { pointOn, type Wedge } from "../../geometry/edges/wedge.ts";
import { EDGE_SIGHT_BISECTIONS, EDGE_SIGHT_RADIANS, EDGE_SIGHT_STEP_METRES, MAX_EDGE_SIGHT_STEPS } from "../tuning.ts";
import type { Change, Leg } from "./leg.ts";
import { HIDDEN, type SightLines } from "./look.ts";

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
  const { start, across, normal, along } = wedge;
  const acrossMetres = CLEARANCE_METRES * Math.cos(wedge.angleRadians / 2);
  const cornerMetres = (Math.sign(Math.PI - radians) * wedge.thicknessMetres) / 2;
  const normalMetres = CLEARANCE_METRES * Math.sin(wedge.angleRadians / 2) + cornerMetres;
  return { start: advance(advance(start, across, acrossMetres), normal, normalMetres), along };
}

/** Gives each leg that lacks it its sight, by looking at points along its edge. */
export function sightLegs(lines: SightLines, wanted: readonly Leg[]): void {
  const legs = [...new Set(wanted)].filter((leg) => !leg.sight);
  const spreads = legs.map((leg) => addLines(leg, lines));
  const seen = lines.look();
  legs.forEach((leg, index) => {
    noteSight(leg, spreads[index], seen);
  });
}

/** Places on an edge, evenly spaced in the asinh of their distance along it over the viewpoint's from it. */
interface Spread {
  first: number;
  span: number;
  steps: number;
  firstLine: number;
}

function placeAt({ alongMetres, radiusMetres }: Leg, { first, span, steps }: Spread, step: number): number {
  return alongMetres + radiusMetres * Math.sinh(first + (span * step) / steps);
}

function addLines(leg: Leg, lines: SightLines): Spread {
  const { viewpoint, wedge, radiusMetres, alongMetres } = leg;
  const line = lineBeside(wedge, leg.radians);
  const insetMetres = Math.min(INSET_METRES, wedge.lengthMetres / 4);
  const first = Math.asinh((insetMetres - alongMetres) / radiusMetres);
  const span = Math.asinh((wedge.lengthMetres - insetMetres - alongMetres) / radiusMetres) - first;
  const steps = Math.ceil(
    Math.min(wedge.lengthMetres / EDGE_SIGHT_STEP_METRES, span / EDGE_SIGHT_RADIANS, MAX_EDGE_SIGHT_STEPS),
  );
  const spread = { first, span, steps, firstLine: lines.count };
  for (let step = 0; step <= steps; step++)
    lines.add(viewpoint.eye, viewpoint.mirror, pointOn(line, placeAt(leg, spread, step)));
  return spread;
}

function noteSight(leg: Leg, spread: Spread, seen: Int32Array): void {
  const first = spread.firstLine;
  const last = first + spread.steps;
  const changes: Change[] = [];
  for (let at = first; at < last; at++) {
    if (seen[at] === seen[at + 1]) continue;
    const fromMetres = placeAt(leg, spread, at - first);
    changes.push({ fromMetres, toMetres: placeAt(leg, spread, at + 1 - first), before: seen[at], after: seen[at + 1] });
  }
  leg.sight = { atStart: seen[first], changes, isSharp: changes.length === 0 };
  if (changes.length === 0) return;
  if (seen[first] === HIDDEN) leg.firstMetres = middleOf(changes[0]);
  if (seen[last] === HIDDEN) leg.lastMetres = middleOf(changes[changes.length - 1]);
}

export function seesAny({ sight }: Leg): boolean {
  return sight !== undefined && (sight.atStart !== HIDDEN || sight.changes.length > 0);
}

/** Narrows down, by bisection, where each leg's sight changes. */
export function sharpenLegs(lines: SightLines, legs: readonly Leg[]): void {
  const open = legs.flatMap(({ sight, viewpoint, wedge, radians }) => {
    if (!sight || sight.isSharp) return [];
    sight.isSharp = true;
    return sight.changes.map((change) => ({ change, viewpoint, line: lineBeside(wedge, radians) }));
  });
  for (let round = 0; round < EDGE_SIGHT_BISECTIONS; round++) {
    open.forEach(({ change, viewpoint, line }) => {
      lines.add(viewpoint.eye, viewpoint.mirror, pointOn(line, middleOf(change)));
    });
    const seen = lines.look();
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
  const stretches: Stretch[] = [];
  if (!sight) return stretches;
  let fromMetres = 0;
  let surface = sight.atStart;
  for (let at = 0; at <= sight.changes.length; at++) {
    const change = sight.changes.at(at);
    const toMetres = change ? cutOf(change) : wedge.lengthMetres;
    if (surface !== HIDDEN) stretches.push({ fromMetres, toMetres, surface });
    fromMetres = toMetres;
    surface = change ? change.after : HIDDEN;
  }
  return stretches;
}

/** What is in doubt counts as hidden, or an edge that runs through a wall would be heard from both sides. */
function cutOf(change: Change): number {
  return change.after === HIDDEN ? change.fromMetres : change.before === HIDDEN ? change.toMetres : middleOf(change);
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
