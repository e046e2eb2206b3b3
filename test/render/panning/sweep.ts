import { seededRandom } from "../../../base/random.ts";
import { distance, type Vector3 } from "../../../base/vector.ts";
import { type Layout, loudspeakersOf } from "../../../render/layouts/layout.ts";
import { directionAt } from "../../../render/layouts/listener-frame.ts";
import { vbapPanner } from "../../../render/panning/vbap.ts";
import { rigFacing } from "./rigs.ts";

const mirrored = ([x, y, z]: Vector3): Vector3 => [x, -y, z];

/** How far VBAP's gains ever are from being positive, of unit power and as symmetric as the layout. NaN spreads. */
export function worstFault(layout: Layout, stepDegrees: number) {
  const { gains } = vbapPanner(layout);
  const rig = loudspeakersOf(layout);
  const twins = rig.flatMap(({ position }) =>
    rig.filter((other) => distance(other.position, mirrored(position)) < 1e-9),
  );
  let worst = 0;
  for (let elevation = -90; elevation <= 90; elevation += stepDegrees) {
    for (let azimuth = 0; azimuth <= 180; azimuth += stepDegrees) {
      const [left, right] = [gains(directionAt(azimuth, elevation)), gains(directionAt(-azimuth, elevation))];
      for (const side of [left, right]) worst = Math.max(worst, -Math.min(...side), Math.abs(Math.hypot(...side) - 1));
      for (let index = 0; index < rig.length && twins.length === rig.length; index++) {
        worst = Math.max(worst, Math.abs(left[rig[index].channel] - right[twins[index].channel]));
      }
    }
  }
  return worst;
}

/** The lowest and the range of the loudspeakers' heights: a sphere, a dome, a ring and an uneven ring. */
const HEIGHTS = [
  [-1, 2],
  [0, 1],
  [0, 0],
  [-0.1, 0.2],
];

/** A third of them are only in front, and four fifths are symmetric. */
export function randomRig(seed: number) {
  const random = seededRandom(seed);
  const [lowest, range] = HEIGHTS[seed % 4];
  const count = 2 + Math.floor(random() * 7);
  const half = Array.from({ length: count }, (_, index) => [
    ((seed % 3 === 0 ? 70 : 180) * (index + 0.05 + 0.9 * random())) / count,
    (Math.asin(lowest + range * random()) * 180) / Math.PI,
  ]);
  return rigFacing(...half, ...half.map(([azimuth, up]) => [-azimuth * (seed % 5 === 0 ? 0.7 : 1), up]));
}
