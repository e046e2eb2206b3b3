import { type ComplexGain, multiplyGains, scaleGain, sumOfGains } from "../../acoustics/complex-gain.ts";
import { type Arrival, type EdgePath, pressureOf } from "../../acoustics/sound-field.ts";
import { advance, distance, dot, normalise, subtract, type Vector3 } from "../../base/vector.ts";
import { netEnergies, type Term } from "./interference.ts";
import type { Pair } from "./pair.ts";
import { reflectionPoint, type Viewpoint } from "./viewpoint.ts";

/** All the sound that is found exactly, each list with the earliest first. */
export interface ExactPaths {
  arrivals: Arrival[];
  edgePaths: EdgePath[];
}

/** One end of a path: a viewpoint, and the surface that its mirror has where the path meets it. */
export interface End {
  viewpoint: Viewpoint;
  surface: number;
}

/** A wave by way of edges or a panel, before the source's directivity, the mirrors and the air have had their share. */
export interface Wave {
  id: string;
  kind: string;
  from: End;
  to: End;
  points: Vector3[];
  surfaces: number[];
  lengthMetres: number;
  /** Each completes the mirror path that is reflected in these of the faces, or in none. */
  parts: { planes: readonly number[]; gain: ComplexGain }[];
}

/** Turns waves into edge paths, and tells them and the arrivals what each adds to the figures. */
export function finishPaths(pair: Pair, arrivals: readonly Arrival[], waves: readonly Wave[]): ExactPaths {
  const { sourcePosition, maxSeconds } = pair.job;
  const bent = waves
    .map((wave) => finishWave(pair, wave))
    .filter(({ path }) => path.timeSeconds < maxSeconds && path.gain.some(Boolean));
  if (bent.length === 0) return { arrivals: [...arrivals], edgePaths: [] };
  const mirrored = arrivals.map((arrival) => ({
    path: { ...arrival },
    parts: [{ image: arrival.imagePosition, gain: pressureOf(arrival) }],
  }));
  const all = [...mirrored, ...bent].sort((a, b) => a.path.timeSeconds - b.path.timeSeconds);
  const wholes = all.map(({ path }, index) => ({ path: index, timeSeconds: path.timeSeconds, gain: pressureOf(path) }));
  const terms: Term[] = [];
  for (const [path, { parts }] of all.entries()) {
    for (const { image, gain } of parts) terms.push({ path, timeSeconds: wholes[path].timeSeconds, image, gain });
  }
  const directMetres = distance(sourcePosition, pair.receiver);
  const energy = pair.carried(pair.receiver, directMetres).map((pressure) => (pressure / directMetres) ** 2);
  for (const [index, netEnergy] of netEnergies(wholes, terms, energy).entries()) {
    all[index].path.netEnergy = netEnergy;
  }
  return {
    arrivals: mirrored.map(({ path }) => path),
    edgePaths: bent.map(({ path }) => path).sort((a, b) => a.timeSeconds - b.timeSeconds),
  };
}

function finishWave(pair: Pair, wave: Wave): { path: EdgePath; parts: Pick<Term, "image" | "gain">[] } {
  const { receiver, job, prepared } = pair;
  const { from, to, lengthMetres } = wave;
  let { id, kind, points, surfaces } = wave;
  const before = bounce(pair, from, points[0], lengthMetres);
  const after = bounce(pair, to, points[points.length - 1], lengthMetres);
  if (before) {
    id = `R${before.plane} ${id}`;
    kind = `R${kind}`;
    points = [before.point, ...points];
    surfaces = [from.surface, ...surfaces];
  }
  if (after) {
    id = `${id} R${after.plane}`;
    kind = `${kind}R`;
    points = [...points, after.point];
    surfaces = [...surfaces, to.surface];
  }
  const reflected = before && after ? multiplyGains(before.gain, after.gain) : (before ?? after)?.gain;
  const carried = pair.carried(points[0], lengthMetres);
  const parts = wave.parts.map(({ planes, gain }) => ({
    image: pair.imageBy(from.viewpoint, planes, to.viewpoint),
    gain: scaleGain(reflected ? multiplyGains(gain, reflected) : gain, carried),
  }));
  const last = points[points.length - 1];
  const path = {
    id,
    kind,
    timeSeconds: lengthMetres / job.air.speedMetresPerSecond,
    imagePosition: advance(receiver, subtract(last, receiver), lengthMetres / distance(last, receiver)),
    gain: sumOfGains(parts.map(({ gain }) => gain)),
    points,
    surfaces: surfaces.map((surface) => prepared.room.surfaceNames[surface]),
    netEnergy: undefined,
    faceShare: faceShareOf(wave),
  };
  return { path, parts };
}

function faceShareOf({ parts }: Wave): number {
  let [reflected, all] = [0, 0];
  for (const { planes, gain } of parts) {
    const energy = gain.reduce((total, value) => total + value ** 2, 0);
    all += energy;
    if (planes.length > 0) reflected += energy;
  }
  return reflected / all || 0;
}

function bounce(
  pair: Pair,
  { viewpoint: { mirror, image }, surface }: End,
  target: Vector3,
  pathMetres: number,
): { plane: number; point: Vector3; gain: ComplexGain } | undefined {
  if (!mirror) return undefined;
  const cosine = Math.abs(dot(mirror.normal, normalise(subtract(target, image))));
  const gain = pair.reflection(surface, cosine, pathMetres);
  return { plane: mirror.plane, point: reflectionPoint(image, mirror, target), gain };
}
