import { expect, test } from "vitest";
import { mapBands } from "../../acoustics/bands.ts";
import { randomDirection, seededRandom } from "../../base/random.ts";
import { advance } from "../../base/vector.ts";
import { Simulation } from "../../waves/engine/simulation.ts";
import { measureGrid } from "../../waves/grid/grid.ts";
import { KEPT_FRAMES } from "../../waves/scheme.ts";
import { wallOf } from "../../waves/walls/fit-wall.ts";
import { box, farAway, material, moved, reliefBox } from "../tracing/shapes.ts";
import { energyOf, setupOf } from "./setups.ts";

/** The energy once the pulse is over, and again after each of so many further stretches. */
function energies(setup, stretchCount, stretchSteps) {
  const simulation = new Simulation(setup);
  const energyAfter = (stepCount) => {
    for (let step = 0; step < stepCount; step += KEPT_FRAMES * setup.stepsPerFrame) simulation.advance();
    return energyOf(setup.grid, simulation.fields());
  };
  const found = [setup.pulse.length / 4, ...Array(stretchCount).fill(stretchSteps)].map(energyAfter);
  simulation.close();
  return found;
}

test("a rigid room, turned against the grid, holds its energy for 100,000 steps", () => {
  const setup = setupOf(moved(box(3, 2.4, 2), farAway), farAway([0.7, 0.9, 0.6]), 125, () =>
    wallOf(material(0, 0), 125),
  );
  const [first, ...later] = energies(setup, 4, 25_000);
  expect(first).toBeGreaterThan(0);
  for (const energy of later) expect(Math.abs(energy / first - 1)).toBeLessThan(1e-4);
});

test.each([1, 2, 3, 4, 5, 6, 7, 8])(
  "a leaky mesh with loose triangles and random materials never grows: seed %i",
  (seed) => {
    const random = seededRandom(seed);
    const shell = reliefBox([3, 2.6, 2.2], 200, 0.2).filter(() => random() > 0.04);
    const loose = Array.from({ length: 12 }, () => {
      const centre = [3 * random(), 2.6 * random(), 2.2 * random()];
      return { vertices: [0, 1, 2].map(() => advance(centre, randomDirection(random), 0.8)) };
    });
    const polygons = [...shell, ...loose].map(({ vertices }) => ({
      surface: `s${Math.floor(4 * random())}`,
      vertices,
    }));
    const randomWall = (_, surface) => {
      const layers = [
        { kind: "membrane", massKgPerSquareMetre: 20 * random() },
        { kind: "porous", thicknessMetres: 0.3 * random(), flowResistivity: 50_000 * random() },
      ];
      const impedance = surface === 0 && seed % 4 === 0 ? { layers, isLocallyReacting: true } : undefined;
      return wallOf({ absorption: mapBands(() => random() ** (2 * seed)), scattering: [], impedance }, 125);
    };
    const setup = setupOf(moved(polygons, farAway), farAway([1.5, 1.3, 1.1]), 125, randomWall);
    expect(measureGrid(setup.grid).gapSquareMetres).toBeGreaterThan(0);
    const [first, ...later] = energies(setup, 3, 3000);
    expect(first).toBeGreaterThan(0);
    for (const energy of later) expect(Math.abs(energy)).toBeLessThan(first);
  },
);
