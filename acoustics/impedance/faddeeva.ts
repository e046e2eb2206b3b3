import { type Complex, complex, exponential, minus, over, plus, scaled, times } from "../../base/complex.ts";

const TERM_COUNT = 24;
const SCALE = Math.sqrt(TERM_COUNT / Math.SQRT2);

/** The Fourier coefficients of (L² + t²) e^(−t²), where t = L tan(θ/2), from the highest down. */
const COEFFICIENTS = Array.from({ length: TERM_COUNT }, (_, index) => {
  const pointCount = 2 * TERM_COUNT;
  let total = 0;
  for (let point = 1 - pointCount; point < pointCount; point++) {
    const radians = (Math.PI * point) / pointCount;
    const t = SCALE * Math.tan(radians / 2);
    total += (SCALE ** 2 + t ** 2) * Math.exp(-(t ** 2)) * Math.cos((TERM_COUNT - index) * radians);
  }
  return total / (2 * pointCount);
});

/** w(z) = e^(−z²) erfc(−jz), by Weideman's rational series (SIAM J. Numer. Anal. 31, 1994). */
export function faddeeva(z: Complex): Complex {
  if (z.im < 0) return minus(scaled(exponential(scaled(times(z, z), -1)), 2), faddeeva(scaled(z, -1)));
  const denominator = complex(SCALE + z.im, -z.re);
  const ratio = over(complex(SCALE - z.im, z.re), denominator);
  let series = complex(0);
  for (const coefficient of COEFFICIENTS) series = plus(times(series, ratio), complex(coefficient));
  return over(plus(over(scaled(series, 2), denominator), complex(1 / Math.sqrt(Math.PI))), denominator);
}
