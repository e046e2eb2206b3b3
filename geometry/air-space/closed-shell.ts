import { HashChains, hashOf, NONE } from "../mesh/hash-chains.ts";
import type { Mesh } from "../mesh/measure.ts";

/** The leaks, the volume and the areas of a room all ask for it. */
const volumes = new WeakMap<Mesh, number | undefined>();

/** The exact volume of a mesh that is one watertight shell, however it is wound. Otherwise undefined. */
export function closedShellVolume(mesh: Mesh): number | undefined {
  if (!volumes.has(mesh)) volumes.set(mesh, measureShell(mesh));
  return volumes.get(mesh);
}

function measureShell(mesh: Mesh): number | undefined {
  // Euler's formula: a closed shell has at least 2V − 4 triangles.
  if (mesh.triangles.length < 2 * mesh.positions.length - 12) return undefined;
  const partners = pairEdges(mesh.triangles);
  const signs = partners && orient(mesh.triangles, partners);
  if (!signs) return undefined;
  let volume = 0;
  for (let triangle = 0; triangle < signs.length; triangle++) volume += signs[triangle] * coneVolume(mesh, triangle);
  return Math.abs(volume);
}

/** Edge e runs from corner e to the next corner of its triangle. Gives each edge's one partner, if all have one. */
function pairEdges(triangles: Uint32Array): Int32Array | undefined {
  const endOf = (edge: number): number => triangles[edge % 3 === 2 ? edge - 2 : edge + 1];
  const table = new HashChains(triangles.length);
  const partners = new Int32Array(triangles.length).fill(NONE);
  for (let edge = 0; edge < triangles.length; edge++) {
    const low = Math.min(triangles[edge], endOf(edge));
    const high = Math.max(triangles[edge], endOf(edge));
    const hash = hashOf(low, high, 0);
    let other = table.first(hash);
    while (
      other !== NONE &&
      !(triangles[other] + endOf(other) === low + high && (triangles[other] === low || triangles[other] === high))
    ) {
      other = table.next[other];
    }
    if (other === NONE) table.add(hash, edge);
    else if (partners[other] !== NONE) return undefined;
    else {
      partners[other] = edge;
      partners[edge] = other;
    }
  }
  return partners.includes(NONE) ? undefined : partners;
}

/** +1 or −1 for each triangle, so that neighbours run along their shared edge in opposite directions. */
function orient(triangles: Uint32Array, partners: Int32Array): Int8Array | undefined {
  const signs = new Int8Array(triangles.length / 3);
  const queue = new Uint32Array(signs.length);
  let queued = 1;
  signs[0] = 1;
  for (let done = 0; done < queued; done++) {
    const triangle = queue[done];
    for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
      const neighbour = Math.floor(partners[edge] / 3);
      const sign = triangles[edge] === triangles[partners[edge]] ? -signs[triangle] : signs[triangle];
      if (signs[neighbour] === -sign) return undefined;
      if (signs[neighbour] === 0) queue[queued++] = neighbour;
      signs[neighbour] = sign;
    }
  }
  return queued === signs.length ? signs : undefined;
}

/** The signed volume between a triangle and the mesh's first vertex: a sixth of the triple product. */
function coneVolume({ positions, triangles }: Mesh, triangle: number): number {
  const a = 3 * triangles[3 * triangle];
  const b = 3 * triangles[3 * triangle + 1];
  const c = 3 * triangles[3 * triangle + 2];
  let product = 0;
  for (let x = 0; x < 3; x++) {
    const y = (x + 1) % 3;
    const z = (x + 2) % 3;
    product +=
      (positions[a + x] - positions[x]) *
      ((positions[b + y] - positions[y]) * (positions[c + z] - positions[z]) -
        (positions[b + z] - positions[z]) * (positions[c + y] - positions[y]));
  }
  return product / 6;
}
