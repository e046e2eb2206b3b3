import { expect, it } from "vitest";
import { finishOf } from "../../../viewer/report/wording/finishes.ts";
import { impression } from "../../../viewer/report/wording/impressions.ts";
import { inPlainWords } from "../../../viewer/report/wording/messages.ts";
import { sweptKeyInWords, sweptValueInWords } from "../../../viewer/report/wording/settings.ts";
import { MAIN_FIGURES } from "../../../viewer/shared/figures.ts";

it.each([
  [
    '/home/ann/my jobs/hall.json: the material is only a guess for "A". Check each against "auralize materials", then delete its "guess".',
    'The material is only a guess for "A".',
  ],
  [
    'C:\\jobs\\hall.dxf: The model spans 4 × 2 × 1 m. If it was drawn in feet, set model.units to "ft".',
    `hall.dxf: The model spans 4 × 2 × 1 m. If it was drawn in feet, set the model's unit to "ft".`,
  ],
  [
    "3 % of the rays leak out of the model. Close it, or set model.open to true if it is meant.",
    "3 % of the rays leak out of the model. Close it, or mark the model as open-air if it is meant.",
  ],
  [
    'The response at "tracing.rays --from {x}. Two" was cut off. Raise tracing.maxSeconds to hear it all.',
    'The response at "tracing.rays --from {x}. Two" was cut off. Raise the longest response to hear it all.',
  ],
  ["The saved seat map has no systems. To map them, render without --from.", "The saved seat map has no systems."],
  ["Give each source a levelDb or a powerWatts.", "Give each source a level or a power."],
  ["Give the scene a backgroundNoiseDb.", "Set the background noise."],
  [
    "model.dxf: Read 1 IfcSpace. Check tracing.someNewKey.",
    "model.dxf: Read 1 IfcSpace. Check the tracing some new key.",
  ],
  ["out/model.ifc: 2 faces were skipped.", "model.ifc: 2 faces were skipped."],
])("rewords %s", (message, expected) => {
  expect(inPlainWords(message)).toBe(expected);
});

it("names the parts of a mix, and a change on stage that the seats do not hear", () => {
  const mix = [
    { share: 0.25, material: "acoustic-panel" },
    { share: 0.75, absorption: 0.1 },
  ];
  expect(finishOf({ key: "wall*" }, { scene: { materials: { "wall*": { mix } } } })).toBe(
    "25\u00a0% acoustic-panel, 75\u00a0% own figures",
  );
  const design = (supportDb: number) => ({
    averages: {
      ...Object.fromEntries(MAIN_FIGURES.map((name) => [name, { value: 0.5 }])),
      STearly: { value: supportDb },
    },
  });
  expect(impression(design(-12), design(-14.5))).toMatch(/the same as A. On stage, early support changes by \+2.5 dB/);
});

it("puts a sweep's keys and values in words, and keeps the user's names", () => {
  expect(["air.humidity", "materials['wall.2'].reliefMetres", "sources[0].levelDb"].map(sweptKeyInWords)).toEqual([
    "humidity (%)",
    "material of wall.2: relief (m)",
    "source 1: level (dB)",
  ]);
  expect(sweptValueInWords('{"absorption":{"125":0.2},"guess":true}')).toBe("absorption (125 Hz 0.2), guess on");
  expect(sweptValueInWords("[old] curtain")).toBe("[old] curtain");
});
