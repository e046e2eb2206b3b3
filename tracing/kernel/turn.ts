// Moves the rays to their hits and sends them off again, four at a time.
import { DIRECTION_X, DIRECTION_Y, DIRECTION_Z, ORIGIN_X, ORIGIN_Y, ORIGIN_Z, OWN_PLANE, REACH } from "./layout";
import { extendHashes } from "./path-hash";
import { MIRROR_ORDER, NORMAL_X, NORMAL_Y, NORMAL_Z, PATHS, SCATTERED, SEQUENCE } from "./paths";
import { uniforms } from "./random";
import { dot, multiplyAdd, splat } from "./simd";

let backOffMetres: f32 = 0;

/** A ray stops this far short of its hit, so that rounding never puts it through a wall. */
export function setBackOff(metres: f32): void {
  backOffMetres = metres;
}

export function turn(count: i32): void {
  for (let ray = 0; ray < count; ray += 4) {
    const path = PATHS + 4 * ray;
    const dx = v128.load(path, DIRECTION_X);
    const dy = v128.load(path, DIRECTION_Y);
    const dz = v128.load(path, DIRECTION_Z);
    const step = f32x4.pmax(f32x4.sub(v128.load(path, REACH), splat(backOffMetres)), splat(0));
    v128.store(path, multiplyAdd(dx, step, v128.load(path, ORIGIN_X)), ORIGIN_X);
    v128.store(path, multiplyAdd(dy, step, v128.load(path, ORIGIN_Y)), ORIGIN_Y);
    v128.store(path, multiplyAdd(dz, step, v128.load(path, ORIGIN_Z)), ORIGIN_Z);
    v128.store(path, splat(f32.MAX_VALUE), REACH);

    // Faces are two-sided: turn the normal against the ray.
    const cosine = dot(dx, dy, dz, v128.load(path, NORMAL_X), v128.load(path, NORMAL_Y), v128.load(path, NORMAL_Z));
    const flip = v128.andnot(i32x4.splat(i32.MIN_VALUE), cosine);
    const nx = v128.xor(v128.load(path, NORMAL_X), flip);
    const ny = v128.xor(v128.load(path, NORMAL_Y), flip);
    const nz = v128.xor(v128.load(path, NORMAL_Z), flip);
    v128.store(path, nx, NORMAL_X);
    v128.store(path, ny, NORMAL_Y);
    v128.store(path, nz, NORMAL_Z);

    // The normal plus a point on the unit sphere follows Lambert's law. The sphere is a shade small, so the sum is never 0.
    const height = multiplyAdd(uniforms(), splat(1.99998), splat(-0.99999));
    const radius = f32x4.sqrt(f32x4.sub(splat(0.99999), f32x4.mul(height, height)));
    const halfSine = sine(multiplyAdd(uniforms(), splat(Mathf.PI), splat(-Mathf.PI / 2)));
    const halfCosineSquared = f32x4.abs(f32x4.sub(splat(1), f32x4.mul(halfSine, halfSine)));
    const across = f32x4.mul(radius, multiplyAdd(halfCosineSquared, splat(2), splat(-1)));
    const along = f32x4.mul(f32x4.add(radius, radius), f32x4.mul(halfSine, f32x4.sqrt(halfCosineSquared)));

    const scattered = v128.load(path, SCATTERED);
    const rebound = f32x4.abs(f32x4.add(cosine, cosine));
    const x = v128.bitselect(f32x4.add(nx, across), multiplyAdd(nx, rebound, dx), scattered);
    const y = v128.bitselect(f32x4.add(ny, along), multiplyAdd(ny, rebound, dy), scattered);
    const z = v128.bitselect(f32x4.add(nz, height), multiplyAdd(nz, rebound, dz), scattered);
    const shrink = f32x4.div(splat(1), f32x4.sqrt(dot(x, y, z, x, y, z)));
    v128.store(path, f32x4.mul(x, shrink), DIRECTION_X);
    v128.store(path, f32x4.mul(y, shrink), DIRECTION_Y);
    v128.store(path, f32x4.mul(z, shrink), DIRECTION_Z);

    const order = v128.load(path, MIRROR_ORDER);
    const everScattered = v128.or(scattered, i32x4.shr_s(order, 31));
    v128.store(path, v128.or(i32x4.add(order, i32x4.splat(1)), everScattered), MIRROR_ORDER);
    v128.store(path, extendHashes(v128.load(path, SEQUENCE), v128.load(path, OWN_PLANE)), SEQUENCE);
  }
}

/** Taylor's series to the eleventh power, which is as exact as a float between ±π/2. */
function sine(radians: v128): v128 {
  const square = f32x4.mul(radians, radians);
  let series = multiplyAdd(square, splat(-1.0 / 39916800.0), splat(1.0 / 362880.0));
  series = multiplyAdd(square, series, splat(-1.0 / 5040.0));
  series = multiplyAdd(square, series, splat(1.0 / 120.0));
  series = multiplyAdd(square, series, splat(-1.0 / 6.0));
  return f32x4.mul(radians, multiplyAdd(square, series, splat(1)));
}
