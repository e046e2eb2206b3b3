// AssemblyScript. One time step of a slab of the grid; engine/lay-out.ts writes all that this reads.
// A cell goes by its byte offset in a field. The two fields take turns as `now` and as `before`, which becomes `next`.

import { COURANT_SQUARED, KEPT_FRAMES } from "../scheme.ts";

let evenField: usize = 0;
let oddField: usize = 0;
let rowBytes: usize = 0;
let planeBytes: usize = 0;
let slabs: usize = 0;
let pulse: usize = 0;
let pulseSteps: i32 = 0;
let channels: usize = 0;
let channelCount: i32 = 0;
let heard: usize = 0;
let stepsPerFrame: i32 = 1;

/** `header` holds these eleven words. */
export function configure(header: usize): void {
  evenField = load<u32>(header, 0);
  oddField = load<u32>(header, 4);
  rowBytes = load<u32>(header, 8);
  planeBytes = load<u32>(header, 12);
  slabs = load<u32>(header, 16);
  pulse = load<u32>(header, 20);
  pulseSteps = load<i32>(header, 24);
  channels = load<u32>(header, 28);
  channelCount = load<i32>(header, 32);
  heard = load<u32>(header, 36);
  stepsPerFrame = load<i32>(header, 40);
}

/** A slab writes only its own cells, so the slabs of one step may run in any order, or at once. */
export function advance(slab: i32, step: i32): void {
  const now = step & 1 ? oddField : evenField;
  const next = step & 1 ? evenField : oddField;
  const lists = slabs + 24 * slab;
  if (slab === 0 && step % stepsPerFrame === 0) listen(now, (step / stepsPerFrame) % KEPT_FRAMES);
  sweepAir(now, next, load<u32>(lists, 0), load<u32>(lists, 4));
  updateWalls(now, next, load<u32>(lists, 8), load<u32>(lists, 12));
  if (step < pulseSteps) drive(next, v128.load(pulse + 16 * step), load<u32>(lists, 16), load<u32>(lists, 20));
}

/** A run is its first cell and its end. It may pass over walls, which are then written again, and over solids. */
function sweepAir(now: usize, next: usize, firstRun: usize, endRun: usize): void {
  const own = f32x4.splat(2 - 6 * f32(COURANT_SQUARED));
  const shared = f32x4.splat(f32(COURANT_SQUARED));
  const row = rowBytes;
  const plane = planeBytes;
  const toNext = next - now;
  for (let run = firstRun; run < endRun; run += 8) {
    const end = now + load<u32>(run, 4);
    for (let cell = now + load<u32>(run); cell < end; cell += 16) {
      const left = cell - 4;
      const alongX = f32x4.add(v128.load(left), v128.load(left, 8));
      const alongY = f32x4.add(v128.load(cell - row), v128.load(cell + row));
      const alongZ = f32x4.add(v128.load(cell - plane), v128.load(cell + plane));
      const kept = f32x4.sub(f32x4.mul(own, v128.load(cell)), v128.load(cell + toNext));
      v128.store(cell + toNext, f32x4.add(kept, f32x4.mul(shared, f32x4.add(f32x4.add(alongX, alongY), alongZ))));
    }
  }
}

function gather(field: usize, a: usize, b: usize, c: usize, d: usize): v128 {
  const two = v128.load32_lane(field + b, v128.load32_zero(field + a), 1);
  return v128.load32_lane(field + d, v128.load32_lane(field + c, two, 2), 3);
}

function pull(link: v128, neighbour: v128, centre: v128): v128 {
  return f32x4.mul(link, f32x4.sub(neighbour, centre));
}

/**
 * next = before + inertia·(now − before) + Σ link·(neighbour − now) − Σ weight·held. A record serves four cells with
 * a vector each of: cells, six links, inertia, before, and the record's size. Its branches follow.
 */
function updateWalls(now: usize, next: usize, firstRecord: usize, endRecord: usize): void {
  const row = rowBytes;
  const plane = planeBytes;
  for (let record = firstRecord; record < endRecord; ) {
    const a: usize = load<u32>(record, 0);
    const b: usize = load<u32>(record, 4);
    const c: usize = load<u32>(record, 8);
    const d: usize = load<u32>(record, 12);
    // One load takes a cell with both its neighbours along x, and a transpose sorts them out.
    const aroundA = v128.load(now - 4 + a);
    const aroundB = v128.load(now - 4 + b);
    const aroundC = v128.load(now - 4 + c);
    const aroundD = v128.load(now - 4 + d);
    const lowAB = v128.shuffle<f32>(aroundA, aroundB, 0, 4, 1, 5);
    const lowCD = v128.shuffle<f32>(aroundC, aroundD, 0, 4, 1, 5);
    const highAB = v128.shuffle<f32>(aroundA, aroundB, 2, 6, 3, 7);
    const highCD = v128.shuffle<f32>(aroundC, aroundD, 2, 6, 3, 7);
    const centre = v128.shuffle<f64>(lowAB, lowCD, 1, 3);
    const alongX = f32x4.add(
      pull(v128.load(record, 16), v128.shuffle<f64>(lowAB, lowCD, 0, 2), centre),
      pull(v128.load(record, 32), v128.shuffle<f64>(highAB, highCD, 0, 2), centre),
    );
    const alongY = f32x4.add(
      pull(v128.load(record, 48), gather(now - row, a, b, c, d), centre),
      pull(v128.load(record, 64), gather(now + row, a, b, c, d), centre),
    );
    const alongZ = f32x4.add(
      pull(v128.load(record, 80), gather(now - plane, a, b, c, d), centre),
      pull(v128.load(record, 96), gather(now + plane, a, b, c, d), centre),
    );
    const before = v128.load(record, 128);
    const end = record + load<u32>(record, 144);
    const free = f32x4.add(f32x4.add(pull(v128.load(record, 112), centre, before), alongX), f32x4.add(alongY, alongZ));
    const after = f32x4.add(before, throughBranches(free, record + 160, end));
    v128.store(record, centre, 128);
    v128.store32_lane(next + a, after, 0);
    v128.store32_lane(next + b, after, 1);
    v128.store32_lane(next + c, after, 2);
    v128.store32_lane(next + d, after, 3);
    record = end;
  }
}

/**
 * Lessens a cell's change by what flows into the wall. A branch is a mass, a resistance and a spring in series, stepped
 * by the trapezium rule. Its vectors are: weight, the mass's share, the spring's share, momentum and tension.
 */
function throughBranches(free: v128, first: usize, end: usize): v128 {
  let change = free;
  for (let branch = first; branch < end; branch += 80) {
    change = f32x4.sub(change, pull(v128.load(branch), v128.load(branch, 48), v128.load(branch, 64)));
  }
  const force = f32x4.mul(change, f32x4.splat(0.5));
  for (let branch = first; branch < end; branch += 80) {
    const momentum = v128.load(branch, 48);
    const tension = v128.load(branch, 64);
    const flow = f32x4.add(force, f32x4.sub(momentum, tension));
    v128.store(branch, f32x4.sub(f32x4.mul(v128.load(branch, 16), flow), momentum), 48);
    v128.store(branch, f32x4.add(tension, f32x4.mul(v128.load(branch, 32), flow)), 64);
  }
  return change;
}

/** A tap is a cell, and its weights for the monopole and the three dipoles of `signals`. */
function drive(next: usize, signals: v128, firstTap: usize, endTap: usize): void {
  for (let tap = firstTap; tap < endTap; tap += 20) {
    const cell = next + load<u32>(tap);
    const parts = f32x4.mul(signals, v128.load(tap, 4));
    const dipoles = f32x4.extract_lane(parts, 1) + f32x4.extract_lane(parts, 2) + f32x4.extract_lane(parts, 3);
    store<f32>(cell, load<f32>(cell) + f32x4.extract_lane(parts, 0) + dipoles);
  }
}

/** A channel is its number of taps, and then a cell and a weight for each. */
function listen(now: usize, frame: i32): void {
  let tap = channels;
  for (let channel = 0; channel < channelCount; channel++) {
    const end = tap + 4 + 8 * load<u32>(tap);
    let total: f32 = 0;
    for (tap += 4; tap < end; tap += 8) total += load<f32>(now + load<u32>(tap)) * load<f32>(tap, 4);
    store<f32>(heard + 4 * (frame * channelCount + channel), total);
  }
}

/**
 * Σ sample·weight over the frames, for each of their channels, which may overrun to a multiple of four. Weights are
 * complex. The real parts of the sums are written from `reals` on, and the imaginary parts from `imaginaries`.
 */
export function project(
  frames: usize,
  frameBytes: usize,
  weights: usize,
  frameCount: i32,
  reals: usize,
  imaginaries: usize,
): void {
  for (let channel: usize = 0; channel < frameBytes; channel += 16) {
    let real = f32x4.splat(0);
    let imaginary = f32x4.splat(0);
    for (let frame = 0; frame < frameCount; frame++) {
      const samples = v128.load(frames + channel + usize(frame) * frameBytes);
      real = f32x4.add(real, f32x4.mul(samples, v128.load32_splat(weights + 8 * frame)));
      imaginary = f32x4.add(imaginary, f32x4.mul(samples, v128.load32_splat(weights + 8 * frame, 4)));
    }
    v128.store(reals + channel, real);
    v128.store(imaginaries + channel, imaginary);
  }
}
