// The integrals of a basis's densities p_k(u) du over the interval 0 ≤ r ≤ 1. Complex values are pairs.
// Portable: see numerics/portable.ts.

import {
  addPair,
  both,
  bothAt,
  imaginaryFactor,
  minus,
  numbersOf,
  pair,
  pairAt,
  plus,
  product,
  realFactor,
  setPair,
  times,
  turned,
} from "../../../../numerics/pair";
import type { i32 } from "../../../../numerics/portable";
import { isNudged, squareOf } from "../nudge";
import { Joukowski, TERMS } from "./joukowski";
import { NORMS, RECIPROCALS, plainPotentials, plainSlopes } from "./plain";
import { ROW_LENGTH, OUTER_TERMS, Tables } from "./tables";

export { gaussNodes, gaussWeights, prepareTables } from "./tables";

/** The most points of a rule for smooth functions. */
export const MAX_NODES: i32 = 32;

/** A value for each basis density, and room for one more. */
export const row = new Float64Array(2 * ROW_LENGTH + 2);
/** A value for each term of a series, and one for each node of a rule. */
export const terms = new Float64Array(2 * TERMS);
export const atNodes = new Float64Array(2 * MAX_NODES);

const slots: Tables[] = [];
const joukowski = new Joukowski();

/** For each even count n, at n / 2: T_m at the j-th Chebyshev point, times 2/n, at j · n + m. */
const chebyshevTables: Float64Array[] = [];
for (let count = 0; count <= MAX_NODES; count += 2) {
  const table = new Float64Array(count * count);
  for (let j = 0; j < count; j++) {
    const x = Math.cos((Math.PI * (j + 0.5)) / count);
    let before = x;
    let value: number = 1;
    for (let m = 0; m < count; m++) {
      table[j * count + m] = (2 * value) / count;
      const next = 2 * x * value - before;
      before = value;
      value = next;
    }
  }
  chebyshevTables.push(table);
}

/** Puts a basis's tables into a slot: one that has been used, or the next. */
export function load(slot: i32, order: i32, power: number): void {
  if (slot === slots.length) slots.push(new Tables());
  slots[slot].reset(order, power);
}

/** Adds the `terms` from `first` to `last`, times those rows of a table, to `row`. It fills a multiple of 4 places. */
function addRows(table: Float64Array, first: i32, last: i32, count: i32): void {
  const entries = numbersOf(table);
  const factors = numbersOf(terms);
  const sums = numbersOf(row);
  for (let k = 0; k < count; k += 4) {
    let a = both(0);
    let b = both(0);
    let c = both(0);
    let d = both(0);
    for (let m = first, entry = first * ROW_LENGTH + k; m < last; m++, entry += ROW_LENGTH) {
      const factor = pairAt(factors, 2 * m);
      a = plus(a, times(factor, bothAt(entries, entry)));
      b = plus(b, times(factor, bothAt(entries, entry + 1)));
      c = plus(c, times(factor, bothAt(entries, entry + 2)));
      d = plus(d, times(factor, bothAt(entries, entry + 3)));
    }
    addPair(sums, 2 * k, a);
    addPair(sums, 2 * k + 2, b);
    addPair(sums, 2 * k + 4, c);
    addPair(sums, 2 * k + 6, d);
  }
}

function clearRow(count: i32): void {
  const sums = numbersOf(row);
  for (let k = 0; k < 2 * ((count + 3) & ~3); k += 2) setPair(sums, k, both(0));
}

/** For each column s of a table, adds Σ 2 s_m v^m / m for m below `last`, at Joukowski's latest point, or else its derivative. */
function addSeries(table: Float64Array, isSlope: boolean, count: i32, last: i32): void {
  const factors = numbersOf(terms);
  const v = pair(joukowski.x, joukowski.y);
  const square = product(v, v);
  const real = realFactor(square);
  const imaginary = imaginaryFactor(square);
  let even = isSlope ? pair(2 * joukowski.rateX, 2 * joukowski.rateY) : pair(2, 0);
  let odd = product(even, v);
  for (let m = 0; m < last; m += 2) {
    setPair(factors, 2 * m, isSlope ? even : times(even, both(RECIPROCALS[m])));
    setPair(factors, 2 * m + 2, isSlope ? odd : times(odd, both(RECIPROCALS[m + 1])));
    even = turned(even, real, imaginary);
    odd = turned(odd, real, imaginary);
  }
  addRows(table, 1, last, count);
}

/** Adds x + iy times each density's charge on the outer half. */
function addTimesOuterCharges(tables: Tables, x: number, y: number, count: i32): void {
  const sums = numbersOf(row);
  const charges = numbersOf(tables.outer);
  for (let k = 0; k < count; k++) addPair(sums, 2 * k, times(pair(x, y), bothAt(charges, k)));
}

/** A corner's densities are smooth on the outer half, and the inner half is a copy of the whole. */
function integrate(
  tables: Tables,
  isSlope: boolean,
  x: number,
  y: number,
  beyond: number,
  count: i32,
  accuracy: number,
): void {
  if (joukowski.moveTo(x, y, beyond, isSlope)) {
    clearRow(count);
    const last = joukowski.termsFor(accuracy);
    addSeries(tables.seriesTo(last), isSlope, count, last);
    const square = x * x + y * y;
    if (isSlope) addPair(numbersOf(row), 0, pair(x / square, -y / square));
    return;
  }
  if (tables.power === 1) {
    if (isSlope) plainSlopes(x, y, beyond, count, row);
    else plainPotentials(x, y, beyond, count, row);
    return;
  }

  tables.requireHalves();
  const middle = x < 0.75 ? 2 * x - 1 : 2 * beyond + 1;
  const shrink = tables.inner[0];
  // The inner half has this share of the charge, but at half the size its slopes count double.
  const weight = isSlope ? Math.min(1, 2 * shrink) : shrink;
  integrate(tables, isSlope, 2 * x, 2 * y, middle, count, accuracy / weight);
  for (let k = 0; k < 2 * count; k += 2) setPair(numbersOf(terms), k, pairAt(numbersOf(row), k));
  clearRow(count);
  addRows(tables.inner, 0, count, count);

  const fromMiddle = middle * middle + 4 * y * y;
  if (joukowski.moveTo(middle, 2 * y, 2 * beyond, isSlope)) {
    const last = joukowski.termsFor(accuracy);
    addSeries(tables.outerSeriesTo(last), isSlope, count, last);
    if (isSlope) addTimesOuterCharges(tables, middle / fromMiddle, (-2 * y) / fromMiddle, count);
  } else {
    // The outer half lies its own length from the root, so each term gains 3 + √8, or e^(1/0.57).
    const needed = (count >> 1) + (Math.ceil(-0.57 * Math.log(accuracy)) as i32) + 2;
    const last = needed < OUTER_TERMS ? needed : OUTER_TERMS;
    if (isSlope) plainSlopes(middle, 2 * y, 2 * beyond, last, terms);
    else plainPotentials(middle, 2 * y, 2 * beyond, last, terms);
    addRows(tables.outer, 0, last, count);
  }

  if (isSlope) {
    for (let k = 0; k < 2 * count; k++) row[k] *= 2;
    return;
  }
  // The outer half's potentials were measured from the middle, and not from the root.
  const shift = Math.log(fromMiddle / (4 * (x * x + y * y))) / 2;
  addTimesOuterCharges(tables, shift, Math.atan2(y, middle * x + 2 * y * y), count);
}

/** Writes the first `count` of the E_k(ζ) to `row`, to an absolute `accuracy`, however near ζ is. */
export function potentials(
  slot: i32,
  x: number,
  y: number,
  beyond: number,
  count: i32,
  accuracy: number,
): void {
  const tables = slots[slot];
  if (tables.power === 1 || !isNudged(x, y)) {
    integrate(tables, false, x, y, beyond, count, accuracy);
    return;
  }
  // The limit as ζ → 0 is ∫ p_k log r du, less log(−ζ) for k = 0.
  row[0] = -1 / tables.power - Math.log(squareOf(x, y)) / 2;
  row[1] = -Math.atan2(-y, -x);
  for (let k = 1; k < count; k++) {
    row[2 * k] = (NORMS[k] * (2 * (k % 2) - 1)) / (tables.power * (k * (k + 1)));
    row[2 * k + 1] = 0;
  }
}

/** Writes ∫ p_k(u) du / (ζ − r) likewise. */
export function slopes(
  slot: i32,
  x: number,
  y: number,
  beyond: number,
  count: i32,
  accuracy: number,
): void {
  integrate(slots[slot], true, x, y, beyond, count, accuracy);
}

/** From the first `count` coefficients of a density in `row`, writes the first `last` of its s_m to `terms`. */
export function expand(slot: i32, count: i32, last: i32): void {
  const entries = numbersOf(slots[slot].seriesTo(last));
  const coefficients = numbersOf(row);
  for (let m = 0; m < last; m++) {
    let sum = both(0);
    for (let k = 0; k < count; k++)
      sum = plus(sum, times(pairAt(coefficients, 2 * k), bothAt(entries, m * ROW_LENGTH + k)));
    setPair(numbersOf(terms), 2 * m, sum);
  }
}

/** From the same, writes to `atNodes` the charges at so many Chebyshev points that have the density's moments. */
export function lump(slot: i32, count: i32, nodes: i32): void {
  expand(slot, count, nodes);
  const moments = numbersOf(terms);
  const charge = pairAt(numbersOf(row), 0);
  setPair(moments, 0, times(charge, both(0.5)));
  for (let m = 1; m < nodes; m++)
    setPair(
      moments,
      2 * m,
      minus(times(charge, both(m % 2 === 0 ? 1 : -1)), pairAt(moments, 2 * m)),
    );
  const table = numbersOf(chebyshevTables[nodes >> 1]);
  for (let j = 0; j < nodes; j++) {
    let sum = both(0);
    for (let m = 0; m < nodes; m++)
      sum = plus(sum, times(pairAt(moments, 2 * m), bothAt(table, j * nodes + m)));
    setPair(numbersOf(atNodes), 2 * j, sum);
  }
}

/** The transpose of that: from a smooth g in `atNodes`, adds ∫ p_k g du to `row`. */
export function addSmooth(slot: i32, count: i32, nodes: i32): void {
  const values = numbersOf(atNodes);
  const table = numbersOf(chebyshevTables[nodes >> 1]);
  let atRoot = both(0);
  for (let m = 0; m < nodes; m++) {
    let sum = both(0);
    for (let j = 0; j < nodes; j++)
      sum = plus(sum, times(pairAt(values, 2 * j), bothAt(table, j * nodes + m)));
    atRoot = plus(atRoot, times(sum, both(m === 0 ? 0.5 : m % 2 === 0 ? 1 : -1)));
    setPair(numbersOf(terms), 2 * m, minus(both(0), sum));
  }
  addRows(slots[slot].seriesTo(nodes), 1, nodes, count);
  addPair(numbersOf(row), 0, atRoot);
}
