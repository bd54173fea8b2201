// The operations of the fast multipole method on one series. Portable: see ../portable.ts.
//
// A cluster's moments are M_m = Σ q x^m, and its local series is the potential Σ L_l x^l, where x is the
// offset from its centre over its radius. Terms are pairs, and a `size` counts numbers: two to a term.
// The number of terms is always even, so that a loop can keep two chains of multiplications going.

import {
  type Numbers,
  type Pair,
  addPair,
  both,
  bothAt,
  firstOf,
  imaginaryFactor,
  numbersOf,
  pair,
  pairAt,
  plus,
  product,
  realFactor,
  secondOf,
  setPair,
  times,
  turned,
} from "../pair";
import type { i32 } from "../portable";

/** Two disks are far apart when their radii add up to less than this part of their distance. */
export const SEPARATION: number = 0.5;
/** A cluster is held as its centre's x and y, their fine parts, and its radius. */
export const DISC_WIDTH: i32 = 5;

/** Terms fall by the SEPARATION, so this many reach rounding error. */
export const MAX_TERMS: i32 = 52;

/** The size of two terms. Every series is a whole number of these. */
export const SIZE_STEP: i32 = 4;

const work = new Float64Array(2 * MAX_TERMS);

/** Entry l · MAX_TERMS + m is the coefficient of t^l in −(1 − t)^(−m) / m, or for m = 0 in log(1 − t). */
const TRANSLATION = new Float64Array(MAX_TERMS * MAX_TERMS);
for (let m = 0; m < MAX_TERMS; m++) {
  TRANSLATION[m] = m === 0 ? 0 : -1 / (m as number);
  let binomial: number = 1;
  for (let l = 1; l < MAX_TERMS; l++) {
    TRANSLATION[l * MAX_TERMS + m] = -binomial / l;
    binomial = (binomial * (l + m)) / l;
  }
}

/** Adds the moments of the charges from index `from` to `to`, of which there must be an even number. */
export function addMoments(
  places: Numbers,
  charges: Numbers,
  from: i32,
  to: i32,
  moments: Numbers,
  start: i32,
  size: i32,
): void {
  for (let j = from; j < to; j += 4) {
    const real = realFactor(pairAt(places, j));
    const imaginary = imaginaryFactor(pairAt(places, j));
    const otherReal = realFactor(pairAt(places, j + 2));
    const otherImaginary = imaginaryFactor(pairAt(places, j + 2));
    let term = pairAt(charges, j);
    let otherTerm = pairAt(charges, j + 2);
    for (let m = start; m < start + size; m += 2) {
      addPair(moments, m, plus(term, otherTerm));
      term = turned(term, real, imaginary);
      otherTerm = turned(otherTerm, otherReal, otherImaginary);
    }
  }
}

/** Copies a series into `work`, with its m-th term times factor^m. */
function loadScaled(series: Numbers, start: i32, size: i32, factor: Pair): void {
  const terms = numbersOf(work);
  const square = product(factor, factor);
  const real = realFactor(square);
  const imaginary = imaginaryFactor(square);
  let even = pair(1, 0);
  let odd = factor;
  for (let m = 0; m < size; m += 4) {
    setPair(terms, m, product(pairAt(series, start + m), even));
    setPair(terms, m + 2, product(pairAt(series, start + m + 2), odd));
    even = turned(even, real, imaginary);
    odd = turned(odd, real, imaginary);
  }
}

/** Adds `work` to a series, with its m-th term times factor^m. */
function addScaled(series: Numbers, start: i32, size: i32, factor: Pair): void {
  const terms = numbersOf(work);
  const square = product(factor, factor);
  const real = realFactor(square);
  const imaginary = imaginaryFactor(square);
  let even = pair(1, 0);
  let odd = factor;
  for (let m = 0; m < size; m += 4) {
    addPair(series, start + m, product(pairAt(terms, m), even));
    addPair(series, start + m + 2, product(pairAt(terms, m + 2), odd));
    even = turned(even, real, imaginary);
    odd = turned(odd, real, imaginary);
  }
}

export function lengthOf(z: Pair): number {
  return Math.sqrt(firstOf(z) * firstOf(z) + secondOf(z) * secondOf(z));
}

function directionOf(z: Pair, length: number): Pair {
  return length > 0 ? times(z, both(1 / length)) : pair(1, 0);
}

/**
 * Adds a child's moments to its parent's. `offset` and `shrink` are its centre and radius in the
 * parent's variable. The series is turned so that the shift is real, which halves the work.
 */
export function shiftMoments(
  moments: Numbers,
  child: i32,
  parent: i32,
  size: i32,
  offset: Pair,
  shrink: number,
): void {
  const terms = numbersOf(work);
  const length = lengthOf(offset);
  const direction = directionOf(offset, length);
  loadScaled(moments, child, size, times(direction, pair(shrink, -shrink)));
  // The binomial theorem, by Pascal's triangle, two rows at a time.
  const step = both(length);
  for (let first = 0; first < size; first += 4) {
    let old = pairAt(terms, first);
    const next = pairAt(terms, first + 2);
    let once = plus(next, times(step, old));
    setPair(terms, first + 2, once);
    old = next;
    for (let m = first + 4; m < size; m += 2) {
      const term = pairAt(terms, m);
      const shifted = plus(term, times(step, old));
      setPair(terms, m, plus(shifted, times(step, once)));
      old = term;
      once = shifted;
    }
  }
  addScaled(moments, parent, size, direction);
}

/** Adds a parent's local series to its child's, likewise. */
export function shiftLocal(
  locals: Numbers,
  parent: i32,
  child: i32,
  size: i32,
  offset: Pair,
  shrink: number,
): void {
  const terms = numbersOf(work);
  const length = lengthOf(offset);
  const direction = directionOf(offset, length);
  loadScaled(locals, parent, size, direction);
  // The transpose of the shift above.
  const step = both(length);
  for (let first = size - 4; first >= 0; first -= 4) {
    let old = both(0);
    let once = both(0);
    for (let m = size - 2; m >= first + 4; m -= 2) {
      const term = pairAt(terms, m);
      const shifted = plus(term, times(step, old));
      setPair(terms, m, plus(shifted, times(step, once)));
      old = term;
      once = shifted;
    }
    const shifted = plus(pairAt(terms, first + 2), times(step, old));
    setPair(terms, first + 2, plus(shifted, times(step, once)));
    addPair(terms, first, times(step, shifted));
  }
  addScaled(locals, child, size, times(direction, pair(shrink, -shrink)));
}

/**
 * Adds a source's moments to a target's local series, all but the charge times log(gap). With the gap
 * from the source to the target, `inward` is the source's radius over it, and `outward` is minus the target's.
 */
export function translate(
  moments: Numbers,
  source: i32,
  locals: Numbers,
  target: i32,
  size: i32,
  inward: Pair,
  outward: Pair,
): void {
  const terms = numbersOf(work);
  const table = numbersOf(TRANSLATION);
  loadScaled(moments, source, size, inward);
  const square = product(outward, outward);
  const real = realFactor(square);
  const imaginary = imaginaryFactor(square);
  let evenPower = pair(1, 0);
  let oddPower = outward;
  for (let l = 0; l < size; l += 4) {
    let even = both(0);
    let odd = both(0);
    for (let m = 0, entry = (l >> 1) * MAX_TERMS; m < size - l; m += 4, entry += 2) {
      const term = pairAt(terms, m);
      const next = pairAt(terms, m + 2);
      even = plus(
        even,
        plus(times(term, bothAt(table, entry)), times(next, bothAt(table, entry + 1))),
      );
      const below = entry + MAX_TERMS;
      odd = plus(
        odd,
        plus(times(term, bothAt(table, below)), times(next, bothAt(table, below + 1))),
      );
    }
    addPair(locals, target + l, product(even, evenPower));
    addPair(locals, target + l + 2, product(odd, oddPower));
    evenPower = turned(evenPower, real, imaginary);
    oddPower = turned(oddPower, real, imaginary);
  }
}

/** Writes a local series' values at the places from index `from` to `to`. Its even and odd terms are summed apart. */
export function writeValues(
  series: Numbers,
  start: i32,
  size: i32,
  places: Numbers,
  from: i32,
  to: i32,
  values: Numbers,
): void {
  for (let j = from; j < to; j += 2) {
    const place = pairAt(places, j);
    const square = product(place, place);
    const real = realFactor(square);
    const imaginary = imaginaryFactor(square);
    let even = both(0);
    let odd = both(0);
    for (let m = start + size - 4; m >= start; m -= 4) {
      even = plus(turned(even, real, imaginary), pairAt(series, m));
      odd = plus(turned(odd, real, imaginary), pairAt(series, m + 2));
    }
    setPair(values, j, plus(even, product(odd, place)));
  }
}

/** Replaces a series by its derivative, times a factor. */
export function differentiate(series: Numbers, start: i32, size: i32, factor: number): void {
  for (let m = 2; m < size; m += 2)
    setPair(series, start + m - 2, times(pairAt(series, start + m), both((factor * m) / 2)));
  setPair(series, start + size - 2, both(0));
}
