// The preconditioner's numbers. A stencil is a combination of a few nearby charges, whose total is 0
// and whose electrostatic energy is 1. Portable: see numerics/portable.ts.

import {
  addPair,
  both,
  firstOf,
  numbersOf,
  pairAt,
  plus,
  roomFor,
  secondOf,
  times,
} from "../../../../numerics/pair";
import type { i32 } from "../../../../numerics/portable";
import { ChargeList, WIDTH } from "./energy";

/** By slots: the nodes' first, and then those of averages, with children before parents. */
export let charges = new Float64Array(0);
export let lengths = new Float64Array(0);
/** For each average, the slots of its two halves. */
export let halves = new Int32Array(0);
/** For each group of stencils: its charges' count, its stencils' count, its anchor's slot, how often that is opened, and its charges' slots. */
export let layout = new Int32Array(0);
/** For each layer its order; and for each order, the Legendre polynomials at its nodes. */
export let orders = new Int32Array(0);
export let legendre = new Float64Array(0);
/** By slots, a residual. `apply` leaves its answer in the nodes' part. */
export let values = new Float64Array(0);

/** Stencil after stencil, the weight of each (charge − anchor). Each is one longer than the last in its group, and is padded to an even length. */
let weights = new Float64Array(0);
let amounts = new Float64Array(0);
let nodes: i32 = 0;

/** A smaller pivot than this, beside the anchor's own energy, may be all rounding. */
const LEAST_PIVOT = 1e-9;
/** One smeared charge is a poor likeness of an average, from close by. Its two halves save a third of the iterations. */
export const OPENS: i32 = 1;
/** The numbers in `layout` before a group's slots. */
const HEADING: i32 = 4;
const MOST_CHARGES: i32 = 64;
const factor = new Float64Array(MOST_CHARGES * MOST_CHARGES);
const first = new Float64Array(MOST_CHARGES);
const second = new Float64Array(MOST_CHARGES);
const mutual = new Float64Array(MOST_CHARGES * MOST_CHARGES);

/** What a group's charges are opened into: for each part, its charge's place in the group and its share of that. */
const parts = new ChargeList(2 * MOST_CHARGES);
const owners = new Int32Array(2 * MOST_CHARGES);
const shares = new Float64Array(2 * MOST_CHARGES);
const energies = new Float64Array(2 * MOST_CHARGES);

export function reserve(
  nodeCount: i32,
  slots: i32,
  layers: i32,
  layoutLength: i32,
  weightCount: i32,
  legendreLength: i32,
): void {
  nodes = nodeCount;
  charges = roomFor(WIDTH * slots);
  weights = roomFor(weightCount).fill(0);
  lengths = new Float64Array(slots);
  halves = new Int32Array(2 * (slots - nodes));
  layout = new Int32Array(layoutLength);
  orders = new Int32Array(layers);
  legendre = new Float64Array(legendreLength);
  values = new Float64Array(slots);
  amounts = new Float64Array(slots);
}

/** The room that a stencil of so many charges takes. */
export function paddedLength(length: i32): i32 {
  return length + (length & 1);
}

/** Where the table of this order starts: after the squares of all lower orders. */
export function tableStart(order: i32): i32 {
  return ((order - 1) * order * (2 * order - 1)) / 6;
}

/** Adds a slot's parts to the list: itself, or else its halves, each opened once less. */
function addParts(slot: i32, opens: i32, owner: i32, share: number): void {
  if (opens === 0 || slot < nodes) {
    owners[parts.count] = owner;
    shares[parts.count] = share;
    parts.add(charges, slot);
    return;
  }
  for (let half = 0; half < 2; half++) {
    const part = halves[2 * (slot - nodes) + half];
    addParts(part, opens - 1, owner, (share * lengths[part]) / lengths[slot]);
  }
}

/** Sets the lower triangle of `mutual` for the anchor and then n charges. */
function findMutualEnergies(at: i32, n: i32, anchor: i32, opens: i32): void {
  parts.count = 0;
  addParts(anchor, opens, 0, 1);
  for (let i = 0; i < n; i++) addParts(layout[at + i], OPENS, i + 1, 1);
  const sums = mutual.fill(0, 0, (n + 1) * (n + 1));
  for (let i = 0; i < parts.count; i++) {
    parts.writeEnergies(charges, i, energies);
    const row = owners[i] * (n + 1);
    const share = shares[i];
    // This triangle has each two parts of one charge only once, so the diagonal is doubled at the end.
    // A part's energy with itself must not be doubled, and so is halved here.
    energies[i] /= 2;
    for (let j = 0; j <= i; j++) sums[row + owners[j]] += share * shares[j] * energies[j];
  }
  for (let i = 0; i <= n; i++) sums[i * (n + 2)] *= 2;
}

/** The Cholesky factor of the energies of n charges less the anchor, with its diagonal inverted. */
function factorise(at: i32, n: i32, anchor: i32, opens: i32): void {
  findMutualEnergies(at, n, anchor, opens);
  const leastPivot = LEAST_PIVOT * (1 + charges[WIDTH * anchor + 5]);
  const lower = factor;
  const sums = mutual;
  for (let i = 0; i < n; i++) {
    const row = (i + 1) * (n + 1);
    for (let j = 0; j <= i; j++) {
      let sum = sums[row + j + 1] - sums[row] - sums[(j + 1) * (n + 1)] + sums[0];
      for (let k = 0; k < j; k++) sum -= lower[i * n + k] * lower[j * n + k];
      lower[i * n + j] = j < i ? sum * lower[j * n + j] : 1 / Math.sqrt(Math.max(sum, leastPivot));
    }
  }
}

/** The stencils are the last rows of the inverse of each group's Cholesky factor. */
export function findWeights(): void {
  const lower = factor;
  const all = weights;
  for (let at = 0, entry = 0; at < layout.length; at += HEADING + layout[at]) {
    const n = layout[at];
    factorise(at + HEADING, n, layout[at + 2], layout[at + 3]);
    for (let i = n - layout[at + 1]; i < n; i++) {
      for (let j = i; j >= 0; j--) {
        let sum: number = j === i ? 1 : 0;
        for (let k = j + 1; k <= i; k++) sum -= lower[k * n + j] * all[entry + k];
        all[entry + j] = sum * lower[j * n + j];
      }
      entry += paddedLength(i + 1);
    }
  }
}

/** Sets `amounts` to the sum over all the stencils z of z (z · values). */
function sumStencils(): void {
  const table = numbersOf(weights);
  const differences = numbersOf(first);
  const sums = numbersOf(second);
  amounts.fill(0);
  for (let at = 0, entry = 0; at < layout.length; at += HEADING + layout[at]) {
    const n = layout[at];
    const anchor = layout[at + 2];
    for (let j = 0; j < n; j++) {
      first[j] = values[layout[at + HEADING + j]] - values[anchor];
      second[j] = 0;
    }
    first[n] = 0;
    for (let length = n - layout[at + 1] + 1; length <= n; length++) {
      let partial = both(0);
      for (let j = 0; j < length; j += 2)
        partial = plus(partial, times(pairAt(table, entry + j), pairAt(differences, j)));
      const amount = both(firstOf(partial) + secondOf(partial));
      for (let j = 0; j < length; j += 2) addPair(sums, j, times(pairAt(table, entry + j), amount));
      entry += paddedLength(length);
    }
    let total: number = 0;
    for (let j = 0; j < n; j++) {
      amounts[layout[at + HEADING + j]] += second[j];
      total += second[j];
    }
    amounts[anchor] -= total;
  }
}

export function apply(): void {
  for (let slot = nodes; slot < values.length; slot++) {
    const a = halves[2 * (slot - nodes)];
    const b = halves[2 * (slot - nodes) + 1];
    values[slot] = (lengths[a] * values[a] + lengths[b] * values[b]) / lengths[slot];
  }
  sumStencils();
  for (let k = halves.length - 1; k >= 0; k--) {
    const slot = nodes + (k >> 1);
    amounts[halves[k]] += (amounts[slot] * lengths[halves[k]]) / lengths[slot];
  }
  // From charges at the nodes to coefficients. A positive charge lowers the potential beside it.
  const table = legendre;
  const atNodes = amounts;
  for (let layer = 0, start = 0; layer < orders.length; start += orders[layer++]) {
    const order = orders[layer];
    for (let k = 0, entry = tableStart(order); k < order; k++) {
      let sum: number = 0;
      for (let j = start; j < start + order; j++) sum -= table[entry++] * atNodes[j];
      values[start + k] = sum;
    }
  }
}
