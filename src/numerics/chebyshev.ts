import { innerProduct } from "./vector";

/** The zeros of T_count, descending from near 1 to near −1. */
export function chebyshevPoints(count: number): Float64Array {
  return Float64Array.from({ length: count }, (_, m) => Math.cos(((m + 0.5) * Math.PI) / count));
}

const cosineTables = new Map<number, Float64Array>();

/** The series through values at `chebyshevPoints`. Takes count² steps: meant for short series. */
export function chebyshevCoefficients(values: ArrayLike<number>): Float64Array {
  const count = values.length;
  let cosines = cosineTables.get(count);
  if (!cosines) {
    cosines = Float64Array.from({ length: count * count }, (_, i) => {
      const quarterTurns = (Math.floor(i / count) * (2 * (i % count) + 1)) % (4 * count);
      return Math.cos((quarterTurns * Math.PI) / (2 * count));
    });
    cosineTables.set(count, cosines);
  }
  const samples = values instanceof Float64Array ? values : Float64Array.from(values);
  const coefficients = new Float64Array(count);
  for (let n = 0; n < count; n++) {
    coefficients[n] = ((n === 0 ? 1 : 2) * innerProduct(cosines, samples, n * count)) / count;
  }
  return coefficients;
}

/** Σ c_n T_n(t), by Clenshaw's recurrence. */
export function chebyshevValue(c: Float64Array, t: number): number {
  let next = 0;
  let afterNext = 0;
  for (let n = c.length - 1; n > 0; n--) {
    const current = c[n] - afterNext + 2 * t * next;
    afterNext = next;
    next = current;
  }
  return c[0] + t * next - afterNext;
}

/** The divided difference of the series between s and t; its derivative when they are equal. */
export function chebyshevSlope(c: Float64Array, s: number, t: number): number {
  let previousValue = 1;
  let value = t;
  let previousSlope = 0;
  let slope = 1;
  let sum = 0;
  for (let n = 1; n < c.length; n++) {
    sum += c[n] * slope;
    const nextSlope = 2 * (value + s * slope) - previousSlope;
    const nextValue = 2 * t * value - previousValue;
    previousSlope = slope;
    slope = nextSlope;
    previousValue = value;
    value = nextValue;
  }
  return sum;
}
