// The product of a block matrix and a vector. Portable: see ../portable.ts.

import { both, bothAt, firstOf, numbersOf, pairAt, plus, roomFor, secondOf, times } from "../pair";
import type { i32 } from "../portable";

/** A block's rows are held in strips of this many, column by column. */
export const STRIP: i32 = 4;

/** Block b has the columns from columnStarts[b] to columnStarts[b + 1], and likewise its part of `rows`. */
export let columnStarts = new Int32Array(0);
export let rowStarts = new Int32Array(0);
/** The index in the output of each row of each block. */
export let rows = new Int32Array(0);
export let entries = new Float64Array(0);
export let input = new Float64Array(0);
export let output = new Float64Array(0);

export function reserve(blocks: i32, blockRows: i32, size: i32, width: i32, height: i32): void {
  entries = roomFor(size).fill(0);
  columnStarts = new Int32Array(blocks + 1);
  rowStarts = new Int32Array(blocks + 1);
  rows = new Int32Array(blockRows);
  input = new Float64Array(width);
  output = new Float64Array(height);
}

export function multiply(): void {
  const matrix = numbersOf(entries);
  const vector = numbersOf(input);
  const sums = output.fill(0);
  const indices = rows;
  let entry = 0;
  for (let block = 0; block < columnStarts.length - 1; block++) {
    const from = columnStarts[block];
    const to = columnStarts[block + 1];
    const end = rowStarts[block + 1];
    for (let row = rowStarts[block]; row < end; row += STRIP) {
      let upper = both(0);
      let lower = both(0);
      for (let column = from; column < to; column++, entry += STRIP) {
        const factor = bothAt(vector, column);
        upper = plus(upper, times(pairAt(matrix, entry), factor));
        lower = plus(lower, times(pairAt(matrix, entry + 2), factor));
      }
      sums[indices[row]] += firstOf(upper);
      sums[indices[row + 1]] += secondOf(upper);
      sums[indices[row + 2]] += firstOf(lower);
      sums[indices[row + 3]] += secondOf(lower);
    }
  }
}
