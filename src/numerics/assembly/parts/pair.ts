// What a kernel has in place of ../../pair.ts: a pair is a SIMD register, and an array an address.

export type Pair = v128;
export type Numbers = usize;

export function numbersOf(array: Float64Array): Numbers {
  return array.dataStart;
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
