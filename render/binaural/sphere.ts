/** Writes the pressure at a point of a sphere, over that at its centre with the sphere away, as a `RealFft` spectrum. */
export type SpherePressure = (cosineToSource: number, spectrum: Float32Array) => void;

/**
 * A rigid sphere in a plane wave, by Rayleigh's series: Σ iⁿ⁻¹·(2n + 1)·Pₙ(cos θ) / ((ka)²·hₙ′(ka)), where hₙ is the
 * spherical Hankel function of the second kind. Bin j has the Helmholtz number ka = j·`kaPerBin`.
 */
export function rigidSphere(kaPerBin: number, binCount: number): SpherePressure {
  const series = Array.from({ length: binCount }, (_, bin) => seriesCoefficients(bin * kaPerBin));
  const legendre = new Float64Array(series[binCount - 1].length / 2);
  return (cosine, spectrum) => {
    legendre[0] = 1;
    legendre[1] = cosine;
    for (let n = 2; n < legendre.length; n++) {
      legendre[n] = ((2 * n - 1) * cosine * legendre[n - 1] - (n - 1) * legendre[n - 2]) / n;
    }
    for (let bin = 0; bin < binCount; bin++) {
      const coefficients = series[bin];
      let real = 0;
      let imaginary = 0;
      for (let n = 0; 2 * n < coefficients.length; n++) {
        real += coefficients[2 * n] * legendre[n];
        imaginary += coefficients[2 * n + 1] * legendre[n];
      }
      spectrum[2 * bin] = real;
      spectrum[2 * bin + 1] = imaginary;
    }
  };
}

/** The real and the imaginary part of each Pₙ's factor. Those beyond n = ka die away faster than exponentially. */
function seriesCoefficients(ka: number): Float64Array {
  if (ka === 0) return Float64Array.of(1, 0);
  const termCount = Math.ceil(ka + 6 * Math.cbrt(ka) + 3);
  const coefficients = new Float64Array(2 * termCount);
  // With gₙ = hₙ / iⁿ⁻¹, g₋₁ = g₀ = −exp(−i·ka) / ka and gₙ₊₁ = gₙ₋₁ − i·(2n + 1)·gₙ / ka.
  let real = -Math.cos(ka) / ka;
  let imaginary = Math.sin(ka) / ka;
  let previousReal = real;
  let previousImaginary = imaginary;
  for (let n = 0; n < termCount; n++) {
    // gₙ′ = −i·gₙ₋₁ − (n + 1)·gₙ / ka
    const slopeReal = previousImaginary - ((n + 1) * real) / ka;
    const slopeImaginary = -previousReal - ((n + 1) * imaginary) / ka;
    const factor = (2 * n + 1) / (ka * ka * (slopeReal ** 2 + slopeImaginary ** 2));
    coefficients[2 * n] = factor * slopeReal;
    coefficients[2 * n + 1] = -factor * slopeImaginary;
    const nextReal = previousReal + ((2 * n + 1) * imaginary) / ka;
    const nextImaginary = previousImaginary - ((2 * n + 1) * real) / ka;
    previousReal = real;
    previousImaginary = imaginary;
    real = nextReal;
    imaginary = nextImaginary;
  }
  return coefficients;
}
