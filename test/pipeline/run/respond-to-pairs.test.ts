import { expect, test } from "vitest";
import { prepareScene } from "../../../pipeline/inputs/prepare-scene.ts";
import { prepareSound } from "../../../pipeline/inputs/prepare-sound.ts";
import { makeResponses } from "../../../pipeline/responses/make-responses.ts";
import { respondToPairs } from "../../../pipeline/run/respond-to-pairs.ts";
import { createTracePool } from "../../../pipeline/threads/trace-pool.ts";
import { traceScene } from "../../../pipeline/trace/trace-scene.ts";
import { SMALL_SCENE, writeScene } from "../../support/scenes.ts";
import { largestDifference } from "../../support/signals.ts";

test("responses made on a worker are those made here, and come in order", async () => {
  const [x, y, z] = SMALL_SCENE.receivers[0].position;
  const receivers = [0, 1, 2].map((index) => ({ name: `seat${index}`, position: [x, y, z + 0.05 * index] }));
  const { loaded } = writeScene({ receivers, output: { ...SMALL_SCENE.output, layout: "stereo", headphones: true } });
  const [prepared, sound] = [await prepareScene(loaded), await prepareSound(loaded)];
  const { pairs } = await traceScene(prepared);
  const runner = createTracePool(2);
  try {
    const seen = [];
    for await (const [traced, { response, ears }] of respondToPairs(prepared, sound, pairs, runner)) {
      const here = await makeResponses(prepared, sound, traced);
      expect(largestDifference(response.channels[1], here.response.channels[1])).toBe(0);
      expect(
        largestDifference(ears?.channels[0] ?? new Float32Array(), here.ears?.channels[0] ?? Float32Array.of(1)),
      ).toBe(0);
      seen.push(traced.receiver);
    }
    expect(seen).toEqual([0, 1, 2]);
  } finally {
    await runner.close();
  }
});
