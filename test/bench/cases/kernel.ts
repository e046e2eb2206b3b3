import { BufferAttribute, BufferGeometry, DoubleSide, Ray, Vector3 } from "three";
import { MeshBVH, SAH } from "three-mesh-bvh";
import { randomDirection, seededRandom } from "../../../base/random.ts";
import type { Room } from "../../../geometry/room.ts";
import { type PreparedRoom, prepareRoom } from "../../../tracing/prepare.ts";
import { engineFor, followRays, transportOf } from "../../../tracing/scattered/transport.ts";
import { material, plainJob } from "../../tracing/shapes.ts";
import { benchHall, embreeLeftOut, embreeRate, SOURCE } from "../hall.ts";
import { type Row, repeat, seconds, spread } from "../measure.ts";

const BOUNCES_PER_RAY = 50;
const UNIT = "M/s";

/** Each run times all four in turn, and the ratios are taken within the run. */
export async function* run(): AsyncIterable<Row> {
  for (const triangleCount of [12, 1000, 10_000, 100_000]) {
    const { file, prepared } = benchHall(triangleCount);
    const [ours, peer] = [ourBounces(prepared), peerBounces(prepared.room)];
    const runs = await repeat(3, () => {
      const [single, packets] = [embreeRate(file, "single rays") ?? 0, embreeRate(file, "packets of 16") ?? 0];
      return { ours: rateOf(ours), peer: rateOf(peer), single, packets, faster: Math.max(single, packets) };
    });
    const beside = (name: string, key: keyof (typeof runs)[0]) => ({
      baseline: `${name}: ${spread(
        runs.map((run) => run[key]),
        UNIT,
      )}`,
      ratio: spread(
        runs.map((run) => run.ours / run[key]),
        "×",
      ),
    });
    const work = `bounces on one thread, ${prepared.room.planeOfTriangle.length} triangles`;
    yield {
      work,
      ours: spread(
        runs.map((run) => run.ours),
        UNIT,
      ),
      ...beside("three-mesh-bvh", "peer"),
    };
    for (const [mode, key] of [
      ["single rays", "single"],
      ["packets of 16", "packets"],
    ] as const) {
      yield {
        work: "",
        ours: "",
        ...(runs[0][key] ? beside(`Embree's ${mode}`, key) : { baseline: embreeLeftOut(mode) }),
      };
    }
    if (runs[0].single && runs[0].packets) yield { work: "", ours: "", ...beside("the faster Embree", "faster") };
    const builds = await repeat(5, async () => 1000 * (await seconds(() => prepareRoom(prepared.room))));
    const peerBuilds = await repeat(1, async () => 1000 * (await seconds(() => peerTree(prepared.room))));
    yield {
      work: "  building the tree",
      ours: spread(builds, "ms"),
      baseline: `three-mesh-bvh: ${spread(peerBuilds, "ms")}`,
    };
  }
}

/** Million bounces a CPU second: the best of three tries, which is what the Embree programs print. */
function rateOf(bounce: () => number) {
  const rates = [1, 2, 3].map(() => {
    const before = process.cpuUsage();
    const count = bounce();
    const { user, system } = process.cpuUsage(before);
    return count / (user + system);
  });
  return Math.max(...rates);
}

/** The product's own loop with nobody listening. Unlike the peers', it also carries eight bands of energy. */
function ourBounces(prepared: PreparedRoom) {
  const limitMetres = BOUNCES_PER_RAY * 16;
  const job = plainJob(prepared, material(0, 1), SOURCE, []);
  const transport = transportOf(prepared.tree, job, {
    importances: new Float32Array(24).fill(1),
    splitImportance: Infinity,
    stepMetres: limitMetres,
    limitMetres,
  });
  return () => followRays(engineFor(prepared.tree, transport), transport, 30_000, 1);
}

function peerTree(room: Room) {
  const geometry = new BufferGeometry();
  geometry.setAttribute("position", new BufferAttribute(Float32Array.from(room.positions), 3));
  geometry.setIndex(new BufferAttribute(room.triangles.slice(), 1));
  return new MeshBVH(geometry, { strategy: SAH });
}

function peerBounces(room: Room) {
  const tree = peerTree(room);
  const [ray, normal, random] = [new Ray(), new Vector3(), seededRandom(1)];
  return () => {
    let count = 0;
    for (let launched = 0; launched < 700; launched++) {
      ray.origin.set(...SOURCE);
      normal.set(0, 0, 0);
      for (let bounce = 0; bounce < BOUNCES_PER_RAY; bounce++, count++) {
        ray.direction.fromArray(randomDirection(random)).add(normal).normalize();
        const hit = tree.raycastFirst(ray, DoubleSide);
        if (!hit?.face) break;
        normal.copy(hit.face.normal).multiplyScalar(-Math.sign(hit.face.normal.dot(ray.direction)));
        ray.origin.copy(hit.point).addScaledVector(normal, 1e-4);
      }
    }
    return count;
  };
}
