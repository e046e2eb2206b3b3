import { expect, test } from "vitest";
import { readPath } from "../../../render/panning/path-file.ts";

const path = (text: string) => readPath(Buffer.from(text), "path.csv", 2).path;

test("a path's numbers change evenly as they are written, and it stands still past its ends", () => {
  const at = path("Time (s);Azimuth\n1;0\n3;720\n");
  expect([0, 1.25, 9].flatMap((seconds) => at(seconds))).toEqual([2, 0, 0, 0, 2, 0, 2, 0, 0]);
  expect(path("time_s,x,y,z\n0,0,0,0\n2,4,-2,1\n2,9,9,9")(1)).toEqual([2, -1, 0.5]);
});

test.each([
  ["time_s,azimuth\n1,0\n0,10", "line 3: its time is earlier"],
  ["time_s,azimuth,elevation\n0,0,100", "line 2: elevation is 100"],
  ["time_s,x\n0,1", "needs either the columns"],
  ["time_s,azimuth,elevatoin\n0,1,30", 'Did you mean "elevation"?'],
  ["time_s,azimuth", "has no rows"],
])("the path %j is refused", (text, cause) => {
  expect(() => path(text)).toThrow(cause);
});

test("a height beside an azimuth is named as unused", () => {
  expect(readPath(Buffer.from("time,azimuth,z\n0,0,1\n"), "p.csv", 2).warnings).toEqual([expect.stringMatching(/"z"/)]);
});
