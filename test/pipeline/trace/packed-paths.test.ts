import { expect, test } from "vitest";
import { packPaths, unpackPaths } from "../../../pipeline/trace/packed-paths.ts";
import { ground, pathsAmong, rectangle } from "../../tracing/edges/obstacles.ts";

test("paths come back from another thread as they were", () => {
  const pathsTo = pathsAmong([ground(), rectangle("screen", [0, -3, 0], [0, 6, 0], [0, 0, 2])], [-3, 0, 1.2]);
  const { arrivals, edgePaths } = pathsTo([-1, 1, 1]);
  const odd = { ...arrivals[0], factor: [-0, Number.NaN, -1], netEnergy: undefined };
  const receivers = [
    ...Array(8).fill({ arrivals, edgePaths }),
    { arrivals: [], edgePaths: [] },
    { arrivals: [odd], edgePaths: [{ ...edgePaths[0], faceShare: undefined }] },
  ];
  expect(edgePaths.length).toBeGreaterThan(10);
  expect(unpackPaths(structuredClone(packPaths(receivers)))).toEqual(receivers);
});
