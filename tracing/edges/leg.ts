import { advance, type Vector3 } from "../../base/vector.ts";
import { directionAt, pointOn, type Wedge } from "../../geometry/edges/wedge.ts";
import type { PreparedRoom } from "../prepare.ts";
import { EDGE_SIGHT_BISECTIONS, EDGE_SIGHT_RADIANS, EDGE_SIGHT_STEP_METRES, MAX_EDGE_SIGHT_STEPS } from "../tuning.ts";
import { HIDDEN, look, type SightLine, type Viewpoint } from "./viewpoint.ts";

/** A point in cylindrical coordinates about an edge. */
export interface About {
  radiusMetres: number;
  /** From the first face, through the air. */
  radians: number;
  alongMetres: number;
}

/** A part of an edge that is in sight. */
export interface Stretch {
  fromMetres: number;
  toMetres: number;
  /** Of the mirror in which it is seen, if any. */
  surface: number;
}

/** The way between a viewpoint and an edge. */
export interface Leg extends About {
  viewpoint: Viewpoint;
  wedge: Wedge;
  /** Of π · radians / the wedge's angle. */
  cosine: number;
  sine: number;
  /** Missing until `sightLegs` has looked. */
  stretches?: Stretch[];
}

/** Nearer than this, a point is on the edge and has no angle. */
const LEAST_RADIUS_METRES = 1e-4;

export function about({ start, along, across, normal }: Wedge, point: Vector3): About {
  const x = point[0] - start[0];
  const y = point[1] - start[1];
  const z = point[2] - start[2];
  const u = x * across[0] + y * across[1] + z * across[2];
  const v = x * normal[0] + y * normal[1] + z * normal[2];
  const radians = Math.atan2(v, u);
  return {
    radiusMetres: Math.max(LEAST_RADIUS_METRES, Math.sqrt(u * u + v * v)),
    radians: radians < 0 ? radians + 2 * Math.PI : radians,
    alongMetres: x * along[0] + y * along[1] + z * along[2],
  };
}

/** There is none from behind the faces, nor by a reflection in them, which the edge's formula holds already. */
export function legTo(wedge: Wedge, viewpoint: Viewpoint): Leg | undefined {
  const plane = viewpoint.mirror?.plane;
  if (plane === wedge.planes[0] || plane === wedge.planes[1]) return undefined;
  const { radiusMetres, radians, alongMetres } = about(wedge, viewpoint.image);
  if (radians > wedge.angleRadians) return undefined;
  const scaled = (Math.PI * radians) / wedge.angleRadians;
  const [cosine, sine] = [Math.cos(scaled), Math.sin(scaled)];
  return { viewpoint, wedge, radiusMetres, radians, alongMetres, cosine, sine, stretches: undefined };
}

/** Rays aim this far off the edge, which is less than any gap that is taken to be open. */
const CLEARANCE_METRES = 0.003;
/** And this far in from its ends, which may lie on other faces. */
const INSET_METRES = 0.01;

/** The start of a line in the air beside the edge. Beside a plate, it runs along the corner nearer to `radians`. */
export function lineBeside(wedge: Wedge, radians: number): Pick<Wedge, "start" | "along"> {
  const beside = advance(wedge.start, directionAt(wedge, wedge.angleRadians / 2), CLEARANCE_METRES);
  const cornerMetres = (Math.sign(Math.PI - radians) * wedge.thicknessMetres) / 2;
  return { start: advance(beside, wedge.normal, cornerMetres), along: wedge.along };
}

/** Between two places on an edge, what is seen changes. */
interface Change {
  line: Pick<Wedge, "start" | "along">;
  viewpoint: Viewpoint;
  fromMetres: number;
  toMetres: number;
  before: number;
  after: number;
}

/** Finds the stretches of each leg that lacks them: by looking at points along its edge, and bisecting between. */
export function sightLegs(prepared: PreparedRoom, wanted: Iterable<Leg>): void {
  const legs = [...new Set(wanted)].filter((leg) => !leg.stretches);
  const samples = legs.map((leg) => ({ line: lineBeside(leg.wedge, leg.radians), places: placesAlong(leg) }));
  const lines: SightLine[] = [];
  for (const [index, { line, places }] of samples.entries()) {
    for (const metres of places) lines.push({ viewpoint: legs[index].viewpoint, target: pointOn(line, metres) });
  }
  const seen = look(prepared, lines);

  let at = 0;
  const views = samples.map(({ line, places }, index) => {
    const { viewpoint } = legs[index];
    const first = seen[at++];
    const changes: Change[] = [];
    for (let step = 1; step < places.length; step++, at++) {
      if (seen[at] === seen[at - 1]) continue;
      const [fromMetres, toMetres] = [places[step - 1], places[step]];
      changes.push({ line, viewpoint, fromMetres, toMetres, before: seen[at - 1], after: seen[at] });
    }
    return { first, changes };
  });
  bisect(
    prepared,
    views.flatMap(({ changes }) => changes),
  );

  for (const [index, { first, changes }] of views.entries()) {
    const cuts = [0, ...changes.map(middleOf), legs[index].wedge.lengthMetres];
    legs[index].stretches = [first, ...changes.map(({ after }) => after)]
      .map((surface, part) => ({ fromMetres: cuts[part], toMetres: cuts[part + 1], surface }))
      .filter(({ surface }) => surface !== HIDDEN);
  }
}

function middleOf({ fromMetres, toMetres }: Change): number {
  return (fromMetres + toMetres) / 2;
}

function bisect(prepared: PreparedRoom, changes: readonly Change[]): void {
  for (let round = 0; round < EDGE_SIGHT_BISECTIONS && changes.length > 0; round++) {
    const lines = changes.map((change) => ({
      viewpoint: change.viewpoint,
      target: pointOn(change.line, middleOf(change)),
    }));
    const seen = look(prepared, lines);
    for (const [index, change] of changes.entries()) {
      if (seen[index] === change.before) change.fromMetres = middleOf(change);
      else change.toMetres = middleOf(change);
    }
  }
}

/** Places whose spacing grows with their distance from the viewpoint. */
function placesAlong({ wedge, radiusMetres, alongMetres }: Leg): number[] {
  const insetMetres = Math.min(INSET_METRES, wedge.lengthMetres / 4);
  const first = Math.asinh((insetMetres - alongMetres) / radiusMetres);
  const span = Math.asinh((wedge.lengthMetres - insetMetres - alongMetres) / radiusMetres) - first;
  const steps = Math.ceil(
    Math.min(wedge.lengthMetres / EDGE_SIGHT_STEP_METRES, span / EDGE_SIGHT_RADIANS, MAX_EDGE_SIGHT_STEPS),
  );
  const places: number[] = [];
  for (let step = 0; step <= steps; step++)
    places.push(alongMetres + radiusMetres * Math.sinh(first + (span * step) / steps));
  return places;
}
