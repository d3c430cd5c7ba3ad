// Scratch arrays for the specs beside the kernels.

export function doubles(count: i32): usize {
  const pointer = heap.alloc(<usize>count * 8);
  memory.fill(pointer, 0, <usize>count * 8);
  return pointer;
}

export function get(array: usize, index: i32): f64 {
  return load<f64>(array + <usize>index * 8);
}

export function set(array: usize, index: i32, value: f64): void {
  store<f64>(array + <usize>index * 8, value);
}

/** `points` complex values with Re = f(slice, point) and Im = −2 Re. */
export function sliceOf(f: (slice: i32, point: i32) => f64, slice: i32, points: i32): usize {
  const row = doubles(2 * points);
  for (let point = 0; point < points; point++) {
    set(row, 2 * point, f(slice, point));
    set(row, 2 * point + 1, -2 * f(slice, point));
  }
  return row;
}
