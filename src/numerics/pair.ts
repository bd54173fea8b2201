// Two numbers that are worked on together. In a kernel, assembly/parts/pair.ts takes this file's
// place, and a pair is then held in one SIMD register. Portable: see portable.ts.

import type { i32 } from "./portable";

export interface Pair {
  readonly first: number;
  readonly second: number;
}

/** An array as the loops below read it. Take it once, before a loop. */
export type Numbers = Float64Array;

export const numbersOf = (array: Float64Array): Numbers => array;

/** An array that will be written before it is read. A kernel does not clear it, and so only the part that is used takes memory. */
export const roomFor = (length: i32): Float64Array<ArrayBuffer> => new Float64Array(length);

export const pair = (first: number, second: number): Pair => ({ first, second });
export const both = (value: number): Pair => pair(value, value);
export const firstOf = (a: Pair): number => a.first;
export const secondOf = (a: Pair): number => a.second;
export const swapped = (a: Pair): Pair => pair(a.second, a.first);

export const plus = (a: Pair, b: Pair): Pair => pair(a.first + b.first, a.second + b.second);
export const minus = (a: Pair, b: Pair): Pair => pair(a.first - b.first, a.second - b.second);
export const times = (a: Pair, b: Pair): Pair => pair(a.first * b.first, a.second * b.second);
export const magnitudes = (a: Pair): Pair => pair(Math.abs(a.first), Math.abs(a.second));
export const squareRoots = (a: Pair): Pair => pair(Math.sqrt(a.first), Math.sqrt(a.second));
/** Of positive numbers. A kernel's are accurate to 1e-12. */
export const logarithms = (a: Pair): Pair => pair(Math.log(a.first), Math.log(a.second));
export const larger = (a: Pair, b: Pair): Pair =>
  pair(a.first < b.first ? b.first : a.first, a.second < b.second ? b.second : a.second);

/** The numbers at an index and the next; and the one at an index, twice. */
export const pairAt = (numbers: Numbers, at: i32): Pair => pair(numbers[at], numbers[at + 1]);
export const bothAt = (numbers: Numbers, at: i32): Pair => both(numbers[at]);

export function setPair(numbers: Numbers, at: i32, a: Pair): void {
  numbers[at] = a.first;
  numbers[at + 1] = a.second;
}

export function addPair(numbers: Numbers, at: i32, a: Pair): void {
  numbers[at] += a.first;
  numbers[at + 1] += a.second;
}

/** For a complex factor x + iy: x in both places, and (−y, y). */
export const realFactor = (z: Pair): Pair => both(z.first);
export const imaginaryFactor = (z: Pair): Pair => pair(-z.second, z.second);

/** The complex product of z and a factor that has been split by those two. */
export const turned = (z: Pair, real: Pair, imaginary: Pair): Pair =>
  plus(times(z, real), times(swapped(z), imaginary));

export const product = (z: Pair, w: Pair): Pair => turned(z, realFactor(w), imaginaryFactor(w));
