// From afar, the potential of any charge on the interval 0 ≤ r ≤ 1 is a power series in Joukowski's
// variable: the v in the unit disk with 2ζ − 1 = (v + 1/v)/2. Portable: see numerics/portable.ts.

import type { i32 } from "../../../../numerics/portable";

/** The length of a series. With |v| up to 0.43 it reaches rounding error. */
export const TERMS: i32 = 44;
const LEAST_REMOTENESS: number = (0.43 + 1 / 0.43) / 2;

export class Joukowski {
  x: number = 0;
  y: number = 0;
  /** d log v / dζ. */
  rateX: number = 0;
  rateY: number = 0;

  /** Finds v for ζ = x + iy, where `beyond` is x − 1. Tells whether ζ is far enough from the interval for a series. */
  moveTo(x: number, y: number, beyond: number, withRate: boolean): boolean {
    const toRoot = Math.sqrt(x * x + y * y);
    const toTip = Math.sqrt(beyond * beyond + y * y);
    const major = toRoot + toTip;
    if (major < LEAST_REMOTENESS) return false;
    // In elliptic coordinates, 2ζ − 1 = major · cos + i minor · sin.
    const minor = Math.sqrt(major * major - 1);
    const cos = (x + beyond) / major;
    const sin = (2 * y) / minor;
    const size = 1 / (major + minor);
    this.x = size * cos;
    this.y = -size * sin;
    if (!withRate) return true;
    const factor = 1 / (2 * toRoot * toTip);
    this.rateX = -minor * cos * factor;
    this.rateY = major * sin * factor;
    return true;
  }

  /** How many terms of a series with coefficients up to 1 give this accuracy. It is even. */
  termsFor(accuracy: number): i32 {
    const square = this.x * this.x + this.y * this.y;
    let terms = 2;
    for (let size = square; size > accuracy && terms < TERMS; size *= square) terms += 2;
    return terms;
  }
}
