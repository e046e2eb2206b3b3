import { expect, test } from "vitest";
import { InputError } from "../../../base/input-error.ts";
import { readLayout } from "../../../render/layouts/layout-file.ts";
import { loudspeakerOutput } from "../../../render/synthesis/output.ts";

const read = (data: unknown) => readLayout(Buffer.from(JSON.stringify(data)), "rig.json");
const iem = (...rows: [azimuth: number, elevation: number, channel: number, more?: object][]) => ({
  Name: "A decoder",
  LoudspeakerLayout: {
    Loudspeakers: rows.map(([Azimuth, Elevation, Channel, more]) => {
      return { Azimuth, Elevation, Radius: 2, IsImaginary: false, Channel, Gain: 1, ...more };
    }),
  },
});

test("positions and angles may be mixed, and a missing distance is the greatest", () => {
  const speakers = [{ name: "a", position: [3, 0, 0], weight: 2 }, { azimuth: 90 }, { name: "sub", silent: true }];
  expect(read({ speakers }).channels).toEqual([
    { name: "a", loudspeaker: { position: [3, 0, 0], weight: 2, gain: 1 } },
    { name: "speaker-2", loudspeaker: { position: [0, 3, 0], weight: 1, gain: 1 } },
    { name: "sub" },
  ]);
});

test("an IEM file is ordered by channel, with gaps silent and imaginary loudspeakers mixed down", () => {
  const file = iem([120, 0, 5], [0, 0, 1, { Gain: 0.5 }], [-120, 0, 2], [0, 90, 3], [0, -90, 6, { IsImaginary: true }]);
  const output = loudspeakerOutput(read(file), 48_000);
  expect(output.channelNames).toEqual(["speaker-1", "speaker-2", "speaker-3", "unused-4", "speaker-5"]);
  expect(output.gains([-1, Math.sqrt(3), 0])).toEqual([0, 0, 0, 0, 1]);
  expect(output.gains([0, 0, -1]).map((gain) => Math.round(3 * gain ** 2))).toEqual([1, 1, 0, 0, 1]);
  expect(output.trims.map(({ gain }) => gain)).toEqual([0.5, 1, 1, 1, 1]);
});

const withSecond = (second: object) => ({ speakers: [{ name: "a", azimuth: 30 }, second] });

test.each<[unknown, string]>([
  [{ speakers: [{ azimuth: 0 }] }, "too few loudspeakers"],
  [withSecond({ name: "b", azimuth: -330 }), '"a" and "b" are in the same place'],
  [withSecond({ azimut: 0 }), 'Did you mean "azimuth"?'],
  [withSecond({ name: "b" }), "speakers[1] has no place"],
  [withSecond({ azimuth: 0, position: [1, 0, 0] }), "has both a position and an azimuth"],
  [withSecond({ azimuth: 0, elevation: 95 }), "speakers[1].elevation is 95"],
  [withSecond({ azimuth: 0, weight: -1 }), "speakers[1].weight is -1"],
  [withSecond({ position: [2500, 0, 0] }), "in metres"],
  [{ speakers: [0, 90].map((azimuth) => ({ azimuth, weight: 0 })) }, "every weight is 0"],
  [{ version: 2, rings: [] }, "of version 2"],
  [[], "must be an object"],
  [iem([0, 0, 1], [90, 0, 1]), "two loudspeakers are on channel 1"],
  [iem([0, 0, 1], [90, 0, 1e9]), "there is no channel 1000000000"],
  [{ LoudspeakerLayout: {} }, 'no list "Loudspeakers"'],
])("the layout %j is refused", (data, cause) => {
  expect(() => read(data)).toThrow(InputError);
  expect(() => read(data)).toThrow(cause);
});

test("a decoder without its layout is refused as one", () => {
  expect(() => read({ Name: "Stereo", Decoder: { Matrix: [[1]] } })).toThrow("an ambisonic decoder, and no layout");
});
