// Each ray counts its hits on each group of surfaces, and the receivers tally those counts. A path that met a surface n
// times has ∂E/∂α = −n·E/(1 − α), so one trace gives the slopes. No random number is drawn here, so no figure changes.
import {
  BANDS_BYTES,
  HIT_ROW_EARLY_COSINE,
  HIT_ROW_EARLY_LATERAL,
  HIT_ROW_FIRST_FRAME,
  HIT_ROW_LATE_LATERAL,
  MAX_GROUPS,
  WAVE_SIZE,
} from "./layout";
import { multiplyAdd, splat } from "./simd";

/** Sixteen bits for each group. */
export const COUNTS_BYTES = 2 * MAX_GROUPS;
const COUNTS = memory.data(WAVE_SIZE * COUNTS_BYTES, 64);

/** Zero if hits are not counted. */
export let groupCount = 0;
let groupOfSurface: usize = 0;
let tallies: usize = 0;
let binRecords: usize = 0;
let rowCount = 0;
let firstLateralBin = 0;
let earlyBinCount = 0;
let contributionCount: u32 = 0;

/** A table of a byte for each surface. */
export function setGroups(address: usize, count: i32): void {
  groupOfSurface = address;
  groupCount = count;
}

/**
 * Each tally is `rows` rows, and a row is Σ E·d and then Σ E·n for each group, by band, where d is the length
 * of the path. Each bin has a record of two bytes: its frame, and its stride, which is a power of two.
 */
export function setHitTallies(address: usize, rows: i32, records: usize, firstLateral: i32, earlyBins: i32): void {
  tallies = address;
  rowCount = rows;
  binRecords = records;
  firstLateralBin = firstLateral;
  earlyBinCount = earlyBins;
  contributionCount = 0;
}

export function countsOf(ray: i32): usize {
  return COUNTS + ray * COUNTS_BYTES;
}

export function clearCounts(ray: i32): void {
  for (let at = 0; at < COUNTS_BYTES; at += 16) v128.store(countsOf(ray) + at, splat(0));
}

export function copyCounts(to: usize, from: usize): void {
  v128.store(to, v128.load(from));
  v128.store(to, v128.load(from, 16), 16);
  v128.store(to, v128.load(from, 32), 32);
  v128.store(to, v128.load(from, 48), 48);
}

export function addCounts(to: usize, from: usize): void {
  for (let at = 0; at < COUNTS_BYTES; at += 16)
    v128.store(to + at, i16x8.add(v128.load(to + at), v128.load(from + at)));
}

export function countHit(counts: usize, surface: u32): void {
  const count = counts + 2 * load<u8>(groupOfSurface + surface);
  store<u16>(count, load<u16>(count) + 1);
}

/** Late contributions are many and much alike, so one in each stride stands for the rest. Gives its weight, or 0. */
export function sampleWeight(bin: i32): i32 {
  if (groupCount === 0) return 0;
  const stride = i32(load<u8>(binRecords + 2 * bin, 1));
  return (++contributionCount & (stride - 1)) === 0 ? stride : 0;
}

const COLUMN_FACTORS = memory.data(4 * (MAX_GROUPS + 4), 16);

/** Tallies the energy at `energy`, which came by a path of `metres`, at this cosine to the lateral axis. */
export function tallyHits(
  tally: i32,
  bin: i32,
  energy: usize,
  counts: usize,
  metres: f32,
  weight: f32,
  cosine: f32,
): void {
  store<f32>(COLUMN_FACTORS, metres);
  for (let group = 0; group < groupCount; group += 4) {
    v128.store(COLUMN_FACTORS + 4 * group, f32x4.convert_i32x4_s(v128.load16x4_u(counts + 2 * group)), 4);
  }
  const firstRow = tally * rowCount;
  addToRow(firstRow + HIT_ROW_FIRST_FRAME + i32(load<u8>(binRecords + 2 * bin)), energy, weight);
  if (bin < firstLateralBin) return;
  const isEarly = bin < earlyBinCount;
  addToRow(firstRow + (isEarly ? HIT_ROW_EARLY_LATERAL : HIT_ROW_LATE_LATERAL), energy, weight * cosine * cosine);
  if (isEarly) addToRow(firstRow + HIT_ROW_EARLY_COSINE, energy, weight * cosine);
}

function addToRow(row: i32, energy: usize, weight: f32): void {
  const low = f32x4.mul(v128.load(energy), splat(weight));
  const high = f32x4.mul(v128.load(energy, 16), splat(weight));
  let sums = tallies + row * (groupCount + 1) * BANDS_BYTES;
  for (let column = 0; column <= groupCount; column++, sums += BANDS_BYTES) {
    const count = v128.load32_splat(COLUMN_FACTORS + 4 * column);
    v128.store(sums, multiplyAdd(low, count, v128.load(sums)));
    v128.store(sums, multiplyAdd(high, count, v128.load(sums, 16)), 16);
  }
}
