import { expect, test } from "vitest";
import { predict, SMALL_SCENE } from "../../support/scenes.ts";

test("a receiver on stage has no part in the findings on the audience", async () => {
  const onStage = { name: "on stage", position: [3, 1.5, 1.5] };
  const results = await predict({ use: "orchestra", receivers: [...SMALL_SCENE.receivers, onStage] });
  const [seat, stage] = results.pairs;
  expect(stage.singleNumbers.C80).toBeGreaterThan(seat.singleNumbers.C80 + 1);
  const { message } = results.findings.find((finding) => finding.message.includes("C80"));
  expect(message).toContain(`${seat.singleNumbers.C80.toFixed(1)} dB`);
});
