/** HDF5 stamps each object with the time, and h5wasm has no switch for that. The same data must give the same bytes. */
export function withoutClock<Result>(work: () => Result): Result {
  const { now } = Date;
  Date.now = () => 0;
  try {
    return work();
  } finally {
    Date.now = now;
  }
}
