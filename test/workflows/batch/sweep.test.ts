import { describe, expect, test } from "vitest";
import { distance, type Vector3 } from "../../../base/vector.ts";
import { packagePath } from "../../../pipeline/files/package-path.ts";
import { checkScene } from "../../../scene/check-scene.ts";
import { findJobs } from "../../../workflows/batch/plan/find-jobs.ts";
import { placeAtRandom } from "../../../workflows/batch/plan/random-positions.ts";
import { box, lShape, moved, prepare } from "../../tracing/shapes.ts";
import { project, QUICK_SCENE } from "./batches.ts";

const find = (...paths: string[]) => findJobs(paths, () => undefined);
const namesOf = async (...paths: string[]) => (await find(...paths)).map(({ name }) => name);
const scenesOf = async (settings: object) =>
  (await find(project().sweep(settings))).map((job) => job.scene().loaded.scene);

describe("a sweep", () => {
  test("is a full grid, whose jobs are named by their values", async () => {
    const vary = { "air.humidity": { from: 0.1, to: 0.5, steps: 3 }, "materials.floor": ["audience", "seats-wood"] };
    const jobs = await find(project().sweep({ vary }));
    expect(jobs.map(({ name }) => name)).toEqual(
      ["0.1", "0.3", "0.5"].flatMap((humidity) => [`scene_${humidity}_audience`, `scene_${humidity}_seats-wood`]),
    );
    expect(jobs[3].scene().loaded.scene).toMatchObject({ air: { humidity: 0.3 }, materials: { floor: "seats-wood" } });
  });

  test("reaches any key: by index, by name, in quotes, in a short form, and to remove it", async () => {
    const changes = {
      model: "other.obj",
      "model.units": "cm",
      "sources[0].position[2]": 2,
      "Receivers.seat.facing": [0, 1, 0],
      "sources.voice.audio": null,
      "materials['wall.2']": "audience",
      'materials["wall.2"].scattering': 0.7,
      "materials.__proto__.absorption": 0.2,
    };
    const [scene] = await scenesOf({ vary: { all: { options: { one: changes } } } });
    expect(scene.model).toMatchObject({ file: "other.obj", units: "cm" });
    expect(scene.sources).toEqual([{ name: "voice", position: [2, 1.5, 2], gainDb: 0, delay: 0 }]);
    expect(scene.receivers[0].facing).toEqual([0, 1, 0]);
    expect(scene.materials).toMatchObject({ "wall.2": { material: "audience", scattering: 0.7 } });
    expect("absorption" in {}).toBe(false);
  });

  test("takes the base's paths from the base, and its own from itself", async () => {
    const path = project().sweep({ base: "../scene.json", vary: { "model.file": ["low.obj"] } }, "sweeps/one.json");
    const { scene } = (await find(path))[0].scene().loaded;
    expect([scene.model.file, scene.sources[0].audio]).toEqual(["low.obj", "../dry.wav"]);
  });

  test("draws evenly by its seed, and more draws or keys leave the first as they were", async () => {
    const vary = { "air.humidity": { from: 20, to: 60 } };
    const humidities = async (settings: object) =>
      (await scenesOf(settings)).map(({ air }) => (air ? air.humidity : 0));
    const many = await humidities({ vary, draws: 200 });
    for (const from of [20, 30, 40, 50]) {
      // Three standard deviations of a binomial count.
      expect(Math.abs(many.filter((value) => value >= from && value < from + 10).length - 50)).toBeLessThan(19);
    }
    expect(await humidities({ vary: { use: ["speech", null], ...vary }, draws: 5 })).toEqual(many.slice(0, 5));
    expect(await humidities({ vary, draws: 5, seed: 2 })).not.toEqual(many.slice(0, 5));
  });

  const thousand = { from: 1, to: 50, steps: 1000 };
  test.each([
    [{ vary: { "air.humidty": [1] } }, /unknown key "humidty". Did you mean "humidity"/],
    [{ vary: { "sources.vioce.gainDb": [1] } }, /sources has no item "vioce". Did you mean "voice"/],
    [{ vary: { "air..x": [1] } }, /is not a key of a scene/],
    [{ vary: { "air.humidity": { from: 1, to: 2 } } }, /Give it "steps", or give the sweep "draws"/],
    [{ vary: { "air.humidity": { from: 1 } } }, /sweep.json: vary\["air.humidity"\].to is missing/],
    [{ vary: { "air.humidity": [3, 3] } }, /has the value "3" twice/],
    [{ vary: { value: { options: { a: {} } } } }, /has a column of that name/],
    [{ vary: { "air.humidity": thousand, "air.temperature": thousand } }, /over the limit of 100,000/],
    [{ version: 2 }, /of version 2.*Update auralize/],
    [{ base: "gone.json" }, /gone.json: there is no such file/],
  ])("refuses %j", (settings, message) => expect(scenesOf(settings)).rejects.toThrow(message));

  test("is shipped for the hall", async () => {
    const jobs = await find(packagePath("rooms", "symphony-hall.sweep.json"));
    expect(new Set(jobs.map((job) => JSON.stringify(job.scene().loaded.scene.materials))).size).toBe(12);
  });
});

describe("jobs' names", () => {
  test("are the scenes', told apart by their folders, whatever the order", async () => {
    const { scene } = project();
    const paths = ["a/x/room.json", "b/x/Room.json", "hall-10.json", "hall-2.json", "summary.csv.json", "con.json"].map(
      (name) => scene(name),
    );
    const names = ["a-x-room", "b-x-Room", "_con", "hall-2", "hall-10", "_summary.csv"];
    expect(await namesOf(...paths)).toEqual(names);
    expect(await namesOf(...paths.toReversed(), paths[0])).toEqual(names);
  });

  test("lead nowhere else", async () => {
    const names = await namesOf(
      project().sweep({ vary: { description: ["../../x", "a/b", "a:b", "..", "é".repeat(300)] } }),
    );
    expect(new Set(names).size).toBe(5);
    for (const name of names) expect(name).toMatch(/^[\w.-]{1,40}[^.]$/);
  });
});

test("a folder gives its scenes and what may be one, and tells of the rest", async () => {
  const { folder, write, sweep } = project();
  write("broken.json", "{ model");
  write("rig.json", { speakers: [] });
  write("results.json", { generator: "auralize", sources: [] });
  sweep({});
  const notes: string[] = [];
  const jobs = await findJobs([folder], (note) => notes.push(note));
  expect(jobs.map(({ name }) => name)).toEqual(["broken", "scene"]);
  expect(jobs[0].scene).toThrow(/broken.json, line 1/);
  expect(notes.join()).toContain('"results.json", "rig.json", "sweep.json"');
});

describe("random places", () => {
  // An L of 12 × 4.5 and 5 × 5.5 m, with a closed block of 2 × 2 × 2 m standing in it.
  const room = prepare([...lShape(), ...moved(box(2, 2, 2), ([x, y, z]) => [x + 1, y + 1, z])]);
  const place = (receiverCount: number, settings: object = {}) => {
    const receivers = Array.from({ length: receiverCount }, (_, index) => ({ name: `r${index}`, position: [0, 0, 0] }));
    const placement = { sources: 1, receivers: receiverCount, clearance: 0.5, separation: 1, seed: 1, ...settings };
    return placeAtRandom(checkScene({ ...QUICK_SCENE, receivers }), room, placement).scene;
  };
  const distanceToBox = (point: Vector3, min: number[], max: number[]) =>
    Math.hypot(...point.map((value, axis) => Math.max(min[axis] - value, 0, value - max[axis])));

  test("are in the air, clear of every surface and source, and spread by volume", () => {
    const { sources, receivers } = place(120);
    const points = receivers.map(({ position }) => position);
    for (const point of points) {
      const [x, y, z] = point;
      const toSolids = [distanceToBox(point, [1, 1, 0], [3, 3, 2]), distanceToBox(point, [5, 4.5, 0], [12, 10, 3.5])];
      expect(Math.min(x, y, z, 12 - x, 10 - y, 3.5 - z, ...toSolids)).toBeGreaterThanOrEqual(0.5 - 1e-9);
      expect(distance(point, sources[0].position)).toBeGreaterThanOrEqual(1);
    }
    // Of about 133 m³ that is clear, 50 lie past y = 4.5 and 57 past x = 5. The margin is three standard deviations.
    expect(Math.abs(points.filter(([, y]) => y > 4.5).length / 120 - 50 / 133)).toBeLessThan(0.14);
    expect(Math.abs(points.filter(([x]) => x > 5).length / 120 - 57 / 133)).toBeLessThan(0.14);
  });

  test("follow their seed, and keep to a height over the floor", () => {
    expect(place(2)).toEqual(place(2));
    expect(place(2, { seed: 2 })).not.toEqual(place(2));
    expect(place(3, { height: [1.2, 1.2] }).receivers.map(({ position }) => position[2])).toEqual([1.2, 1.2, 1.2]);
  });

  test("are refused where there is no room", () => {
    expect(() => place(1, { clearance: 2 })).toThrow(/no room for "voice" that is 2 m from every surface/);
  });
});
