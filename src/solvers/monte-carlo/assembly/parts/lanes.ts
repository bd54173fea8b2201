// Arithmetic on two doubles at once, under names short enough for a formula to be read.

import { larger as most, minus as sub, plus as add, times as mul } from "../../../../numerics/pair";

export { add, most, mul, sub };

const PASSING = memory.data(8, 8);

/**
 * A number in both SIMD lanes. Call it outside a loop: it goes through memory, because V8 would
 * otherwise build the constant anew in every iteration.
 */
export function both(value: f64): v128 {
  store<f64>(PASSING, value);
  return v128.load64_splat(PASSING);
}

/** The field at this offset in each of two records. */
export function field(p: usize, q: usize, offset: usize): v128 {
  return v128.load64_lane(q + offset, v128.load64_zero(p + offset), 1);
}

export function least(a: v128, b: v128): v128 {
  return f64x2.pmin(a, b);
}

/** In each lane, `yes` where the comparison held and `no` where it did not. */
export function choose(comparison: v128, yes: v128, no: v128): v128 {
  return v128.bitselect(yes, no, comparison);
}

export function dot(ax: v128, ay: v128, bx: v128, by: v128): v128 {
  return add(mul(ax, bx), mul(ay, by));
}

export function cross(ax: v128, ay: v128, bx: v128, by: v128): v128 {
  return sub(mul(ax, by), mul(ay, bx));
}

/** Adds to a list the slots of a pair whose bits are set in `which`, and returns the list's end. */
export function listed(end: usize, slot: usize, which: i32): usize {
  store<usize>(end, slot);
  const next = end + 4 * (which & 1);
  store<usize>(next, slot + 8);
  return next + 2 * (which & 2);
}
