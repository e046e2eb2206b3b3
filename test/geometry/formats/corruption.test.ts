import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { InputError } from "../../../base/input-error.ts";
import { sizeWarnings } from "../../../geometry/plausibility.ts";
import { estimateVolume } from "../../../geometry/volume.ts";
import { box, lShape, toObj } from "../../tracing/shapes.ts";
import { binaryFbx, fbxRecords, studio3ds, textFbx } from "../binary-files.ts";
import { dracoGltf, meshoptGltf } from "../compressed-gltf.ts";
import * as files from "../model-files.ts";
import { read, refusal } from "../reading.ts";

const SEED = 20_260;
const CORNERS = box(2, 3, 1)[0].vertices.map((corner) => [...corner]);
const DRAWING = {
  HEADER: [9, "$DWGCODEPAGE", 3, "ANSI_932", 9, "$INSUNITS", 70, 6],
  BLOCKS: files.dxfBlock("seat", files.dxfPolyface("0", CORNERS, [[1, 2, 3, 4]])),
  ENTITIES: [
    ...box(10, 6, 4).flatMap(files.dxfFace),
    ...[0, "LWPOLYLINE", 70, 1, 39, 2, 43, 0.1, 10, 1, 20, 1, 42, 0.5, 10, 3, 20, 1, 10, 3, 20, 3],
    ...[0, "ARC", 40, 1, 50, 10, 51, 90, 39, 1, 0, "SOLID", 11, 1, 22, 1, 39, 1, 0, "LINE", 11, 1, 39, 1],
    ...[0, "INSERT", 8, "seats", 2, "seat", 30, 1, 41, 1, 50, 10, 70, 2, 44, 3, 230, 1],
    ...[
      0,
      "MESH",
      92,
      4,
      ...CORNERS.flatMap((corner) => files.dxfPoint(10, corner)),
      93,
      4,
      90,
      3,
      90,
      0,
      90,
      1,
      90,
      3,
    ],
    ...[
      0,
      "POLYLINE",
      70,
      16,
      71,
      2,
      72,
      2,
      ...CORNERS.flatMap((corner) => [0, "VERTEX", ...files.dxfPoint(10, corner)]),
    ],
  ],
};

/** With the number of bytes at the end that can be lost without losing any of the model. */
const SAMPLES: [name: string, content: string | Buffer, slack: number][] = [
  ["text.dxf", files.dxf(DRAWING), 12],
  ["binary.dxf", files.binaryDxf(files.dxfGroups(DRAWING), 2), 6],
  ["a.obj", toObj(lShape()), Infinity],
  ["text.stl", files.textStl(box(10, 6, 4).slice(0, 1)), 1],
  ["binary.stl", files.binaryStl(box(10, 6, 4), "solid"), 0],
  ["text.ply", files.ply(lShape(), "ascii"), 2],
  ["binary.ply", files.ply(lShape(), "binary_little_endian"), 0],
  ["a.gltf", files.gltf(), 0],
  ["a.glb", files.glb(), 0],
  ["draco.gltf", await dracoGltf(), 0],
  ["meshopt.gltf", await meshoptGltf(), 0],
  ["a.dae", files.collada(), 0],
  ["text.fbx", textFbx(fbxRecords()), 1],
  ["binary.fbx", binaryFbx(fbxRecords()), 0],
  ["a.3ds", studio3ds(), 0],
];

const WORDS = ["", "0", "-1", "7", "0.5", "1e-300", "1e308", "99999999999", "NaN", "null", "\n", "\\\n", "\0", "\xff"];

const edit = fc.record({
  place: fc.noBias(fc.nat()),
  removed: fc.oneof(fc.constant("word" as const), fc.nat(2), fc.nat(200)),
  inserted: fc.oneof(fc.constantFrom(...WORDS), fc.string({ unit: "binary-ascii", maxLength: 3 })),
});

/** Replaces a run of bytes, or the next number, which reaches further into a reader than noise does. */
function applyEdit(text: string, { place, removed, inserted }: typeof edit extends fc.Arbitrary<infer T> ? T : never) {
  const at = place % (text.length + 1);
  const rest = text.slice(at);
  return (
    text.slice(0, at) + (removed === "word" ? rest.replace(/[\d.]+/, () => inserted) : inserted + rest.slice(removed))
  );
}

async function expectRoomOrRefusal(name: string, bytes: Uint8Array) {
  const model = await read(name, bytes).catch((error) => {
    if (!(error instanceof InputError)) throw error;
    expect(error.message).toMatch(new RegExp(`^${name}: \\P{Cc}+\\.$`, "u"));
  });
  if (!model) return;
  const { room } = model;
  expect([...room.positions, ...room.planes, ...room.surfaceAreasSquareMetres].every(Number.isFinite)).toBe(true);
  expect(estimateVolume(room) ?? 0).toBeGreaterThanOrEqual(0);
  expect(sizeWarnings(model).join()).not.toMatch(/NaN|undefined/);
}

describe.each(SAMPLES)("%s", (name, content, slack) => {
  const bytes = Buffer.from(content);
  const numRuns = Number(
    process.env.AURALIZE_FUZZ_RUNS ?? (/dxf|obj/.test(name) ? 100 : /fbx|3ds|draco/.test(name) ? 12 : 30),
  );

  test("when cut off it is refused, wherever the format can tell", async () => {
    await read(name, bytes);
    const isSound = fc.asyncProperty(fc.noBias(fc.nat(bytes.length - 1)), async (length) => {
      if (length < bytes.length - slack) await refusal(name, bytes.subarray(0, length));
      else await expectRoomOrRefusal(name, bytes.subarray(0, length));
    });
    await fc.assert(isSound, { seed: SEED, numRuns });
  });

  test("when corrupted it gives a finite room or a clear refusal", async () => {
    const isSound = fc.asyncProperty(fc.array(edit, { minLength: 1, maxLength: 3 }), (edits) =>
      expectRoomOrRefusal(name, Buffer.from(edits.reduce(applyEdit, bytes.toString("latin1")), "latin1")),
    );
    await fc.assert(isSound, { seed: SEED, numRuns });
  });
});
