// The sums at one point, over the clusters that are far from it. Portable: see ../portable.ts.

import {
  type Pair,
  both,
  firstOf,
  imaginaryFactor,
  minus,
  numbersOf,
  pair,
  pairAt,
  plus,
  product,
  realFactor,
  roomFor,
  secondOf,
  setPair,
  times,
  turned,
} from "../pair";
import type { i32 } from "../portable";
import { DISC_WIDTH, MAX_TERMS, SEPARATION, SIZE_STEP, lengthOf } from "./series";

/** As in passes.ts. A cluster's second child comes just before it, and a leaf's first child is −1. */
export let discs = new Float64Array(0);
export let firstChildren = new Int32Array(0);
/** Each cluster's series in radius / (z − centre) starts at starts[c]. The potential's first term is the charge, which must be real. */
export let potentialStarts = new Int32Array(0);
export let potentialSeries = new Float64Array(0);
export let fieldStarts = new Int32Array(0);
export let fieldSeries = new Float64Array(0);
/** What `sumAt` finds: the leaves that are near; and the potential, the field, and at most the distance to all the rest. */
export let near = new Int32Array(0);
export let sums = new Float64Array(0);

let waiting = new Int32Array(0);

/** What a series of so many terms neglects, at the nearest point that it serves. */
const NEGLECTED = new Float64Array(MAX_TERMS + 1);
for (let terms = 0; terms <= MAX_TERMS; terms++)
  NEGLECTED[terms] = Math.pow(SEPARATION, terms as number);

export function reserve(clusterCount: i32, potentialLength: i32, fieldLength: i32): void {
  fieldSeries = roomFor(fieldLength);
  potentialSeries = roomFor(potentialLength);
  discs = roomFor(DISC_WIDTH * clusterCount);
  firstChildren = new Int32Array(clusterCount);
  potentialStarts = new Int32Array(clusterCount + 1);
  fieldStarts = new Int32Array(clusterCount + 1);
  near = new Int32Array(clusterCount);
  waiting = new Int32Array(clusterCount);
  sums = new Float64Array(5);
}

/** A cluster's series at x, without its first term. `square` is |x|². */
function tailOf(series: Float64Array, start: i32, end: i32, x: Pair, square: number): Pair {
  // A point that is farther off needs fewer terms for the same error.
  const neglected = NEGLECTED[(end - start) >> 1];
  let last = start;
  for (let size = square; size > neglected && last + SIZE_STEP < end; size *= square)
    last += SIZE_STEP;

  // The even and odd terms are summed apart, so that neither waits for the other.
  const terms = numbersOf(series);
  const step = product(x, x);
  const real = realFactor(step);
  const imaginary = imaginaryFactor(step);
  let even = both(0);
  let odd = pairAt(terms, last + 2);
  for (let m = last; m > start; m -= SIZE_STEP) {
    even = turned(plus(even, pairAt(terms, m)), real, imaginary);
    odd = plus(turned(odd, real, imaginary), pairAt(terms, m - 2));
  }
  return plus(even, product(odd, x));
}

/** Returns how many leaves are near. Lengths inside logarithms are divided by `unit`. */
export function sumAt(
  x: number,
  y: number,
  fineX: number,
  fineY: number,
  unit: number,
  withPotential: boolean,
  withField: boolean,
): i32 {
  const table = numbersOf(discs);
  let potential = both(0);
  let field = both(0);
  let toOthers: number = Infinity;
  let nearCount = 0;
  waiting[0] = firstChildren.length - 1;
  for (let count = 1; count > 0;) {
    const cluster = waiting[--count];
    const at = DISC_WIDTH * cluster;
    const offset = plus(
      minus(pair(x, y), pairAt(table, at)),
      minus(pair(fineX, fineY), pairAt(table, at + 2)),
    );
    const distance = lengthOf(offset);
    const radius = discs[at + 4];
    if (radius > SEPARATION * distance) {
      if (firstChildren[cluster] < 0) near[nearCount++] = cluster;
      else {
        waiting[count++] = firstChildren[cluster];
        waiting[count++] = cluster - 1;
      }
      continue;
    }
    if (distance - radius < toOthers) toOthers = distance - radius;
    const scale = 1 / (distance * distance);
    const inverse = times(offset, pair(scale, -scale));
    const inward = times(inverse, both(radius));
    const square = radius * radius * scale;
    if (withPotential) {
      const start = potentialStarts[cluster];
      potential = plus(
        potential,
        tailOf(potentialSeries, start, potentialStarts[cluster + 1], inward, square),
      );
      const charge = potentialSeries[start];
      if (charge !== 0) {
        const angle = Math.atan2(secondOf(offset), firstOf(offset));
        potential = plus(potential, times(both(charge), pair(Math.log(distance / unit), angle)));
      }
    }
    if (withField) {
      const start = fieldStarts[cluster];
      const tail = tailOf(fieldSeries, start, fieldStarts[cluster + 1], inward, square);
      field = minus(field, product(plus(tail, pairAt(numbersOf(fieldSeries), start)), inverse));
    }
  }
  setPair(numbersOf(sums), 0, potential);
  setPair(numbersOf(sums), 2, field);
  sums[4] = toOthers;
  return nearCount;
}
