import type { Vector3 } from "../../base/vector.ts";

/** AmbiX gains for a unit direction: real spherical harmonics in ACN order, SN3D, without Condon–Shortley's sign. */
export function ambisonicGains(maxOrder: number, [x, y, z]: Vector3): number[] {
  const gains = new Array<number>((maxOrder + 1) ** 2).fill(0);
  // (x + iy)ᵐ = cosᵐ(elevation) · exp(i·m·azimuth), which needs no care at the poles.
  let [cosine, sine] = [1, 0];
  let sectoral = 1;
  for (let m = 0; m <= maxOrder; m++) {
    let [previous, legendre] = [0, sectoral];
    for (let n = m; n <= maxOrder; n++) {
      gains[n * n + n - m] = legendre * sine;
      gains[n * n + n + m] = legendre * cosine;
      // The recurrence of Schmidt's semi-normalised Legendre functions.
      const next = ((2 * n + 1) * z * legendre - Math.sqrt(n * n - m * m) * previous) / Math.sqrt((n + 1) ** 2 - m * m);
      [previous, legendre] = [legendre, next];
    }
    [cosine, sine] = [cosine * x - sine * y, sine * x + cosine * y];
    if (m > 0) sectoral *= Math.sqrt((2 * m + 1) / (2 * m + 2));
  }
  return gains;
}
