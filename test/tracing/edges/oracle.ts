// The field of an endless rigid wedge, by another way than the product's: the trapezoid rule on the directivity β
// itself (Svensson, Fred and Vanderkooy 1999), at each frequency.
import { type Complex, complex, exponential, over, plus, scaled, squareRoot, times } from "../../../base/complex.ts";

/** The radius, the angle from the first face, and the place along the edge. */
export type Cylindrical = [number, number, number];

const cosh = ({ re, im }: Complex) => complex(Math.cosh(re) * Math.cos(im), Math.sinh(re) * Math.sin(im));

export function wedgeField(airRadians: number, [rs, ts, zs]: Cylindrical, [rr, tr, zr]: Cylindrical) {
  const nu = Math.PI / airRadians;
  const squares = rs * rs + rr * rr + (zr - zs) ** 2;
  const waves = [Math.abs(tr - ts), tr + ts, 2 * airRadians - tr - ts]
    .filter((turn) => turn < Math.PI)
    .map((turn) => ({ weight: complex(1), metres: complex(Math.sqrt(squares - 2 * rs * rr * Math.cos(turn))) }));
  const step = 0.15;
  for (let x = step / 2; x < 14; x += step) {
    const t = 2e-5 * Math.sinh(x);
    const eta = complex(t, -0.7 * Math.tanh(t / 0.7));
    const width = scaled(complex(1, -1 / Math.cosh(t / 0.7) ** 2), 2e-5 * Math.cosh(x) * step);
    const beta = [ts + tr, ts - tr, tr - ts, -ts - tr]
      .map((angle) => nu * (Math.PI + angle))
      .map((angle) => over(complex(Math.sin(angle)), plus(cosh(scaled(eta, nu)), complex(-Math.cos(angle)))))
      .reduce(plus);
    const metres = squareRoot(plus(complex(squares), scaled(cosh(eta), 2 * rs * rr)));
    waves.push({ weight: scaled(times(beta, width), -nu / (2 * Math.PI)), metres });
  }
  return (hz: number) => {
    const phase = complex(0, (-2 * Math.PI * hz) / 343.2);
    const { re, im } = waves
      .map(({ weight, metres }) => times(weight, over(exponential(times(phase, metres)), metres)))
      .reduce(plus);
    return [re, im];
  };
}
