// The electrostatic energies of a table of unit charges. Portable: see numerics/portable.ts.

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
