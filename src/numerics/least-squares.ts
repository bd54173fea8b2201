/** ml-matrix, loaded on first use to keep it out of the start-up of jobs that never need it. */
export function matrixLibrary(): typeof import("ml-matrix") {
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  return require("ml-matrix");
}

/** The x that minimises |Ax − b|, by QR. Null if A's columns are dependent. */
export function leastSquares(
  rows: readonly ArrayLike<number>[],
  rhs: ArrayLike<number>,
): Float64Array | null {
  const { Matrix, QrDecomposition } = matrixLibrary();
  const factors = new QrDecomposition(new Matrix(rows as ArrayLike<number>[]));
  if (!factors.isFullRank()) return null;
  return Float64Array.from(factors.solve(Matrix.columnVector(Array.from(rhs))).getColumn(0));
}
