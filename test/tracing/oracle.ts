// Brute-force answers in double precision, which share no code with the tracer.
import { seededRandom } from "../../base/random.ts";
import { advance, cross, distance, dot, normalise, subtract, type Vector3, vectorAt } from "../../base/vector.ts";
import type { Room } from "../../geometry/room.ts";

export function trianglesOf(room: Room) {
  return [...room.planeOfTriangle].map((plane, index) => {
    const [a, b, c] = [0, 1, 2].map((corner) => vectorAt(room.positions, room.triangles[3 * index + corner]));
    const [u, v] = [subtract(b, a), subtract(c, a)];
    return { a, u, v, normal: normalise(cross(u, v)), plane, surface: room.surfaceOfTriangle[index] };
  });
}
type Triangle = ReturnType<typeof trianglesOf>[number];

/** Möller and Trumbore's test on every triangle. */
export function nearestHit(triangles: Triangle[], origin: Vector3, direction: Vector3) {
  let best: { metres: number; triangle: Triangle } | undefined;
  for (const triangle of triangles) {
    const offset = subtract(origin, triangle.a);
    const p = cross(direction, triangle.v);
    const determinant = dot(triangle.u, p);
    const s = dot(offset, p) / determinant;
    if (!(s >= 0 && s <= 1)) continue;
    const q = cross(offset, triangle.u);
    const t = dot(direction, q) / determinant;
    const metres = dot(triangle.v, q) / determinant;
    if (t >= 0 && s + t <= 1 && metres > 1e-7 && metres < (best?.metres ?? Infinity)) best = { metres, triangle };
  }
  return best;
}

/** Every image to `maxOrder`, by trying every sequence of planes. */
export function allImages(room: Room, source: Vector3, receiver: Vector3, maxOrder: number) {
  const triangles = trianglesOf(room);
  const walls = [...new Map(triangles.map((triangle) => [triangle.plane, triangle])).values()];
  const found: Vector3[] = [];
  function visit(images: Vector3[], planes: number[]) {
    let point = receiver;
    let valid = true;
    for (let order = planes.length; order >= 0 && valid; order--) {
      const direction = normalise(subtract(images[order], point));
      const hit = nearestHit(triangles, point, direction);
      const short = hit !== undefined && hit.metres < distance(images[order], point);
      valid = order === 0 ? !short : short && hit.triangle.plane === planes[order - 1];
      point = advance(point, direction, hit?.metres ?? 0);
    }
    const image = images[planes.length];
    if (valid) found.push(image);
    if (planes.length === maxOrder) return;
    for (const { plane, normal, a } of walls) {
      if (plane !== planes.at(-1))
        visit([...images, advance(image, normal, -2 * dot(subtract(image, a), normal))], [...planes, plane]);
    }
  }
  visit([source], []);
  return found;
}

/** Reflected energy in a free-standing sphere, before and after a length of path, by plain Monte Carlo in one band. */
export function plainTrace(
  room: Room,
  materials: { absorption: number; scattering: number }[],
  setting: { source: Vector3; receiver: Vector3; radius: number; splitMetres: number; rays: number },
) {
  const { source, receiver, radius, splitMetres, rays } = setting;
  const triangles = trianglesOf(room);
  const random = seededRandom(7);
  const anyDirection = (): Vector3 => {
    const point: Vector3 = [2 * random() - 1, 2 * random() - 1, 2 * random() - 1];
    return dot(point, point) < 1 ? normalise(point) : anyDirection();
  };
  const energy = [0, 0];
  for (let ray = 0; ray < rays; ray++) {
    let [origin, direction, travelled] = [source, anyDirection(), 0];
    for (let hit = nearestHit(triangles, origin, direction); hit; hit = nearestHit(triangles, origin, direction)) {
      const along = dot(subtract(receiver, origin), direction);
      const miss = distance(receiver, advance(origin, direction, along));
      if (travelled > 0 && miss < radius && along > 0 && along < hit.metres) {
        energy[Number(travelled + along > splitMetres)] +=
          (6 * Math.sqrt(radius ** 2 - miss ** 2)) / (radius ** 3 * rays);
      }
      const { normal, surface } = hit.triangle;
      if (random() < materials[surface].absorption) break;
      const cosine = dot(direction, normal);
      origin = advance(origin, direction, hit.metres);
      travelled += hit.metres;
      direction =
        random() < materials[surface].scattering
          ? normalise(advance(anyDirection(), normal, -Math.sign(cosine)))
          : advance(direction, normal, -2 * cosine);
    }
  }
  return { early: energy[0], late: energy[1] };
}
