export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

export function mean(values: readonly number[]): number {
  return sum(values) / values.length;
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export function rootMeanSquare(values: readonly number[]): number {
  return Math.sqrt(mean(values.map((value) => value ** 2)));
}

/**
 * The standard error of a statistic, from its values with each batch of the data left out in turn (Tukey's jackknife).
 * Those that could not be computed are passed over.
 */
export function jackknifeError(leftOutValues: readonly (number | null)[]): number | null {
  const known = leftOutValues.filter((value) => value !== null);
  if (known.length < 2) return null;
  // Measuring from the first value leaves exactly 0 where all are the same.
  const offsets = known.map((value) => value - known[0]);
  const centre = mean(offsets);
  return Math.sqrt(leftOutValues.length - 1) * rootMeanSquare(offsets.map((offset) => offset - centre));
}
