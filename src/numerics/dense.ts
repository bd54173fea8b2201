// Products with a matrix held as rows. Taking four rows at a time saves loads of the vector.
import { addMultiple, innerProduct } from "./vector";

/** A x, over as many columns as the rows have. */
export function multiply(rows: readonly Float64Array[], x: Float64Array): Float64Array {
  const product = new Float64Array(rows.length);
  let i = 0;
  for (; i + 3 < rows.length; i += 4)
    multiplyFour(rows[i], rows[i + 1], rows[i + 2], rows[i + 3], x, product, i);
  for (; i < rows.length; i++) product[i] = innerProduct(x, rows[i]);
  return product;
}

/** Adds Aᵀ y to the start of `sum`. */
export function addTransposedProduct(
  sum: Float64Array,
  rows: readonly Float64Array[],
  y: Float64Array,
): void {
  let i = 0;
  for (; i + 3 < rows.length; i += 4)
    addFour(rows[i], rows[i + 1], rows[i + 2], rows[i + 3], y, sum, i);
  for (; i < rows.length; i++) addMultiple(sum, y[i], rows[i]);
}

type Row = Float64Array;

function multiplyFour(a: Row, b: Row, c: Row, d: Row, x: Row, product: Row, at: number): void {
  let sumA = 0;
  let sumB = 0;
  let sumC = 0;
  let sumD = 0;
  for (let k = 0; k < a.length; k++) {
    const entry = x[k];
    sumA += a[k] * entry;
    sumB += b[k] * entry;
    sumC += c[k] * entry;
    sumD += d[k] * entry;
  }
  product[at] = sumA;
  product[at + 1] = sumB;
  product[at + 2] = sumC;
  product[at + 3] = sumD;
}

function addFour(a: Row, b: Row, c: Row, d: Row, y: Row, sum: Row, at: number): void {
  const ya = y[at];
  const yb = y[at + 1];
  const yc = y[at + 2];
  const yd = y[at + 3];
  for (let k = 0; k < a.length; k++) sum[k] += ya * a[k] + yb * b[k] + (yc * c[k] + yd * d[k]);
}
