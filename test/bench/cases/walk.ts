import { hallScene } from "../hall-walk.ts";
import { measureCommand, type Row } from "../measure.ts";

/** From the front of the stalls to under the balcony, looking round on the way: 36 m. */
const PATH = [
  { time: 0, position: [3, -3, 1.7], facing: [-1, 0, 0] },
  { time: 10, position: [14, 2, 1.8], facing: [0, 1, 0] },
  { time: 20, position: [25, -2, 2.2], facing: [1, 0, 0] },
  { time: 30, position: [35, 3.5, 2.5], facing: [-1, -0.1, 0] },
];

export async function* run(): AsyncIterable<Row> {
  const [walk, fixed] = [{ path: PATH }, {}].map((changes) => {
    const { path, out } = hallScene(changes);
    return measureCommand(["render", path, "--out", out, "--threads", "2"]);
  });
  yield {
    work: "a walk of 30 s through the hall, to headphones, on two threads",
    ours: `${walk.seconds.toFixed(1)} s, ${Math.round(walk.megabytes)} MB`,
    baseline: `without the path: ${fixed.seconds.toFixed(1)} s, ${Math.round(fixed.megabytes)} MB`,
  };
}
