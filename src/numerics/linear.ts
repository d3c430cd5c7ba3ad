/** Solves the small dense system `matrix` · X = `sides` by elimination with partial pivoting. */
export function solveMany(matrix: readonly (readonly number[])[], sides: readonly (readonly number[])[]): number[][] {
  const size = sides.length;
  const rows = matrix.map((row, index) => [...row, ...sides[index]]);
  for (let column = 0; column < size; column++) {
    let pivot = column;
    for (let row = column + 1; row < size; row++) {
      if (Math.abs(rows[row][column]) > Math.abs(rows[pivot][column])) pivot = row;
    }
    if (rows[pivot][column] === 0) throw new RangeError("The matrix is singular.");
    [rows[column], rows[pivot]] = [rows[pivot], rows[column]];
    for (let row = column + 1; row < size; row++) {
      const factor = rows[row][column] / rows[column][column];
      for (let k = column; k < rows[row].length; k++) rows[row][k] -= factor * rows[column][k];
    }
  }
  const solution = new Array<number[]>(size);
  for (let row = size - 1; row >= 0; row--) {
    solution[row] = rows[row].slice(size).map((side, column) => {
      let sum = side;
      for (let k = row + 1; k < size; k++) sum -= rows[row][k] * solution[k][column];
      return sum / rows[row][row];
    });
  }
  return solution;
}

/** The same for one right-hand side. */
export function solveDense(matrix: readonly (readonly number[])[], rhs: readonly number[]): number[] {
  const sides = rhs.map((value) => [value]);
  return solveMany(matrix, sides).flat();
}

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let sum = 0;
  for (let k = 0; k < a.length; k++) sum += a[k] * b[k];
  return sum;
}

/** The largest absolute value. */
export function largestSize(values: ArrayLike<number>): number {
  let most = 0;
  for (let k = 0; k < values.length; k++) most = Math.max(most, Math.abs(values[k]));
  return most;
}
