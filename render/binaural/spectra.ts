/** Adds the product of two spectra to a third, bin by bin. */
export function addProduct(sum: Float32Array, a: Float32Array, b: Float32Array): void {
  for (let real = 0, imaginary = 1; real < sum.length; real += 2, imaginary += 2) {
    sum[real] += a[real] * b[real] - a[imaginary] * b[imaginary];
    sum[imaginary] += a[real] * b[imaginary] + a[imaginary] * b[real];
  }
}

/** Multiplies one bin of a spectrum by a complex number. */
export function multiplyBin(spectrum: Float32Array, bin: number, real: number, imaginary: number): void {
  const oldReal = spectrum[2 * bin];
  spectrum[2 * bin] = oldReal * real - spectrum[2 * bin + 1] * imaginary;
  spectrum[2 * bin + 1] = oldReal * imaginary + spectrum[2 * bin + 1] * real;
}
