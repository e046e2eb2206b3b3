import { describe, expect, test } from "vitest";
import { InputError } from "../../../base/input-error.ts";
import { loadScene } from "../../../pipeline/inputs/load-scene.ts";
import { checkScene } from "../../../scene/check-scene.ts";
import { formatScene } from "../../../scene/format-scene.ts";
import { sceneJsonSchema } from "../../../scene/json-schema.ts";
import { listSceneFiles, mapSceneFiles } from "../../../scene/scene-files.ts";
import type { SceneInput } from "../../../scene/schema.ts";

const source = { name: "violin", position: [4, 0, 2.5] };
const receiver = { name: "row-m", position: [20, 2, 1.2] };
const least = { model: "hall.dxf", materials: { "*": "brick" }, sources: [source], receivers: [receiver] };
const check = (changes: object) => checkScene({ ...least, ...changes }, { label: "hall.json" }).scene;
const many = (count: number) => Array.from({ length: count }, (_, index) => ({ ...source, name: `n${index}` }));

test("defaults are filled in, and checking again changes nothing", () => {
  const scene = check({});
  expect(scene).toMatchObject({
    version: 1,
    model: { file: "hall.dxf", ignore: [], open: false },
    air: { temperature: 20, humidity: 50 },
    output: { layout: "ortho5", sampleRate: 48_000, panner: "vbap" },
    tracing: { specularOrder: 4, maxSeconds: 30, seed: 1 },
  });
  expect(checkScene(scene).scene).toEqual(scene);
});

test("letter case, padding and numbers in quotes are forgiven", () => {
  const untidy = {
    Model: { FILE: " hall.dxf", units: "MM " },
    materials: { "*": { Absorption: "0.2" } },
    sources: [{ name: "violin ", position: ["4", 0, "2.5"], GainDB: "-3", effects: [{ Effect: "Pitch", RATIO: 2 }] }],
    receivers: [receiver],
  };
  expect(checkScene(untidy).scene).toEqual(
    check({
      model: { file: "hall.dxf", units: "mm" },
      materials: { "*": { absorption: 0.2 } },
      sources: [{ ...source, gainDb: -3, effects: [{ effect: "pitch", ratio: 2 }] }],
    }),
  );
});

describe("a fault is named with its place, cause and way out", () => {
  test.each([
    [{ recievers: [] }, 'the file has the unknown key "recievers". Did you mean "receivers"?'],
    [
      { sources: [{ name: "a", postion: [0, 0, 0] }] },
      'sources[0] has the unknown key "postion". Did you mean "position"?',
    ],
    [{ model: { file: "a.obj", unit: "m" } }, 'model has the unknown key "unit". Did you mean "units"?'],
    [{ air: { wind: 3 } }, 'air has the unknown key "wind". Its keys are temperature, humidity, pressure.'],
    [{ materials: { "SEATS*": { absorbtion: 1 } } }, 'materials["SEATS*"] has the unknown key "absorbtion". Did you'],
    [{ tracing: { seed: 1, Seed: 2 } }, 'tracing has the key "seed" in two spellings.'],
    [{ units: "mm" }, 'the file has the key "units", which belongs inside "model".'],
    [{ audio: "a.wav" }, 'the file has the key "audio", which belongs inside "sources".'],
    [{ model: undefined }, "model is missing."],
    [{ model: { file: "a.obj", units: "yd" } }, 'model.units is "yd", but must be one of "mm", "cm"'],
    [{ air: true }, "air is true, but must be false or an object in { }."],
    [{ air: { temperature: 293 } }, "air.temperature is 293, but must be from -50 to 60. Give it in °C."],
    [{ materials: { WALLS: 0.1 } }, "materials.WALLS is 0.1, but must be text in quotes or an object in { }."],
    [
      { materials: { A: { absorption: { 125: "lots" } } } },
      'materials.A.absorption["125"] is "lots", but must be a number.',
    ],
    [{ sources: [] }, "sources is empty."],
    [{ receivers: [] }, "receivers is empty."],
    [{ sources: [{ ...source, position: [1, 2] }] }, "sources[0].position is a list of 2, but must be three numbers"],
    [
      { sources: [{ ...source, position: [1, 2, Infinity] }] },
      "sources[0].position[2] is Infinity, but must be a number.",
    ],
    [{ sources: [{ ...source, audio: "a\tb.wav" }] }, "sources[0].audio holds a control character."],
    [
      { sources: [{ ...source, effects: [{ effect: "pich" }] }] },
      'sources[0].effects[0].effect is "pich", but must be one',
    ],
    [{ sources: [{ ...source, effects: [{ effect: "pitch" }] }] }, "sources[0].effects[0].ratio is missing."],
    [{ receivers: [{ ...receiver, facing: [0, 0, 0] }] }, "receivers[0].facing has no length."],
    [{ receivers: [receiver, receiver] }, 'two receivers are named "row-m".'],
    [{ tracing: { rays: 0 } }, "tracing.rays is 0, but must be at least 1."],
    [{ tracing: { rays: 1.5 } }, "tracing.rays is 1.5, but must be a whole number."],
    [{ tracing: { rays: 1e12 } }, "tracing.rays is 1000000000000, over the limit of 1,000,000,000."],
    [{ tracing: { maxSeconds: 1e6 } }, "tracing.maxSeconds is 1000000, over the limit of 120."],
    [{ receivers: many(1001) }, "receivers is a list of 1001, over the limit of 1,000."],
    [{ sources: many(101), receivers: many(100) }, "101 sources and 100 receivers are over the limit of 10,000 pairs."],
    [{ version: 2, novelty: true }, "it is of version 2, and this auralize reads version 1."],
  ])("case %#", (changes, message) => {
    expect(() => check(changes)).toThrow(InputError);
    expect(() => check(changes)).toThrow(`hall.json: ${message}`);
  });
});

test("a model in place of a scene gets the command that writes one", async () => {
  await expect(loadScene("hall.DXF")).rejects.toThrow('Write one with "auralize init hall.DXF".');
});

test("every path is listed and can be rewritten, and names of ours are left alone", () => {
  const scene: SceneInput = {
    model: "hall.dxf",
    materials: "finishes.csv",
    sources: [
      { name: "a", position: [0, 0, 0], audio: "a.wav", directivity: "horn.csv" },
      { name: "b", position: [0, 0, 0], audio: "a.wav", directivity: "Talker" },
    ],
    receivers: [],
    output: { layout: "5.1", hrtf: "me.sofa" },
  };
  const paths = ["hall.dxf", "finishes.csv", "a.wav", "horn.csv", "me.sofa"];
  expect(listSceneFiles(scene)).toEqual(paths);
  expect(listSceneFiles(mapSceneFiles(scene, (path) => `../${path}`))).toEqual(paths.map((path) => `../${path}`));
  expect(listSceneFiles({ ...scene, output: { layout: "rig.json" } })).toContain("rig.json");
});

test("a formatted scene reads back the same, with each position on one line", () => {
  const scene = check({ receivers: many(3), description: "long ".repeat(40) });
  expect(JSON.parse(formatScene(scene))).toEqual(scene);
  expect(formatScene(scene)).toContain('\n    { "name": "n1", "position": [4, 0, 2.5] },\n');
});

test("the JSON Schema requires four keys, and offers the library's names", () => {
  const schema = sceneJsonSchema();
  expect(schema).toMatchObject({
    required: ["model", "materials", "sources", "receivers"],
    additionalProperties: false,
  });
  for (const name of ["plaster-on-brick", "ambisonic3", "talker"])
    expect(JSON.stringify(schema)).toContain(`"${name}"`);
});

test("a sweep or a listening test is sent to its own command", () => {
  expect(() => checkScene({ base: "hall.json", vary: {} })).toThrow("auralize batch");
  expect(() => checkScene({ title: "Six rooms", scenes: [] })).toThrow("auralize stimuli");
});
