import { expect, test } from "vitest";
import { faddeeva } from "../../../acoustics/impedance/faddeeva.ts";
import { planeWaveReflection, sphericalWaveReflection } from "../../../acoustics/impedance/reflection.ts";
import {
  type Complex,
  complex,
  exponential,
  minus,
  ONE,
  over,
  plus,
  scaled,
  squareRoot,
  times,
} from "../../../base/complex.ts";

const apart = (a: Complex, b: Complex) => Math.hypot(a.re - b.re, a.im - b.im);

test("Faddeeva's function has its known values, in both half-planes", () => {
  expect(apart(faddeeva(complex(0)), ONE)).toBeLessThan(1e-8);
  expect(apart(faddeeva(complex(1, 1)), complex(0.304744205, 0.208218938))).toBeLessThan(1e-8);
  // e · erfc(−1).
  expect(apart(faddeeva(complex(0, -1)), complex(5.008980081))).toBeLessThan(1e-8);
});

/** The exact factor, from a line of images at imaginary depths (Di and Gilbert, 1993). Lengths are times k. */
function byLineOfImages(admittance: Complex, cosine: number, path: number) {
  const green = (length: Complex) => over(exponential(times(complex(0, -1), length)), length);
  const step = 0.05;
  let line = complex(0);
  for (let depth = step / 2; depth < 300; depth += step) {
    const height = complex(path * cosine, -depth);
    const length = squareRoot(plus(complex(path ** 2 * (1 - cosine ** 2)), times(height, height)));
    line = plus(line, times(exponential(scaled(admittance, -depth)), green(length)));
  }
  return minus(ONE, over(times(scaled(admittance, 2 * step), line), green(complex(path))));
}

test.each([
  [complex(0.02, 0.15), 0.12, 45],
  [complex(0.08, 0.28), 0.12, 90],
  [complex(0.05), 0.03, 100],
  [complex(0.3, -0.2), 0.05, 40],
])("near grazing incidence on %j, the factor is the exact one and not the plane wave's", (admittance, cosine, path) => {
  const exact = byLineOfImages(admittance, cosine, path);
  expect(apart(sphericalWaveReflection(admittance, cosine, path), exact)).toBeLessThan(0.02);
  expect(apart(planeWaveReflection(admittance, cosine), exact)).toBeGreaterThan(0.1);
});

test("a rigid plane reflects all, even at grazing incidence", () => {
  expect(sphericalWaveReflection(complex(0), 0, 50)).toEqual(ONE);
});
