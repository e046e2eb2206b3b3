import {
  BufferAttribute,
  BufferGeometry,
  Group,
  LineSegments,
  type Material,
  Mesh,
  Vector3 as Point,
  Raycaster,
} from "three";
import { add, cornersOf, scale, subtract, type Vector3, vectorAt } from "../../../base/vector.ts";
import type { SeatMap } from "../../../pipeline/formats/seat-map.ts";
import type { DisplayMesh } from "../../../workflows/design/view/types.ts";
import { colourChannels } from "../../shared/colours.ts";
import { drawnEdges, normalOf } from "../../shared/room-edges.ts";
import type { Materials } from "./shaders.ts";

interface Face {
  corners: Vector3[];
  normal: Vector3;
  /** The surface or seat that gives it its colour. */
  owner: number;
}

/** Triangles that are coloured by their owners, and seen from the front only. */
class Faces extends Mesh {
  private readonly owners: number[];

  constructor(faces: readonly Face[], origin: Vector3, material: Material) {
    const geometry = geometryOf({
      position: faces.flatMap(({ corners }) => corners.map((corner) => subtract(corner, origin))),
      normal: faces.flatMap(({ normal }) => [normal, normal, normal]),
    });
    super(geometry.setAttribute("colour", new BufferAttribute(new Uint8Array(9 * faces.length), 3, true)), material);
    this.owners = faces.map(({ owner }) => owner);
  }

  ownerOf(face: number): number {
    return this.owners[face];
  }

  paint(colours: readonly string[]): void {
    const corners = colours.map(colourChannels).map((channels) => [...channels, ...channels, ...channels]);
    const attribute = this.geometry.getAttribute("colour") as BufferAttribute;
    for (const [face, owner] of this.owners.entries()) attribute.array.set(corners[owner], 9 * face);
    attribute.needsUpdate = true;
  }
}

function geometryOf(attributes: Record<string, Vector3[]>): BufferGeometry {
  const geometry = new BufferGeometry();
  for (const [name, vectors] of Object.entries(attributes)) {
    geometry.setAttribute(name, new BufferAttribute(Float32Array.from(vectors.flat()), 3));
  }
  return geometry;
}

/** A triangle as the room's air sees it. Seen from outside it shows its back, and so is not drawn. */
function airFaces(mesh: DisplayMesh, triangle: number): Face[] {
  const corners = cornersOf(mesh, triangle);
  const front = { corners, normal: normalOf(corners), owner: mesh.surfaceOfTriangle[triangle] };
  const back = { ...front, corners: corners.toReversed(), normal: scale(front.normal, -1) };
  return [front, back].filter((_, side) => mesh.airSides[triangle] & (1 << side));
}

function edgeLines(
  mesh: DisplayMesh,
  facesByTriangle: readonly Face[][],
  origin: Vector3,
  material: Material,
): LineSegments {
  const lines = drawnEdges(mesh).flatMap(({ from, to, triangles }) => {
    const normals = triangles.flatMap((triangle) => facesByTriangle[triangle].map(({ normal }) => normal));
    return normals.length === 0 ? [] : [from, to].map((end) => ({ end, normals }));
  });
  const geometry = geometryOf({
    position: lines.map(({ end }) => subtract(end, origin)),
    normal: lines.map(({ normals }) => normals[0]),
    otherNormal: lines.map(({ normals }) => normals[1] ?? normals[0]),
  });
  return new LineSegments(geometry, material);
}

function seatTiles({ seats, spacingMetres }: SeatMap): Face[] {
  const half = 0.46 * spacingMetres;
  return seats.flatMap(({ position }, owner) =>
    [half, -half].map((reach): Face => {
      const offsets: Vector3[] = [
        [-reach, -reach, 0],
        [reach, -reach, 0],
        [reach, reach, 0],
      ];
      return { corners: offsets.map((offset) => add(position, offset)), normal: [0, 0, 1], owner };
    }),
  );
}

/** A room in three dimensions, cut away on the side of whoever looks at it. */
export class RoomModel extends Group {
  readonly mesh: DisplayMesh;
  private readonly faces: Faces;
  private seats?: { map: SeatMap; tiles: Faces };

  constructor(mesh: DisplayMesh, materials: Materials) {
    super();
    const facesByTriangle = Array.from(mesh.airSides, (_, triangle) => airFaces(mesh, triangle));
    this.mesh = mesh;
    // A model on a national grid lies too far from zero for single precision, so it is drawn about a vertex of its own.
    const origin = vectorAt(mesh.positions, 0);
    this.faces = new Faces(facesByTriangle.flat(), origin, materials.faces);
    this.add(this.faces, edgeLines(mesh, facesByTriangle, origin, materials.edges));
    this.position.set(...origin);
    this.updateMatrixWorld();
  }

  paintSurfaces(colours: readonly string[]): void {
    this.faces.paint(colours);
  }

  paintSeats(map: SeatMap | undefined, colours: readonly string[]): void {
    if (this.seats?.map !== map) {
      this.seats?.tiles.removeFromParent().geometry.dispose();
      this.seats = map && {
        map,
        tiles: new Faces(seatTiles(map), this.position.toArray(), this.faces.material as Material),
      };
      if (this.seats) this.add(this.seats.tiles);
    }
    this.seats?.tiles.paint(colours);
  }

  /** Where a ray meets the faces that look at it, nearest first. */
  hitsAlong(raycaster: Raycaster): { surface: string; point: Vector3 }[] {
    return raycaster.intersectObject(this.faces).map(({ faceIndex, point }) => {
      return { surface: this.mesh.surfaceNames[this.faces.ownerOf(faceIndex ?? 0)], point: point.toArray() };
    });
  }

  /** The heights of all that one could stand on, over or under a point, from the highest down. */
  floorHeightsAt([x, y, z]: Vector3): number[] {
    const raycaster = new Raycaster(new Point(x, y, z + 1000), new Point(0, 0, -1));
    return raycaster.intersectObject(this.faces).map(({ point }) => point.z);
  }

  release(): void {
    for (const child of this.children) (child as Mesh).geometry.dispose();
  }
}
