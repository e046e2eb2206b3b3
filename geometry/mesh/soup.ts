import { InputError } from "../../base/input-error.ts";
import { counted } from "../../base/wording.ts";
import { checkTriangleCount, MAX_SURFACES } from "../limits.ts";
import { IgnoreList, tidyName } from "../names.ts";
import { GrowingArray } from "./growing-array.ts";
import { type Ring, triangulate } from "./triangulate.ts";

/** The surface of faces that a file leaves unnamed. */
export const DEFAULT_SURFACE = "default";

/** The number of a surface whose faces are to be left out. */
export const IGNORED = -1;

/** Numbers the surfaces of one model in the order in which they are met. */
export class SurfaceTable {
  readonly names: string[] = [];
  private readonly numbers = new Map<string, number>();

  constructor(readonly ignore: IgnoreList = new IgnoreList([])) {}

  numberOf(nameInFile: string): number {
    const known = this.numbers.get(nameInFile);
    if (known !== undefined) return known;
    const name = tidyName(nameInFile) || DEFAULT_SURFACE;
    const number = this.numbers.get(name) ?? (this.ignore.has(name) ? IGNORED : this.names.push(name) - 1);
    if (this.names.length > MAX_SURFACES) {
      throw new InputError(
        `the model has more than the limit of ${counted(MAX_SURFACES, "surface")}. Name them by material, not by object.`,
      );
    }
    this.numbers.set(nameInFile, number).set(name, number);
    return number;
  }
}

/** Loose triangles as a reader finds them, in the file's own units and axes. */
export class Soup {
  /** Nine coordinates for each triangle. */
  readonly corners = new GrowingArray();
  readonly surfaces = new GrowingArray();

  get triangleCount(): number {
    return this.surfaces.length;
  }

  /** Adds a face whose corners are vertex numbers in the packed `points`. */
  addFace(surface: number, points: ArrayLike<number>, outline: Ring, holes?: readonly Ring[]): void {
    if (surface === IGNORED) return;
    const isTriangle = outline.length === 3 && !holes?.length;
    this.addTriangles(surface, points, isTriangle ? outline : triangulate(points, outline, holes));
  }

  /** Adds a triangle for every three vertex numbers. */
  addTriangles(surface: number, points: ArrayLike<number>, vertices: ArrayLike<number>): void {
    if (surface === IGNORED) return;
    const count = Math.floor(vertices.length / 3);
    checkTriangleCount(this.triangleCount + count);
    this.corners.reserve(9 * count);
    for (let corner = 0; corner < 3 * count; corner++) {
      const at = 3 * vertices[corner];
      this.corners.pushPoint(points[at], points[at + 1], points[at + 2]);
    }
    for (let triangle = 0; triangle < count; triangle++) this.surfaces.push(surface);
  }
}
