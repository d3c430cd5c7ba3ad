/**
 * The two layers of guard cells beyond a wall, on a face of `count` × `rows` cells. The first is a u + b from the cell
 * inside, with a pair (a, b) for each in `table`. The second, which only transfers read, lies on their parabola.
 */
export function fillGuards(
  guard: usize,
  inward: usize,
  count: i32,
  step: usize,
  rows: i32,
  rowStep: usize,
  table: usize,
): void {
  for (let row: usize = 0; row < <usize>rows; row++) {
    for (let n = 0, at = guard + row * rowStep; n < count; n++, at += step, table += 16) {
      const inside = load<f64>(at + inward);
      const first = load<f64>(table) * inside + load<f64>(table, 8);
      store<f64>(at, first);
      store<f64>(at - inward, 3 * (first - inside) + load<f64>(at + 2 * inward));
    }
  }
}

// The irregular rows of an operator, beside holes and walls, are a list of terms. A term is 16 bytes: the offset of a
// point, and at 8 its weight. A row begins with its own point, and that term has the row's length at its byte 4.

const TERM: usize = 16;

function otherTerms(row: usize, u: usize): f64 {
  let sum = 0.0;
  for (let term = row + TERM; term < row + TERM * load<usize>(row, 4); term += TERM) {
    sum += load<f64>(term, 8) * load<f64>(u + load<usize>(term));
  }
  return sum;
}

/** Writes the rows' products with u. */
export function applyRows(out: usize, u: usize, rows: usize, end: usize): void {
  for (let row = rows; row < end; row += TERM * load<usize>(row, 4)) {
    const own = load<usize>(row);
    store<f64>(out + own, load<f64>(row, 8) * load<f64>(u + own) + inline.always(otherTerms(row, u)));
  }
}

/** Solves each row of (L + q) u = f for its own point, in order. */
export function relaxRows(u: usize, q: usize, f: usize, rows: usize, end: usize): void {
  for (let row = rows; row < end; row += TERM * load<usize>(row, 4)) {
    const own = load<usize>(row);
    const diagonal = load<f64>(row, 8) + Math.min(load<f64>(q + own), -0.5 * load<f64>(row, 8));
    store<f64>(u + own, (load<f64>(f + own) - inline.always(otherTerms(row, u))) / diagonal);
  }
}
