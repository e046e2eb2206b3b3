// Reads the mesh, and lays a triangle out in a lane of a leaf.
import {
  FACE_BYTES,
  FACE_PLANE,
  FACE_SURFACE,
  LEAF_BASE_METRES,
  LEAF_FOOT,
  LEAF_HEIGHT,
  LEAF_PLANES,
  LEAF_SURFACES,
  LEAF_U,
  LEAF_V,
} from "./layout";

let vertices: usize = 0;
let faces: usize = 0;
let planes: usize = 0;
export let marginMetres: f64 = 0;

/** Vertices and planes are doubles. Triangles grow by the margin on every side, so that rounding opens no cracks. */
export function setMesh(vertexAddress: usize, faceAddress: usize, planeAddress: usize, margin: f64): void {
  vertices = vertexAddress;
  faces = faceAddress;
  planes = planeAddress;
  marginMetres = margin;
}

export function coordinate(face: i32, corner: i32, axis: i32): f64 {
  return load<f64>(vertices + 24 * load<u32>(faces + face * FACE_BYTES + 4 * corner) + 8 * axis);
}

function edgeMetres(face: i32, from: i32, to: i32): f64 {
  return magnitude(
    coordinate(face, to, 0) - coordinate(face, from, 0),
    coordinate(face, to, 1) - coordinate(face, from, 1),
    coordinate(face, to, 2) - coordinate(face, from, 2),
  );
}

/** Turns a face's corners until its longest edge runs from the first to the second. */
function putLongestEdgeFirst(face: i32): void {
  const corners = faces + face * FACE_BYTES;
  while (edgeMetres(face, 0, 1) < max(edgeMetres(face, 1, 2), edgeMetres(face, 2, 0))) {
    const first = load<u32>(corners);
    store<u64>(corners, load<u64>(corners, 4));
    store<u32>(corners, first, 8);
  }
}

export function storeTriangle(lane: usize, face: i32): void {
  putLongestEdgeFirst(face);
  const ux = coordinate(face, 1, 0) - coordinate(face, 0, 0);
  const uy = coordinate(face, 1, 1) - coordinate(face, 0, 1);
  const uz = coordinate(face, 1, 2) - coordinate(face, 0, 2);
  const vx = coordinate(face, 2, 0) - coordinate(face, 0, 0);
  const vy = coordinate(face, 2, 1) - coordinate(face, 0, 1);
  const vz = coordinate(face, 2, 2) - coordinate(face, 0, 2);
  const doubleArea = magnitude(uy * vz - uz * vy, uz * vx - ux * vz, ux * vy - uy * vx);
  const nx = (uy * vz - uz * vy) / doubleArea;
  const ny = (uz * vx - ux * vz) / doubleArea;
  const nz = (ux * vy - uy * vx) / doubleArea;
  // Moving an edge out by the margin adds margin · its length to the doubled area that it spans with any point.
  const uMargin = marginMetres * magnitude(vx, vy, vz);
  const vMargin = marginMetres * magnitude(ux, uy, uz);
  const span = doubleArea + uMargin + vMargin + marginMetres * magnitude(ux - vx, uy - vy, uz - vz);
  storeFunction(lane + LEAF_HEIGHT, face, nx, ny, nz, 0, 1);
  storeFunction(lane + LEAF_U, face, vy * nz - vz * ny, vz * nx - vx * nz, vx * ny - vy * nx, uMargin, span);
  storeFunction(lane + LEAF_V, face, ny * uz - nz * uy, nz * ux - nx * uz, nx * uy - ny * ux, vMargin, span);
  snapToPlane(lane, face, nx, ny, nz);
  const baseMetres = magnitude(ux, uy, uz);
  store<f32>(lane, f32((baseMetres * span) / doubleArea), LEAF_BASE_METRES);
  store<f32>(lane, f32((ux * vx + uy * vy + uz * vz) / (baseMetres * baseMetres)), LEAF_FOOT);
  store<u32>(lane, load<u32>(faces + face * FACE_BYTES, FACE_PLANE), LEAF_PLANES);
  store<u32>(lane, load<u32>(faces + face * FACE_BYTES, FACE_SURFACE), LEAF_SURFACES);
}

/**
 * Triangles that lie in one plane but for rounding get the very same height function. Where they overlap, all rays
 * then meet the same one, which gathering relies on.
 */
function snapToPlane(lane: usize, face: i32, nx: f64, ny: f64, nz: f64): void {
  const plane = planes + 32 * load<u32>(faces + face * FACE_BYTES, FACE_PLANE);
  const x = load<f64>(plane);
  const y = load<f64>(plane, 8);
  const z = load<f64>(plane, 16);
  const stepMetres = marginMetres / 4;
  let offset = load<f64>(plane, 24);
  for (let corner = 0; corner < 3; corner++) {
    const along = x * coordinate(face, corner, 0) + y * coordinate(face, corner, 1) + z * coordinate(face, corner, 2);
    // A surface that is drawn on another stands a little off their plane.
    if (corner === 0) offset += stepMetres * nearest((along - offset) / stepMetres);
    if (!(abs(along - offset) < stepMetres)) return;
  }
  const sign = copysign<f64>(1, x * nx + y * ny + z * nz);
  store<f32>(lane, f32(sign * x), LEAF_HEIGHT);
  store<f32>(lane, f32(sign * y), LEAF_HEIGHT + 16);
  store<f32>(lane, f32(sign * z), LEAF_HEIGHT + 32);
  store<f32>(lane, f32(sign * offset), LEAF_HEIGHT + 48);
}

function magnitude(x: f64, y: f64, z: f64): f64 {
  return sqrt(x * x + y * y + z * z);
}

/** Stores the function ((x, y, z) · (point − first corner) + atCorner) / span. */
function storeFunction(rows: usize, face: i32, x: f64, y: f64, z: f64, atCorner: f64, span: f64): void {
  const offset = x * coordinate(face, 0, 0) + y * coordinate(face, 0, 1) + z * coordinate(face, 0, 2) - atCorner;
  store<f32>(rows, f32(x / span));
  store<f32>(rows, f32(y / span), 16);
  store<f32>(rows, f32(z / span), 32);
  store<f32>(rows, f32(offset / span), 48);
}
