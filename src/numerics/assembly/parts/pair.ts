// What a kernel has in place of ../../pair.ts: a pair is a SIMD register, and an array an address.

export type Pair = v128;
export type Numbers = usize;

export function numbersOf(array: Float64Array): Numbers {
  return array.dataStart;
}

/** Each time that a memory grows, V8 collects all its garbage. So it grows by enough for the arrays that will follow. */
export function roomFor(length: i32): Float64Array {
  const pages = length >> 13;
  if (((heap.alloc(0) >> 16) as i32) + pages >= memory.size()) memory.grow(4 * pages);
  return Float64Array.wrap(
    changetype<ArrayBuffer>(__new(8 * (length as usize), idof<ArrayBuffer>())),
  );
}

export function pair(first: f64, second: f64): Pair {
  return f64x2(first, second);
}

export function both(value: f64): Pair {
  return f64x2.splat(value);
}

export function firstOf(a: Pair): f64 {
  return f64x2.extract_lane(a, 0);
}

export function secondOf(a: Pair): f64 {
  return f64x2.extract_lane(a, 1);
}

export function swapped(a: Pair): Pair {
  return v128.shuffle<f64>(a, a, 1, 0);
}

export function plus(a: Pair, b: Pair): Pair {
  return f64x2.add(a, b);
}

export function minus(a: Pair, b: Pair): Pair {
  return f64x2.sub(a, b);
}

export function times(a: Pair, b: Pair): Pair {
  return f64x2.mul(a, b);
}

export function magnitudes(a: Pair): Pair {
  return f64x2.abs(a);
}

export function squareRoots(a: Pair): Pair {
  return f64x2.sqrt(a);
}

/** A double's bits: 52 for its fraction, and above those its exponent plus 1023. */
const FRACTION: i64 = ((1 as i64) << 52) - 1;
const TWO_TO_52: f64 = 4503599627370496;

/** With a = 2^k m and m between √½ and √2, log m is 2 artanh s, where s = (m − 1)/(m + 1) is below 0.18. */
export function logarithms(a: Pair): Pair {
  const bits = i64x2.add(a, i64x2.sub(both(1), both(Math.SQRT1_2)));
  const biased = v128.or(i64x2.shr_u(bits, 52), both(TWO_TO_52));
  const k = minus(biased, both(TWO_TO_52 + 1023));
  const m = i64x2.add(v128.and(bits, i64x2.splat(FRACTION)), both(Math.SQRT1_2));
  const s = f64x2.div(minus(m, both(1)), plus(m, both(1)));
  const square = times(s, s);
  let sum = plus(both(2.0 / 11), times(square, both(2.0 / 13)));
  sum = plus(both(2.0 / 9), times(square, sum));
  sum = plus(both(2.0 / 7), times(square, sum));
  sum = plus(both(2.0 / 5), times(square, sum));
  sum = plus(both(2.0 / 3), times(square, sum));
  sum = plus(both(2), times(square, sum));
  return plus(times(k, both(Math.LN2)), times(s, sum));
}

export function larger(a: Pair, b: Pair): Pair {
  return f64x2.pmax(a, b);
}

export function pairAt(numbers: Numbers, at: i32): Pair {
  return v128.load(numbers + 8 * at);
}

export function bothAt(numbers: Numbers, at: i32): Pair {
  return v128.load64_splat(numbers + 8 * at);
}

export function setPair(numbers: Numbers, at: i32, a: Pair): void {
  v128.store(numbers + 8 * at, a);
}

export function addPair(numbers: Numbers, at: i32, a: Pair): void {
  setPair(numbers, at, plus(pairAt(numbers, at), a));
}

export function realFactor(z: Pair): Pair {
  return v128.shuffle<f64>(z, z, 0, 0);
}

export function imaginaryFactor(z: Pair): Pair {
  return v128.shuffle<f64>(f64x2.neg(z), z, 1, 3);
}

export function turned(z: Pair, real: Pair, imaginary: Pair): Pair {
  return plus(times(z, real), times(swapped(z), imaginary));
}

export function product(z: Pair, w: Pair): Pair {
  return turned(z, realFactor(w), imaginaryFactor(w));
}
