// Cuts each triangle into small tiles of known area, without storing them. Its altitude parts it into two right-angled
// halves. A half is cut into columns along the base, and a column into rows of equal area.
import { triangleHitBy } from "./intersect";
import {
  DIRECTION_X,
  DIRECTION_Y,
  DIRECTION_Z,
  EMPTY_SEQUENCE,
  HIT_LEAF,
  LEAF_BASE_METRES,
  LEAF_FOOT,
  LEAF_HEIGHT,
  LEAF_U,
  LEAF_V,
  NONE,
  ORIGIN_X,
  ORIGIN_Y,
  ORIGIN_Z,
  REACH,
  WAVE_SIZE,
} from "./layout";
import { extendHashes } from "./path-hash";
import { PATHS } from "./paths";
import { dot, multiplyAdd, splat } from "./simd";

/** For each ray, a hash of the tile that it has hit and of the side, and the tile's area in square metres. */
export const TILE_KEYS = memory.data(4 * WAVE_SIZE, 16);
export const TILE_AREAS = memory.data(4 * WAVE_SIZE, 16);

/** No tile is longer or wider than this. */
export let tileMetres: f32 = 0;

export function setTiles(metres: f32): void {
  tileMetres = metres;
}

// The triangles of the four rays at hand.
let first: usize = 0;
let second: usize = 0;
let third: usize = 0;
let fourth: usize = 0;

/** A ray that has hit nothing reads harmless memory. */
function triangleOf(ray: i32, count: i32): usize {
  const path = PATHS + 4 * ray;
  return select<usize>(triangleHitBy(path), PATHS, (i32(ray < count) & i32(load<i32>(path, HIT_LEAF) !== NONE)) !== 0);
}

function row(offset: usize): v128 {
  const two = v128.load32_lane(second + offset, v128.load32_zero(first + offset), 1);
  return v128.load32_lane(fourth + offset, v128.load32_lane(third + offset, two, 2), 3);
}

/** Which of `count` equal parts of the way from 0 to 1 a share lies in. */
function partOf(share: v128, count: v128): v128 {
  return f32x4.pmax(f32x4.pmin(f32x4.floor(f32x4.mul(share, count)), f32x4.sub(count, splat(1))), splat(0));
}

export function locateTiles(count: i32): void {
  const tilesPerMetre = splat(1 / tileMetres);
  for (let ray = 0; ray < count; ray += 4) {
    first = triangleOf(ray, count);
    second = triangleOf(ray + 1, count);
    third = triangleOf(ray + 2, count);
    fourth = triangleOf(ray + 3, count);
    const path = PATHS + 4 * ray;
    const reach = v128.load(path, REACH);
    const dx = v128.load(path, DIRECTION_X);
    const dy = v128.load(path, DIRECTION_Y);
    const dz = v128.load(path, DIRECTION_Z);
    const x = multiplyAdd(dx, reach, v128.load(path, ORIGIN_X));
    const y = multiplyAdd(dy, reach, v128.load(path, ORIGIN_Y));
    const z = multiplyAdd(dz, reach, v128.load(path, ORIGIN_Z));
    const vx = row(LEAF_V);
    const vy = row(LEAF_V + 16);
    const vz = row(LEAF_V + 32);
    const u = f32x4.sub(dot(row(LEAF_U), row(LEAF_U + 16), row(LEAF_U + 32), x, y, z), row(LEAF_U + 48));
    const v = f32x4.sub(dot(vx, vy, vz, x, y, z), row(LEAF_V + 48));

    // Shares of the base: up to the point and up to the altitude, from the corner of the half that the point is in.
    const foot = row(LEAF_FOOT);
    const fromFirst = multiplyAdd(v, foot, u);
    const inFirstHalf = f32x4.lt(fromFirst, foot);
    const run = v128.bitselect(foot, f32x4.sub(splat(1), foot), inFirstHalf);
    const along = f32x4.div(v128.bitselect(fromFirst, f32x4.sub(splat(1), fromFirst), inFirstHalf), run);

    const runMetres = f32x4.mul(run, row(LEAF_BASE_METRES));
    const columnCount = f32x4.ceil(f32x4.mul(runMetres, tilesPerMetre));
    const column = partOf(along, columnCount);
    const columnMetres = f32x4.div(
      f32x4.add(column, splat(0.5)),
      f32x4.mul(columnCount, f32x4.sqrt(dot(vx, vy, vz, vx, vy, vz))),
    );
    const rowCount = f32x4.ceil(f32x4.mul(columnMetres, tilesPerMetre));
    v128.store(TILE_AREAS + 4 * ray, f32x4.div(f32x4.mul(runMetres, columnMetres), f32x4.mul(columnCount, rowCount)));

    const side = i32x4.shr_u(dot(row(LEAF_HEIGHT), row(LEAF_HEIGHT + 16), row(LEAF_HEIGHT + 32), dx, dy, dz), 31);
    const lane = i32x4.shl(v128.and(reach, i32x4.splat(3)), 2);
    const half = v128.or(
      v128.or(i32x4.shl(v128.load(path, HIT_LEAF), 4), lane),
      v128.or(side, v128.and(inFirstHalf, i32x4.splat(2))),
    );
    let key = extendHashes(half, i32x4.splat(EMPTY_SEQUENCE));
    key = extendHashes(key, i32x4.trunc_sat_f32x4_s(column));
    key = extendHashes(key, i32x4.trunc_sat_f32x4_s(partOf(f32x4.div(v, along), rowCount)));
    v128.store(TILE_KEYS + 4 * ray, key);
  }
}
