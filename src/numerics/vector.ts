/** Σ a[from + k] · b[k] over the length of b. Four sums keep the processor's adders busy. */
export function innerProduct(a: Float64Array, b: Float64Array, from: number = 0): number {
  let s0 = 0;
  let s1 = 0;
  let s2 = 0;
  let s3 = 0;
  let k = 0;
  for (; k + 3 < b.length; k += 4) {
    s0 += a[from + k] * b[k];
    s1 += a[from + k + 1] * b[k + 1];
    s2 += a[from + k + 2] * b[k + 2];
    s3 += a[from + k + 3] * b[k + 3];
  }
  for (; k < b.length; k++) s0 += a[from + k] * b[k];
  return s0 + s1 + s2 + s3;
}

export const norm = (a: Float64Array): number => Math.sqrt(innerProduct(a, a));

/** target += factor · source, in place. */
export function addMultiple(target: Float64Array, factor: number, source: Float64Array): void {
  for (let k = 0; k < source.length; k++) target[k] += factor * source[k];
}

export function total(values: ArrayLike<number>): number {
  let sum = 0;
  for (let k = 0; k < values.length; k++) sum += values[k];
  return sum;
}

export function largestMagnitude(values: ArrayLike<number>): number {
  let largest = 0;
  for (let k = 0; k < values.length; k++) largest = Math.max(largest, Math.abs(values[k]));
  return largest;
}

const SLAB = 1 << 15;
let slab = new Float64Array(0);
let used = 0;

/**
 * Zeros cut from a shared slab. Each of many small arrays would otherwise cost more to make than to
 * fill.
 */
export function zeros(length: number): Float64Array {
  if (length > SLAB / 4) return new Float64Array(length);
  if (used + length > slab.length) {
    slab = new Float64Array(SLAB);
    used = 0;
  }
  used += length;
  return slab.subarray(used - length, used);
}

/**
 * A function that returns scratch arrays of zeros. Each call clears and returns the one array of
 * that length.
 */
export function reusedZeros(): (length: number) => Float64Array {
  const arrays: Float64Array[] = [];
  return (length) => {
    const array = (arrays[length] ??= new Float64Array(length));
    for (let k = 0; k < length; k++) array[k] = 0;
    return array;
  };
}
