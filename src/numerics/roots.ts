/** The root of `f` between `low` and `high`, to round-off, or NaN if `f` does not change sign between them. */
export function bisect(f: (x: number) => number, low: number, high: number): number {
  const lowSign = Math.sign(f(low));
  if (!(lowSign * Math.sign(f(high)) <= 0)) return Number.NaN;
  if (lowSign === 0) return low;
  let [kept, other] = [low, high];
  for (;;) {
    const middle = (kept + other) / 2;
    if (middle === kept || middle === other) return other;
    if (Math.sign(f(middle)) === lowSign) kept = middle;
    else other = middle;
  }
}

/** The index of the first of some rising `values` that is above `limit`, or their count. */
export function firstAbove(values: ArrayLike<number>, limit: number): number {
  let [low, high] = [0, values.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (values[middle] <= limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The same for the first that is not below it. */
export function firstFrom(values: ArrayLike<number>, limit: number): number {
  const index = firstAbove(values, limit);
  return values[index - 1] === limit ? index - 1 : index;
}
