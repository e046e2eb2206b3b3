import rhino3dm, { type File3dm } from "rhino3dm";
import { expect, test } from "vitest";
import { InputError } from "../../../base/input-error.ts";
import { seededRandom } from "../../../base/random.ts";
import { areas, corners, read, refusal } from "../reading.ts";

const rhino = await rhino3dm();

/** A file in centimetres, with the layers `walls` and `seats`. Nothing in it has a stored render mesh. */
function rhinoFile(fill: (file: File3dm) => void) {
  const file = new rhino.File3dm();
  file.settings().modelUnitSystem = rhino.UnitSystem.Centimeters;
  for (const name of ["walls", "seats"]) file.layers().addLayer(name, { r: 0, g: 0, b: 0, a: 255 });
  fill(file);
  return file.toByteArray();
}

const onLayer = (layerIndex: number) => Object.assign(new rhino.ObjectAttributes(), { layerIndex });

const withBlock = rhinoFile((file) => {
  const mesh = new rhino.Mesh();
  for (const [x, y] of [
    [0, 0],
    [200, 0],
    [200, 100],
    [0, 100],
  ])
    mesh.vertices().add(x, y, 0);
  mesh.faces().addQuadFace(0, 1, 2, 3);
  const block = file.instanceDefinitions().add("Seat", "", "", "", [0, 0, 0], [mesh], [onLayer(1)]);
  for (const z of [100, 300]) {
    const copy = new rhino.InstanceReference(
      file.instanceDefinitions().get(block).id,
      rhino.Transform.translationXYZ(50, 0, z),
    );
    file.objects().add(copy, onLayer(0));
  }
});

test("blocks are placed, and their objects keep their layers", async () => {
  const { room, units } = await read("a.3dm", withBlock);
  expect([units, areas(room), corners(room)]).toEqual([
    "cm",
    { seats: 4 },
    [
      [0.5, 0, 1],
      [2.5, 1, 3],
    ],
  ]);
});

test("flat faces, holes and plain curved faces need no stored mesh", async () => {
  const bytes = rhinoFile((file) => {
    file
      .objects()
      .add(rhino.Brep.createFromBoundingBox(new rhino.BoundingBox([0, 0, 0], [1000, 600, 400])), onLayer(0));
    const pipe = new rhino.Extrusion();
    pipe.setPathAndUp([0, 0, 500], [0, 0, 1000], [0, 1, 0]);
    pipe.setOuterProfile(new rhino.Circle(100).toNurbsCurve(), true);
    pipe.addInnerProfile(new rhino.Circle(50).toNurbsCurve());
    file.objects().add(pipe, onLayer(1));
  });
  const { room } = await read("a.3dm", bytes);
  expect(areas(room).walls).toBe(248);
  const pipeArea = 2 * Math.PI * 1.5 * 5 + 2 * Math.PI * 0.75;
  expect(Math.abs(areas(room).seats / pipeArea - 1)).toBeLessThan(0.005);
});

test("a file that is cut off or damaged is refused", async () => {
  expect(await refusal("a.3dm", withBlock.subarray(0, -100))).toContain("cut off");
  expect(await refusal("a.3dm", withBlock.slice().fill(0, 24, 32))).toContain("damaged");
});

const cube = () => rhino.Brep.createFromBoundingBox(new rhino.BoundingBox([0, 0, 0], [100, 100, 100]));

function addBlock(file: File3dm, origin: [number, number, number], attributes = onLayer(0)) {
  const block = file.instanceDefinitions().add(`at ${origin}`, "", "", "", [0, 0, 0], [cube()], [onLayer(0)]);
  const { id } = file.instanceDefinitions().get(block);
  file.objects().add(new rhino.InstanceReference(id, rhino.Transform.translationXYZ(...origin)), attributes);
}

test("a block keeps its place at map coordinates", async () => {
  const { room } = await read(
    "a.3dm",
    rhinoFile((file) => addBlock(file, [51_234_567.8, 541_234_567.8, 0])),
  );
  expect(corners(room)[0]).toEqual([512_345.678, 5_412_345.678, 0]);
});

test("hidden objects, and blocks on hidden layers, are read and named", async () => {
  const bytes = rhinoFile((file) => {
    file.layers().get(1).visible = false;
    addBlock(file, [0, 0, 0], onLayer(1));
    addBlock(file, [500, 0, 0], Object.assign(onLayer(0), { name: "option", visible: false }));
  });
  const { room } = await read("a.3dm", bytes);
  expect(room.warnings.join()).toMatch(/layers were read too: "seats".*objects were read too: "option"/);
  expect(areas((await read("a.3dm", bytes, { ignore: ["(hidden)"] })).room)).toEqual({ walls: 6 });
});

test("a file with a garbled byte is refused, warned of, or reads as before", async () => {
  const whole = areas((await read("a.3dm", withBlock)).room);
  const random = seededRandom(14);
  for (let run = 0; run < Number(process.env.AURALIZE_FUZZ_RUNS ?? 8); run++) {
    const garbled = Uint8Array.from(withBlock);
    garbled[Math.floor(random() * garbled.length)] ^= 1 + Math.floor(255 * random());
    await read("a.3dm", garbled).then(
      ({ room }) => room.warnings.length > 0 || expect(areas(room)).toEqual(whole),
      (error) => expect(error).toBeInstanceOf(InputError),
    );
  }
});
