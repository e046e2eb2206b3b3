/** Paris's formula in closed form: what a locally reacting wall of this admittance takes from a diffuse field. */
export function parisAbsorption(real: number, imaginary = 0): number {
  if (real <= 0) return 0;
  const squared = real ** 2 + imaginary ** 2;
  const arc = imaginary === 0 ? 1 / (real + squared) : Math.atan(imaginary / (real + squared)) / imaginary;
  return 8 * real * (1 - real * Math.log(1 + (1 + 2 * real) / squared) + (real ** 2 - imaginary ** 2) * arc);
}

/** The real admittance at which that peaks, at 0.951. No such wall absorbs more. */
export const MOST_ABSORBENT = 0.638;

/** The real admittance, on the hard side of the peak, that has this absorption. */
export function admittanceFor(absorption: number): number {
  let [low, high] = [0, MOST_ABSORBENT];
  for (let halving = 0; halving < 32; halving++) {
    const middle = (low + high) / 2;
    if (parisAbsorption(middle) < absorption) low = middle;
    else high = middle;
  }
  return low;
}
