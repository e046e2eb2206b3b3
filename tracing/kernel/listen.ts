// What the receivers hear of each ray's current segment: by a shadow ray from its start if it was scattered there
// ("diffuse rain"), and otherwise by its passage through a sphere about the receiver.

import { RAIN_DENSITY } from "../tuning";
import { aimShadowRay, queueContribution, receiverAt, receiverCount, setArrivalDirection } from "./deposit";
import { wasExamined } from "./examined";
import {
  DIRECTION_X,
  DIRECTION_Y,
  DIRECTION_Z,
  NONE,
  ORIGIN_X,
  ORIGIN_Y,
  ORIGIN_Z,
  OWN_PLANE,
  RADIUS_STEPS,
  REACH,
  RECEIVER_HEARS_RAIN,
  RECEIVER_VISIBLE_SHARES,
} from "./layout";
import { FIRST_CHANCE, NORMAL_X, NORMAL_Y, NORMAL_Z, PATHS, SCATTERED, TRAVELLED_METRES } from "./paths";
import { uniforms } from "./random";
import { dot, splat } from "./simd";

let leastRadiusMetres: f32 = 0;
let greatestRadiusMetres: f32 = 0;
let radiusPerMetre: f32 = 0;

/** The sphere's radius grows with the length of the path, between two bounds. */
export function setSphere(least: f32, greatest: f32, growth: f32): void {
  leastRadiusMetres = least;
  greatestRadiusMetres = greatest;
  radiusPerMetre = growth;
}

/** For the four rays at hand: the length of the path to the receiver, and the sphere's radius for it. */
const ARRIVAL_METRES = memory.data(16, 16);
const RADIUS_METRES = memory.data(16, 16);

export function listen(count: i32): void {
  for (let ray = 0; ray < count; ray += 4) v128.store(PATHS + 4 * ray, uniforms(), FIRST_CHANCE);
  for (let receiver = 0; receiver < receiverCount; receiver++) {
    const centre = receiverAt(receiver);
    for (let ray = 0; ray < count; ray += 4) {
      for (let lanes = heardLanes(PATHS + 4 * ray, centre); lanes !== 0; lanes &= lanes - 1) {
        const lane = ctz(lanes);
        if (ray + lane >= count) break;
        const arrivalMetres = load<f32>(ARRIVAL_METRES + 4 * lane);
        const radiusMetres = load<f32>(RADIUS_METRES + 4 * lane);
        const rains = load<i32>(PATHS + 4 * (ray + lane), SCATTERED) & load<i32>(centre, RECEIVER_HEARS_RAIN);
        if (rains) rain(ray + lane, receiver, arrivalMetres, radiusMetres);
        else catchInSphere(ray + lane, receiver, arrivalMetres, radiusMetres);
      }
    }
  }
}

/** A bit for each of four rays that may be heard at `centre`. */
function heardLanes(path: usize, centre: usize): i32 {
  const x = f32x4.sub(v128.load32_splat(centre), v128.load(path, ORIGIN_X));
  const y = f32x4.sub(v128.load32_splat(centre, 4), v128.load(path, ORIGIN_Y));
  const z = f32x4.sub(v128.load32_splat(centre, 8), v128.load(path, ORIGIN_Z));
  const distanceSquared = dot(x, y, z, x, y, z);
  const distance = f32x4.sqrt(distanceSquared);
  const along = dot(x, y, z, v128.load(path, DIRECTION_X), v128.load(path, DIRECTION_Y), v128.load(path, DIRECTION_Z));
  const height = dot(x, y, z, v128.load(path, NORMAL_X), v128.load(path, NORMAL_Y), v128.load(path, NORMAL_Z));
  const scattered = v128.and(v128.load(path, SCATTERED), v128.load32_splat(centre, RECEIVER_HEARS_RAIN));
  const arrival = f32x4.add(v128.load(path, TRAVELLED_METRES), v128.bitselect(distance, along, scattered));
  const grown = f32x4.pmax(f32x4.mul(arrival, splat(radiusPerMetre)), splat(leastRadiusMetres));
  const radius = f32x4.pmin(grown, splat(greatestRadiusMetres));
  const radiusSquared = f32x4.mul(radius, radius);
  v128.store(ARRIVAL_METRES, arrival);
  v128.store(RADIUS_METRES, radius);

  const rains = f32x4.lt(
    f32x4.mul(f32x4.mul(v128.load(path, FIRST_CHANCE), distanceSquared), distance),
    f32x4.mul(f32x4.mul(radiusSquared, splat(f32(RAIN_DENSITY))), height),
  );
  const passes = v128.and(
    f32x4.lt(f32x4.sub(distanceSquared, f32x4.mul(along, along)), radiusSquared),
    v128.and(f32x4.gt(along, f32x4.neg(radius)), f32x4.lt(f32x4.sub(along, radius), v128.load(path, REACH))),
  );
  return i32x4.bitmask(v128.bitselect(rains, passes, scattered));
}

function rain(ray: i32, receiver: i32, arrivalMetres: f32, radiusMetres: f32): void {
  const path = PATHS + 4 * ray;
  const x = load<f32>(path, ORIGIN_X) - load<f32>(receiverAt(receiver));
  const y = load<f32>(path, ORIGIN_Y) - load<f32>(receiverAt(receiver), 4);
  const z = load<f32>(path, ORIGIN_Z) - load<f32>(receiverAt(receiver), 8);
  const distance = sqrt(x * x + y * y + z * z);
  const height = -(x * load<f32>(path, NORMAL_X) + y * load<f32>(path, NORMAL_Y) + z * load<f32>(path, NORMAL_Z));
  // Lambert's law is cos θ / (π d²).
  const lambert = height / (distance * distance * distance);
  const chance = min<f32>(1, f32(RAIN_DENSITY) * radiusMetres * radiusMetres * lambert);
  aimShadowRay(x, y, z, load<i32>(path, OWN_PLANE));
  setArrivalDirection(x / distance, y / distance, z / distance);
  queueContribution(ray, receiver, arrivalMetres, lambert / (Mathf.PI * chance));
}

/**
 * Energy density is the length of ray in a volume, over that volume. Only the part of the sphere that its centre can
 * see counts, in both: a random point of the chord is tested, and the volume is the visible one.
 */
function catchInSphere(ray: i32, receiver: i32, arrivalMetres: f32, radiusMetres: f32): void {
  const path = PATHS + 4 * ray;
  if (wasExamined(path, receiver)) return;
  const dx = load<f32>(path, DIRECTION_X);
  const dy = load<f32>(path, DIRECTION_Y);
  const dz = load<f32>(path, DIRECTION_Z);
  let x = load<f32>(path, ORIGIN_X) - load<f32>(receiverAt(receiver));
  let y = load<f32>(path, ORIGIN_Y) - load<f32>(receiverAt(receiver), 4);
  let z = load<f32>(path, ORIGIN_Z) - load<f32>(receiverAt(receiver), 8);
  const along = -(x * dx + y * dy + z * dz);
  x += along * dx;
  y += along * dy;
  z += along * dz;
  const halfChord = sqrt(max<f32>(0, radiusMetres * radiusMetres - x * x - y * y - z * z));
  // The sphere is cut off at its least radius above and below the centre.
  const rise = copysign(max<f32>(abs(dz), 1e-9), dz);
  const halfSlab = leastRadiusMetres / abs(rise);
  const enter = max(max(-halfChord, -along), -z / rise - halfSlab);
  const chord = min(min(halfChord, load<f32>(path, REACH) - along), -z / rise + halfSlab) - enter;
  if (chord <= 0) return;

  const offset = enter + chord * load<f32>(path, FIRST_CHANCE);
  const volume =
    ((Mathf.PI * 4) / 3) * radiusMetres * radiusMetres * radiusMetres * visibleShare(receiver, radiusMetres);
  aimShadowRay(x + offset * dx, y + offset * dy, z + offset * dz, NONE);
  setArrivalDirection(-dx, -dy, -dz);
  queueContribution(ray, receiver, arrivalMetres, chord / volume);
}

function visibleShare(receiver: i32, radiusMetres: f32): f32 {
  const position =
    (f32(RADIUS_STEPS) * (radiusMetres - leastRadiusMetres)) / (greatestRadiusMetres - leastRadiusMetres);
  const step = min(i32(position), RADIUS_STEPS - 1);
  const below = load<f32>(receiverAt(receiver) + 4 * step, RECEIVER_VISIBLE_SHARES);
  const above = load<f32>(receiverAt(receiver) + 4 * step, RECEIVER_VISIBLE_SHARES + 4);
  return below + (above - below) * (position - f32(step));
}
