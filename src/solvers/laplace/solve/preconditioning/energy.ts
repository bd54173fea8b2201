// The electrostatic energies of a table of unit charges. Portable: see numerics/portable.ts.

import {
  both,
  bothAt,
  logarithms,
  minus,
  numbersOf,
  pairAt,
  plus,
  setPair,
  squareRoots,
  times,
} from "../../../../numerics/pair";
import type { i32 } from "../../../../numerics/portable";

/** For each charge: its centre as a fine point, its spread, and an addition to its energy with itself. */
export const WIDTH: i32 = 6;

export function separationIn(table: Float64Array, a: i32, b: i32): number {
  const i = WIDTH * a;
  const j = WIDTH * b;
  const x = table[i] - table[j] + (table[i + 2] - table[j + 2]);
  const y = table[i + 1] - table[j + 1] + (table[i + 3] - table[j + 3]);
  return Math.sqrt(x * x + y * y);
}

/**
 * The mutual energy −log(distance), with the spreads added to the distance. That keeps it positive
 * definite, and linear in a small gap, as the energy of two close layers is.
 */
export function energyIn(table: Float64Array, a: i32, b: i32): number {
  const spread = table[WIDTH * a + 4] + table[WIDTH * b + 4];
  return (a === b ? table[WIDTH * a + 5] : 0) - Math.log(separationIn(table, a, b) + spread);
}

/** A few charges of the table, side by side, so that their energies can be found two at a time. */
export class ChargeList {
  count: i32 = 0;
  private readonly slots: Int32Array;
  private readonly xs: Float64Array;
  private readonly ys: Float64Array;
  private readonly fineXs: Float64Array;
  private readonly fineYs: Float64Array;
  private readonly spreads: Float64Array;

  /** `room` must be even. */
  constructor(room: i32) {
    this.slots = new Int32Array(room);
    this.xs = new Float64Array(room);
    this.ys = new Float64Array(room);
    this.fineXs = new Float64Array(room);
    this.fineYs = new Float64Array(room);
    this.spreads = new Float64Array(room);
  }

  add(table: Float64Array, slot: i32): void {
    const k = this.count++;
    this.slots[k] = slot;
    this.xs[k] = table[WIDTH * slot];
    this.ys[k] = table[WIDTH * slot + 1];
    this.fineXs[k] = table[WIDTH * slot + 2];
    this.fineYs[k] = table[WIDTH * slot + 3];
    this.spreads[k] = table[WIDTH * slot + 4];
  }

  /** Writes `energyIn` for the i-th charge and each up to it. */
  writeEnergies(table: Float64Array, i: i32, energies: Float64Array): void {
    const xs = numbersOf(this.xs);
    const ys = numbersOf(this.ys);
    const fineXs = numbersOf(this.fineXs);
    const fineYs = numbersOf(this.fineYs);
    const spreads = numbersOf(this.spreads);
    for (let j = 0; j <= i; j += 2) {
      const x = plus(
        minus(bothAt(xs, i), pairAt(xs, j)),
        minus(bothAt(fineXs, i), pairAt(fineXs, j)),
      );
      const y = plus(
        minus(bothAt(ys, i), pairAt(ys, j)),
        minus(bothAt(fineYs, i), pairAt(fineYs, j)),
      );
      const distances = squareRoots(plus(times(x, x), times(y, y)));
      const reaches = plus(distances, plus(bothAt(spreads, i), pairAt(spreads, j)));
      setPair(numbersOf(energies), j, minus(both(0), logarithms(reaches)));
    }
    const slot = this.slots[i];
    const extra = table[WIDTH * slot + 5];
    if (extra === 0) return;
    for (let j = 0; j <= i; j++) if (this.slots[j] === slot) energies[j] += extra;
  }
}
