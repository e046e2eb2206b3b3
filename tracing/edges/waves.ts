import { energyOfGain } from "../../acoustics/complex-gain.ts";
import { type Arrival, type EdgePath, pressureOf } from "../../acoustics/sound-field.ts";
import { advance, distance, dot, normalise, subtract, type Vector3 } from "../../base/vector.ts";
import { addTo, exceeds, multiplyBy, sumOfSquares, zeroGain } from "./gains.ts";
import { netEnergies, type Sound } from "./interference.ts";
import type { Pair, Setting } from "./pair.ts";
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
  parts: Part[];
}

/** The share of a wave that completes one mirror path. */
export interface Part {
  image: Vector3;
  /** Whether that path is reflected in a face of the edge or the panel. */
  isReflected: boolean;
  gain: number[];
}

/** For the mirror path that is reflected in `planes`, between the viewpoints' mirrors. */
export function partOf(
  setting: Setting,
  from: Viewpoint,
  planes: readonly number[],
  to: Viewpoint,
  gain: number[],
): Part {
  return { image: setting.imageBy(from, planes, to), isReflected: planes.length > 0, gain };
}

/** Turns waves into edge paths, and tells them and the arrivals what each adds to the figures. It uses up the waves. */
export function finishPaths(
  { setting, receiver }: Pair,
  arrivals: readonly Arrival[],
  waves: readonly Wave[],
): ExactPaths {
  const { sourcePosition, maxSeconds } = setting.job;
  const bent = waves
    .map((wave) => {
      const path = finishWave(setting, receiver, wave);
      return { path, timeSeconds: path.timeSeconds, gain: path.gain, parts: wave.parts };
    })
    .filter(({ timeSeconds, gain }) => timeSeconds < maxSeconds && exceeds(gain, 0))
    .sort(byTime);
  if (bent.length === 0) return { arrivals: [...arrivals], edgePaths: [] };
  const mirrored = arrivals.map((arrival) => {
    const gain = pressureOf(arrival).slice();
    const parts = [{ image: arrival.imagePosition, isReflected: false, gain }];
    return { path: { ...arrival }, timeSeconds: arrival.timeSeconds, gain, parts };
  });
  const all = [...mirrored, ...bent].sort(byTime);
  const directMetres = distance(sourcePosition, receiver);
  const freeEnergy = energyOfGain(setting.carried(receiver, directMetres)).map((energy) => energy / directMetres ** 2);
  netEnergies(all, freeEnergy).forEach((netEnergy, index) => {
    all[index].path.netEnergy = netEnergy;
  });
  return { arrivals: mirrored.map(({ path }) => path), edgePaths: bent.map(({ path }) => path) };
}

function byTime(a: Sound, b: Sound): number {
  return a.timeSeconds - b.timeSeconds;
}

/** Also gives the wave's parts what the directivity, the mirrors and the air leave of them. */
function finishWave(setting: Setting, receiver: Vector3, wave: Wave): EdgePath {
  const { from, to, lengthMetres, parts } = wave;
  const { surfaceNames } = setting.prepared.room;
  let { id, kind } = wave;
  const points = wave.points.slice();
  const surfaces = wave.surfaces.map((surface) => surfaceNames[surface]);
  const before = from.viewpoint.mirror;
  const after = to.viewpoint.mirror;
  if (before) {
    id = `R${before.plane} ${id}`;
    kind = `R${kind}`;
    points.unshift(reflectionPoint(from.viewpoint.image, before, points[0]));
    surfaces.unshift(surfaceNames[from.surface]);
  }
  if (after) {
    id = `${id} R${after.plane}`;
    kind = `${kind}R`;
    points.push(reflectionPoint(to.viewpoint.image, after, points[points.length - 1]));
    surfaces.push(surfaceNames[to.surface]);
  }
  const carried = setting.carried(points[0], lengthMetres);
  reflect(carried, setting, from, wave.points[0], lengthMetres);
  reflect(carried, setting, to, wave.points[wave.points.length - 1], lengthMetres);
  const faceShare = faceShareOf(parts);
  const gain = zeroGain();
  for (let part = 0; part < parts.length; part++) addTo(gain, multiplyBy(parts[part].gain, carried));
  const last = points[points.length - 1];
  return {
    id,
    kind,
    timeSeconds: lengthMetres / setting.job.air.speedMetresPerSecond,
    imagePosition: advance(receiver, subtract(last, receiver), lengthMetres / distance(last, receiver)),
    gain,
    points,
    surfaces,
    netEnergy: undefined,
    faceShare,
  };
}

function faceShareOf(parts: readonly Part[]): number {
  let reflected = 0;
  let all = 0;
  for (let part = 0; part < parts.length; part++) {
    const energy = sumOfSquares(parts[part].gain);
    all += energy;
    if (parts[part].isReflected) reflected += energy;
  }
  return reflected / all || 0;
}

/** Multiplies a gain by that of the end's mirror, if it has one. */
function reflect(
  gain: number[],
  setting: Setting,
  { viewpoint, surface }: End,
  target: Vector3,
  pathMetres: number,
): void {
  if (!viewpoint.mirror) return;
  const cosine = Math.abs(dot(viewpoint.mirror.normal, normalise(subtract(target, viewpoint.image))));
  multiplyBy(gain, setting.reflection(surface, cosine, pathMetres));
}
