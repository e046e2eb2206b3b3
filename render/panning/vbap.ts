import { InputError } from "../../base/input-error.ts";
import { distance, length, normalise, type Vector3 } from "../../base/vector.ts";
import { gainsByChannel, type Layout, loudspeakersOf } from "../layouts/layout.ts";
import { directionOf } from "../layouts/listener-frame.ts";
import type { Panner, PanningLaw } from "./panner.ts";
import { ringAxis, ringPanner } from "./vbap-ring.ts";
import { spherePanner } from "./vbap-sphere.ts";

/** A tenth of a degree: directions closer than this are one. */
const MIN_SEPARATION_RADIANS = 0.00175;

/** Vector base amplitude panning (Pulkki, JAES 45(6), 1997). Every direction gets unit power. */
export function vbapPanner(layout: Layout, law: PanningLaw = "tangent"): Panner {
  const directions = distinctDirections(layout);
  const virtual = layout.virtualDirections.filter(
    (direction, index, all) => ![...directions, ...all.slice(0, index)].some((other) => coincide(direction, other)),
  );
  const axis = ringAxis(directions);
  if (!axis && law === "sine") {
    throw new InputError(
      `${layout.name}: the sine law is for pairs of loudspeakers in one plane with the listener, and these surround ` +
        "the listener in three dimensions. Use the tangent law.",
    );
  }
  const { gains, hull } = axis ? ringPanner(directions, axis, law) : spherePanner(directions, virtual);
  return { gains: (position) => gainsByChannel(layout, gains(directionOf(position))), hull };
}

function coincide(a: Vector3, b: Vector3): boolean {
  return distance(a, b) < MIN_SEPARATION_RADIANS;
}

function distinctDirections(layout: Layout): Vector3[] {
  const loudspeakers = loudspeakersOf(layout);
  const directions: Vector3[] = [];
  for (const { name, position } of loudspeakers) {
    if (length(position) < 1e-3) {
      throw new InputError(
        `${layout.name}: loudspeaker "${name}" is at the listener's own place, so it has no direction for VBAP. ` +
          "Measure the positions from the listener, or use the DBAP panner.",
      );
    }
    const direction = normalise(position);
    const twin = directions.findIndex((other) => coincide(direction, other));
    if (twin >= 0) {
      throw new InputError(
        `${layout.name}: loudspeakers "${loudspeakers[twin].name}" and "${name}" lie in the same direction, so VBAP ` +
          "cannot tell them apart. Move or remove one, or use the DBAP panner.",
      );
    }
    directions.push(direction);
  }
  return directions;
}
