import { NONE } from "../mesh/hash-chains.ts";

const DEGREE = Math.PI / 180;
/** Faces that turn by less than this are one face, drawn imprecisely. */
export const LEAST_TURN_RADIANS = 2 * DEGREE;
/** A circle is seldom drawn with fewer than twelve sides. */
export const GENTLE_TURN_RADIANS = 31 * DEGREE;

/** Tells the joints of a faceted curve from true edges: a facet is a plane that turns gently into two others. */
export class Curves {
  private readonly firstNeighbour: Int32Array;
  private readonly isFacet: Uint8Array;

  constructor(planeCount: number) {
    this.firstNeighbour = new Int32Array(planeCount).fill(NONE);
    this.isFacet = new Uint8Array(planeCount);
  }

  /** Records that two planes meet, and by how much the surface turns there. */
  note(first: number, second: number, turnRadians: number): void {
    if (turnRadians > GENTLE_TURN_RADIANS || first === second) return;
    this.meet(first, second);
    this.meet(second, first);
  }

  isJoint(first: number, second: number, turnRadians: number): boolean {
    if (turnRadians < LEAST_TURN_RADIANS) return true;
    return turnRadians <= GENTLE_TURN_RADIANS && this.isFacet[first] + this.isFacet[second] > 0;
  }

  private meet(plane: number, neighbour: number): void {
    if (this.firstNeighbour[plane] === NONE) this.firstNeighbour[plane] = neighbour;
    else if (this.firstNeighbour[plane] !== neighbour) this.isFacet[plane] = 1;
  }
}
