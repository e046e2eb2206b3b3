import { expect, test } from "vitest";
import { predict } from "../../support/scenes.ts";
import { box } from "../../tracing/shapes.ts";

async function echoesWith(rearWall: object) {
  const { findings } = await predict(
    {
      materials: { "*": { absorption: 0.9, scattering: 0.1 }, wall1: rearWall },
      sources: [{ name: "voice", position: [3, 7, 1.6] }],
      receivers: [{ name: "front-row", position: [12, 8, 1.2] }],
      tracing: { rays: 20_000, specularOrder: 3 },
    },
    box(40, 16, 8),
  );
  return findings.filter((finding) => finding.kind === "echo");
}

test("a hard rear wall is named for its echo, which goes when the wall absorbs", async () => {
  const [echo] = await echoesWith({ absorption: 0.02, scattering: 0.02 });
  expect(echo.surfaces[0]).toBe("wall1");
  expect(echo.delaySeconds).toBeCloseTo((2 * 28) / 343.2, 2);
  expect(await echoesWith({ absorption: 0.9 })).toEqual([]);
});
