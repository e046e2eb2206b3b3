const CONVERGED = 1e-15;
const MAX_TERMS = 10_000;

/** ln Γ(x) for x > 0: Stirling's series, after Γ(x) = Γ(x + 1)/x has carried x to where it is exact in a double. */
export function logGamma(x: number): number {
  if (x < 15) return logGamma(x + 1) - Math.log(x);
  const series = 1 / (12 * x) - 1 / (360 * x ** 3) + 1 / (1260 * x ** 5) - 1 / (1680 * x ** 7) + 1 / (1188 * x ** 9);
  return (x - 0.5) * Math.log(x) - x + 0.5 * Math.log(2 * Math.PI) + series;
}

/** 1 / (1 + d₁ / (1 + d₂ / (1 + …))), by Lentz's method. */
function continuedFraction(numerator: (term: number) => number): number {
  const awayFromZero = (value: number): number => (value === 0 ? 1e-300 : value);
  let [value, upperRatio, lowerRatio] = [1, 1, 0];
  for (let term = 1; term <= MAX_TERMS; term++) {
    upperRatio = awayFromZero(1 + numerator(term) / upperRatio);
    lowerRatio = 1 / awayFromZero(1 + numerator(term) * lowerRatio);
    value *= upperRatio * lowerRatio;
    if (Math.abs(upperRatio * lowerRatio - 1) < CONVERGED) break;
  }
  return 1 / value;
}

/** The regularised incomplete beta function Iₓ(a, b), from its continued fraction. */
export function incompleteBeta(x: number, a: number, b: number): number {
  // The fraction converges quickly only below the distribution's bulk; the rest follows by symmetry.
  const isBelowBulk = x < (a + 1) / (a + b + 2);
  return isBelowBulk ? lowerBetaTail(x, a, b) : 1 - lowerBetaTail(1 - x, b, a);
}

function lowerBetaTail(x: number, a: number, b: number): number {
  if (x <= 0) return 0;
  const logBeta = logGamma(a) + logGamma(b) - logGamma(a + b);
  const fraction = continuedFraction((term) => {
    const m = Math.floor(term / 2);
    return (x * (term % 2 === 0 ? m * (b - m) : -(a + m) * (a + b + m))) / ((a + term - 1) * (a + term));
  });
  return (Math.exp(a * Math.log(x) + b * Math.log1p(-x) - logBeta) / a) * fraction;
}

export function normalDensity(z: number): number {
  return Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI);
}

/** Φ(z), keeping its relative accuracy far into the lower tail. */
export function normalBelow(z: number): number {
  if (z > 0) return 1 - normalBelow(-z);
  // Laplace's continued fraction.
  if (z < -3) return (normalDensity(z) / -z) * continuedFraction((term) => term / (z * z));
  // Φ(z) = ½ + φ(z)·(z + z³/3 + z⁵/(3·5) + …)
  let sum = 0;
  for (let term = z, odd = 3; Math.abs(term) > 1e-17; term *= (z * z) / odd, odd += 2) sum += term;
  return 0.5 + normalDensity(z) * sum;
}

/** The x > 0 at which a falling function comes down to `level`, by bisection. */
export function whereFallsTo(level: number, falling: (x: number) => number): number {
  let [low, high] = [0, 1];
  while (falling(high) > level) [low, high] = [high, 2 * high];
  while (high - low > 1e-13 * high) {
    const middle = (low + high) / 2;
    if (falling(middle) > level) low = middle;
    else high = middle;
  }
  return high;
}
