// Reflection factors of pressure at a plane of admittance β. Time goes as e^(jωt).
import { type Complex, complex, minus, ONE, over, plus, scaled, times } from "../../base/complex.ts";
import { LEAST_COSINE } from "./admittance.ts";
import { faddeeva } from "./faddeeva.ts";

/** Rp = (cos θ − β) / (cos θ + β). */
export function planeWaveReflection(admittance: Complex, cosine: number): Complex {
  const incidence = complex(Math.max(cosine, LEAST_COSINE));
  return over(minus(incidence, admittance), plus(incidence, admittance));
}

/**
 * The Weyl–van der Pol formula, Q = Rp + (1 − Rp) F, for a point source whose image is `pathRadians` = kR away. Near
 * grazing incidence Rp tends to −1, and the ground wave F is most of what is left of the sound.
 */
export function sphericalWaveReflection(admittance: Complex, cosine: number, pathRadians: number): Complex {
  const plane = planeWaveReflection(admittance, cosine);
  // The numerical distance is v = √(−jkR/2) (cos θ + β), and F = 1 − j√π v w(−v).
  const distance = times(scaled(complex(1, -1), Math.sqrt(pathRadians) / 2), plus(complex(cosine), admittance));
  const groundWave = minus(ONE, times(times(complex(0, Math.sqrt(Math.PI)), distance), faddeeva(scaled(distance, -1))));
  return plus(plane, times(minus(ONE, plane), groundWave));
}
