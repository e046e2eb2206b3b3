// What the receivers hear of each ray's current segment: by a shadow ray from its start if it was scattered there
// ("diffuse rain"), and by its passage through a sphere about the receiver if it has never been scattered. Scattered
// sound that is then mirrored is left to `gather.ts`. A receiver beside a surface hears everything by its sphere.
import { aimShadowRay, nextEnergy, queueContribution, receiverAt, receiverCount } from "./deposit";
import { enumeratedOrder, wasExamined } from "./examined";
import { headingOf } from "./heading";
import {
  DIRECTION_X,
  DIRECTION_Y,
  DIRECTION_Z,
  NONE,
  ORIGIN_X,
  ORIGIN_Y,
  ORIGIN_Z,
  OWN_PLANE,
  QUAD_BYTES,
  RADIUS_STEPS,
  REACH,
  RECEIVER_IS_AT_SURFACE,
  RECEIVER_VISIBLE_SHARES,
} from "./layout";
import {
  energyOf,
  FIRST_CHANCE,
  MIRROR_ORDER,
  NORMAL_X,
  NORMAL_Y,
  NORMAL_Z,
  PATHS,
  SCATTERED,
  TRAVELLED_METRES,
} from "./paths";
import { uniforms } from "./random";
import { dot, scaleBands, splat, vectorOf } from "./simd";

let leastRadiusMetres: f32 = 0;
let greatestRadiusMetres: f32 = 0;
let radiusPerMetre: f32 = 0;
let quads: usize = 0;
let isAnyAtSurface = false;
/** If it is 0, there is no rain, and that sound is gathered too. */
export let rainSquareMetres: f32 = 0;
/** No rain comes from nearer than this. See `isNearReceiver`. */
export let nearMetres: f32 = 0;

/** The sphere's radius grows with the length of the path, between two bounds. */
export function setSphere(least: f32, greatest: f32, growth: f32): void {
  leastRadiusMetres = least;
  greatestRadiusMetres = greatest;
  radiusPerMetre = growth;
}

/**
 * Lays the receivers out in quads at `address`. Roulette thins the rain until shadow rays are as many as the rays
 * that would meet a target of `squareMetres`.
 */
export function setListening(address: usize, squareMetres: f32, near: f32): void {
  nearMetres = near;
  quads = address;
  rainSquareMetres = squareMetres;
  isAnyAtSurface = false;
  for (let receiver = 0; receiver < ((receiverCount + 3) & ~3); receiver++) {
    const lane = quads + (receiver >> 2) * QUAD_BYTES + 4 * (receiver & 3);
    const isReal = receiver < receiverCount;
    for (let axis = 0; axis < 3; axis++) {
      store<f32>(lane + 16 * axis, isReal ? load<f32>(receiverAt(receiver) + 4 * axis) : f32.NaN);
    }
    const atSurface = isReal && load<f32>(receiverAt(receiver), RECEIVER_IS_AT_SURFACE) > 0 ? ~0 : 0;
    store<i32>(lane, atSurface, 48);
    if (atSurface) isAnyAtSurface = true;
  }
}

export function listen(count: i32): void {
  if (receiverCount === 0) return;
  for (let first = 0; first < count; first += 4) {
    const path = PATHS + 4 * first;
    v128.store(path, uniforms(), FIRST_CHANCE);
    const live = (1 << min(4, count - first)) - 1;
    const orders = v128.load(path, MIRROR_ORDER);
    const mirrored = i32x4.bitmask(i32x4.gt_s(orders, i32x4.splat(enumeratedOrder)));
    const caught = mirrored | (isAnyAtSurface ? i32x4.bitmask(orders) : 0);
    for (let lanes = caught & live; lanes; lanes &= lanes - 1) passSpheres(first + ctz(lanes));
    if (rainSquareMetres === 0) continue;
    for (let lanes = i32x4.bitmask(v128.load(path, SCATTERED)) & live; lanes; lanes &= lanes - 1) {
      rainOnReceivers(first + ctz(lanes));
    }
  }
}

function radiusAfter(pathMetres: v128): v128 {
  const grown = f32x4.pmax(f32x4.mul(pathMetres, splat(radiusPerMetre)), splat(leastRadiusMetres));
  return f32x4.pmin(grown, splat(greatestRadiusMetres));
}

function passSpheres(ray: i32): void {
  const path = PATHS + 4 * ray;
  const neverScattered = i32x4.ge_s(v128.load32_splat(path, MIRROR_ORDER), i32x4.splat(0));
  const travelledMetres = load<f32>(path, TRAVELLED_METRES);
  // No sphere that this segment can reach is larger.
  const radius = radiusAfter(splat(travelledMetres + load<f32>(path, REACH) + greatestRadiusMetres));
  const radiusSquared = f32x4.mul(radius, radius);
  const dx = v128.load32_splat(path, DIRECTION_X);
  const dy = v128.load32_splat(path, DIRECTION_Y);
  const dz = v128.load32_splat(path, DIRECTION_Z);
  for (let first = 0, quad = quads; first < receiverCount; first += 4, quad += QUAD_BYTES) {
    const x = f32x4.sub(v128.load(quad), v128.load32_splat(path, ORIGIN_X));
    const y = f32x4.sub(v128.load(quad, 16), v128.load32_splat(path, ORIGIN_Y));
    const z = f32x4.sub(v128.load(quad, 32), v128.load32_splat(path, ORIGIN_Z));
    const along = dot(x, y, z, dx, dy, dz);
    const isNear = f32x4.lt(f32x4.sub(dot(x, y, z, x, y, z), f32x4.mul(along, along)), radiusSquared);
    if (!v128.any_true(isNear)) continue;
    const isWithin = v128.and(
      f32x4.gt(along, f32x4.neg(radius)),
      f32x4.lt(f32x4.sub(along, radius), v128.load32_splat(path, REACH)),
    );
    const passes = v128.and(v128.and(isNear, isWithin), v128.or(neverScattered, v128.load(quad, 48)));
    for (let lanes = i32x4.bitmask(passes); lanes; lanes &= lanes - 1) catchInSphere(ray, first + ctz(lanes));
  }
}

function rainOnReceivers(ray: i32): void {
  const path = PATHS + 4 * ray;
  const chance = splat((load<f32>(path, FIRST_CHANCE) * Mathf.PI) / rainSquareMetres);
  for (let first = 0, quad = quads; first < receiverCount; first += 4, quad += QUAD_BYTES) {
    const x = f32x4.sub(v128.load(quad), v128.load32_splat(path, ORIGIN_X));
    const y = f32x4.sub(v128.load(quad, 16), v128.load32_splat(path, ORIGIN_Y));
    const z = f32x4.sub(v128.load(quad, 32), v128.load32_splat(path, ORIGIN_Z));
    const distanceSquared = dot(x, y, z, x, y, z);
    const height = dot(
      x,
      y,
      z,
      v128.load32_splat(path, NORMAL_X),
      v128.load32_splat(path, NORMAL_Y),
      v128.load32_splat(path, NORMAL_Z),
    );
    const distance = f32x4.sqrt(distanceSquared);
    const rains = v128.and(
      f32x4.lt(f32x4.mul(f32x4.mul(chance, distanceSquared), distance), height),
      f32x4.ge(distance, splat(nearMetres)),
    );
    for (let lanes = i32x4.bitmask(v128.andnot(rains, v128.load(quad, 48))); lanes; lanes &= lanes - 1) {
      rain(ray, first + ctz(lanes));
    }
  }
}

function rain(ray: i32, receiver: i32): void {
  const path = PATHS + 4 * ray;
  const centre = receiverAt(receiver);
  const x = load<f32>(path, ORIGIN_X) - load<f32>(centre);
  const y = load<f32>(path, ORIGIN_Y) - load<f32>(centre, 4);
  const z = load<f32>(path, ORIGIN_Z) - load<f32>(centre, 8);
  const distance = sqrt(x * x + y * y + z * z);
  const height = -(x * load<f32>(path, NORMAL_X) + y * load<f32>(path, NORMAL_Y) + z * load<f32>(path, NORMAL_Z));
  // Lambert's law is cos θ / (π d²). What has won the roulette is raised to 1 / rainSquareMetres.
  const lambert = height / (Mathf.PI * distance * distance * distance);
  scaleBands(nextEnergy(), energyOf(ray), splat(max(lambert, 1 / rainSquareMetres)));
  aimShadowRay(v128.load(centre), vectorOf(path + ORIGIN_X), load<i32>(path, OWN_PLANE));
  const heading = headingOf(centre, x / distance, y / distance, z / distance);
  queueContribution(ray, 0, receiver, heading, load<f32>(path, TRAVELLED_METRES) + distance);
}

/**
 * Energy density is the length of ray in a volume, over that volume. Only the part of the sphere that its centre can
 * see counts, in both: a random point of the chord is tested, and the volume is the visible one.
 */
function catchInSphere(ray: i32, receiver: i32): void {
  const path = PATHS + 4 * ray;
  const dx = load<f32>(path, DIRECTION_X);
  const dy = load<f32>(path, DIRECTION_Y);
  const dz = load<f32>(path, DIRECTION_Z);
  let x = load<f32>(path, ORIGIN_X) - load<f32>(receiverAt(receiver));
  let y = load<f32>(path, ORIGIN_Y) - load<f32>(receiverAt(receiver), 4);
  let z = load<f32>(path, ORIGIN_Z) - load<f32>(receiverAt(receiver), 8);
  const along = -(x * dx + y * dy + z * dz);
  const arrivalMetres = load<f32>(path, TRAVELLED_METRES) + along;
  const radiusMetres = f32x4.extract_lane(radiusAfter(splat(arrivalMetres)), 0);
  x += along * dx;
  y += along * dy;
  z += along * dz;
  const halfChord = sqrt(max<f32>(0, radiusMetres * radiusMetres - x * x - y * y - z * z));
  // The sphere is cut off at its least radius above and below the centre.
  const rise = copysign(max<f32>(abs(dz), 1e-9), dz);
  const halfSlab = leastRadiusMetres / abs(rise);
  const enter = max(max(-halfChord, -along), -z / rise - halfSlab);
  const chord = min(min(halfChord, load<f32>(path, REACH) - along), -z / rise + halfSlab) - enter;
  if (chord <= 0 || wasExamined(path, receiver)) return;

  const offset = enter + chord * load<f32>(path, FIRST_CHANCE);
  const volume =
    ((Mathf.PI * 4) / 3) * radiusMetres * radiusMetres * radiusMetres * visibleShare(receiver, radiusMetres);
  const centre = v128.load(receiverAt(receiver));
  scaleBands(nextEnergy(), energyOf(ray), splat(chord / volume));
  aimShadowRay(centre, f32x4.add(centre, f32x4(x + offset * dx, y + offset * dy, z + offset * dz, 0)), NONE);
  queueContribution(ray, 0, receiver, headingOf(receiverAt(receiver), -dx, -dy, -dz), arrivalMetres);
}

function visibleShare(receiver: i32, radiusMetres: f32): f32 {
  const position =
    (f32(RADIUS_STEPS) * (radiusMetres - leastRadiusMetres)) / (greatestRadiusMetres - leastRadiusMetres);
  const step = min(i32(position), RADIUS_STEPS - 1);
  const below = load<f32>(receiverAt(receiver) + 4 * step, RECEIVER_VISIBLE_SHARES);
  const above = load<f32>(receiverAt(receiver) + 4 * step, RECEIVER_VISIBLE_SHARES + 4);
  return below + (above - below) * (position - f32(step));
}
