import { advance, cross, dot, normalise, subtract, type Vector3, vectorAt } from "../../base/vector.ts";
import { NONE } from "../mesh/hash-chains.ts";
import { doubleAreaVector, type Mesh, planeNormal } from "../mesh/measure.ts";

/** Sets of triangles that each lie in one plane. A patch has the number of the triangle that began it. */
export class Patches {
  /** The unit normal and offset of each patch. */
  readonly planes: Float64Array;
  readonly areas: Float64Array;
  /** The triangle after each one in its patch, or `NONE`. */
  readonly next: Int32Array;
  private readonly last: Int32Array;

  constructor(
    readonly mesh: Mesh,
    private readonly triangleAreas: Float64Array,
  ) {
    this.planes = new Float64Array(4 * triangleAreas.length);
    this.areas = triangleAreas.slice();
    this.next = new Int32Array(triangleAreas.length).fill(NONE);
    this.last = new Int32Array(triangleAreas.length);
    for (let triangle = 0; triangle < this.last.length; triangle++) this.last[triangle] = triangle;
  }

  /** Gives a patch the plane of its first triangle. */
  begin(patch: number): void {
    this.setPlane(patch, normalise(doubleAreaVector(this.mesh, patch)), this.firstPoint(patch));
  }

  /** Moves the triangles of `other` into `patch`. */
  join(patch: number, other: number): void {
    this.next[this.last[patch]] = other;
    this.last[patch] = this.last[other];
    this.areas[patch] += this.areas[other];
  }

  normal(patch: number): Vector3 {
    return planeNormal(this.planes, patch);
  }

  firstPoint(patch: number): Vector3 {
    return vectorAt(this.mesh.positions, this.mesh.triangles[3 * patch]);
  }

  /** How far the vertices of `other` stray from the plane of `patch`. It stops looking once past `limit`. */
  deviation(patch: number, other: number, limit: number): number {
    const { planes, next } = this;
    const { positions, triangles } = this.mesh;
    let most = 0;
    for (let triangle = other; triangle !== NONE; triangle = next[triangle]) {
      for (let corner = 3 * triangle; corner < 3 * triangle + 3; corner++) {
        const at = 3 * triangles[corner];
        const height =
          planes[4 * patch] * positions[at] +
          planes[4 * patch + 1] * positions[at + 1] +
          planes[4 * patch + 2] * positions[at + 2] -
          planes[4 * patch + 3];
        most = Math.max(most, Math.abs(height));
        if (most > limit) return most;
      }
    }
    return most;
  }

  /** Fits the plane of `members[0]` to all the members, unless that leaves a vertex further than `tolerance` off it. */
  refit(members: number[], tolerance: number): boolean {
    const patch = members[0];
    const before = this.planes.slice(4 * patch, 4 * patch + 4);
    this.fitLeastSquares(members);
    const fits = members.every((member) => this.deviation(patch, member, tolerance) <= tolerance);
    if (!fits) this.planes.set(before, 4 * patch);
    return fits;
  }

  /** Regresses height above the present plane on position (u, v) within it, weighting vertices by area. */
  private fitLeastSquares(members: number[]): void {
    const { positions, triangles } = this.mesh;
    const origin = this.firstPoint(members[0]);
    const normal = this.normal(members[0]);
    const uAxis = normalise(cross(normal, Math.abs(normal[0]) < 0.6 ? [1, 0, 0] : [0, 1, 0]));
    const vAxis = cross(normal, uAxis);
    const sum = { weight: 0, u: 0, v: 0, h: 0, uu: 0, uv: 0, vv: 0, uh: 0, vh: 0 };
    for (const member of members) {
      for (let triangle = member; triangle !== NONE; triangle = this.next[triangle]) {
        const weight = this.triangleAreas[triangle];
        for (let corner = 3 * triangle; corner < 3 * triangle + 3; corner++) {
          const offset = subtract(vectorAt(positions, triangles[corner]), origin);
          const u = dot(offset, uAxis);
          const v = dot(offset, vAxis);
          const h = dot(offset, normal);
          sum.weight += weight;
          sum.u += weight * u;
          sum.v += weight * v;
          sum.h += weight * h;
          sum.uu += weight * u * u;
          sum.uv += weight * u * v;
          sum.vv += weight * v * v;
          sum.uh += weight * u * h;
          sum.vh += weight * v * h;
        }
      }
    }
    const [u, v, h] = [sum.u / sum.weight, sum.v / sum.weight, sum.h / sum.weight];
    const [uu, uv, vv] = [sum.uu - sum.u * u, sum.uv - sum.u * v, sum.vv - sum.v * v];
    const [uh, vh] = [sum.uh - sum.u * h, sum.vh - sum.v * h];
    const determinant = uu * vv - uv * uv;
    const uSlope = (uh * vv - vh * uv) / determinant;
    const vSlope = (vh * uu - uh * uv) / determinant;
    const centroid = advance(advance(advance(origin, uAxis, u), vAxis, v), normal, h);
    this.setPlane(members[0], normalise(advance(advance(normal, uAxis, -uSlope), vAxis, -vSlope)), centroid);
  }

  private setPlane(patch: number, normal: Vector3, point: Vector3): void {
    for (let axis = 0; axis < 3; axis++) this.planes[4 * patch + axis] = normal[axis];
    this.planes[4 * patch + 3] = dot(normal, point);
  }
}
