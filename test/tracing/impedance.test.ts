import { expect, test } from "vitest";
import { gainAt } from "../../acoustics/complex-gain.ts";
import { pressureOf } from "../../acoustics/sound-field.ts";
import { resolveEntry } from "../../scene/materials/resolve-entry.ts";
import { traceSource } from "../../tracing/trace.ts";
import { box, farAway, material, moved, plainJob, prepare } from "./shapes.ts";

const planeWave = (admittance: number, cosine: number) => (cosine - admittance) / (cosine + admittance);

test("an exact path takes each wall's factor at its own angle, with its sign", async () => {
  const room = prepare(moved(box(40, 30, 6), farAway));
  const soft = resolveEntry({ admittance: 0.5, scattering: 0 }, "here");
  const job = plainJob(room, soft, farAway([5, 9, 2]), [farAway([30, 14, 3])], { rays: 16, specularOrder: 2 });
  const [{ field }] = (await traceSource(room, job)).receivers;
  const path = field.arrivals.find(({ surfaces }) => surfaces.join() === "floor,wall1");
  const metres = Math.hypot(45, 5, 5);
  const expected = planeWave(0.5, 5 / metres) * planeWave(0.5, 45 / metres);
  expect(expected).toBeLessThan(0);
  expect(metres * gainAt(pressureOf(path), 8000)[0]).toBeCloseTo(expected, 3);
  expect(metres ** 2 * path.energy[7]).toBeCloseTo(expected ** 2, 3);
});

test.each([6, 24])("rays find the reflectance of their angle, %d m along a floor", async (metres) => {
  const floor = prepare(moved(box(200, 200, 1).slice(0, 1), ([x, y]) => [x - 100, y - 100, 0]));
  const heard = async (surface) => {
    const job = plainJob(floor, surface, [0, 0, 4], [[metres, 0, 4]], {
      rays: 100_000,
      specularOrder: 0,
      maxSeconds: 0.2,
    });
    const [{ field }] = (await traceSource(floor, job)).receivers;
    return field.histogram.energy.reduce((sum, energy) => sum + energy);
  };
  const share =
    (await heard(resolveEntry({ admittance: 0.05, scattering: 0 }, "here"))) / (await heard(material(0, 0)));
  expect(share / planeWave(0.05, 8 / Math.hypot(8, metres)) ** 2).toBeCloseTo(1, 1);
});

test("a diffuse room decays as by the random-incidence coefficient, beside a surface with a table", async () => {
  const room = prepare(box(6, 6, 6));
  const walls = resolveEntry({ admittance: 0.03, scattering: 1 }, "here");
  const decayWith = async (surface) => {
    const job = plainJob(room, surface, [2, 2.5, 2], [[4.5, 4, 1.2]]);
    const materials = job.materials.with(0, material(0.1, 1));
    return (await traceSource(room, { ...job, materials })).receivers[0].estimate.values.T30[4];
  };
  expect(Math.abs((await decayWith(walls)) / (await decayWith({ ...walls, impedance: undefined })) - 1)).toBeLessThan(
    0.02,
  );
});
