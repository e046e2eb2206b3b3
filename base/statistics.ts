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
  const first = leftOutValues.find((value) => value !== null) ?? 0;
  let count = 0;
  let total = 0;
  let squares = 0;
  for (const value of leftOutValues) {
    if (value === null) continue;
    // Measuring from the first value leaves exactly 0 where all are the same, and loses no digits below.
    count++;
    total += value - first;
    squares += (value - first) ** 2;
  }
  if (count < 2) return null;
  return Math.sqrt((leftOutValues.length - 1) * Math.max(0, squares / count - (total / count) ** 2));
}
