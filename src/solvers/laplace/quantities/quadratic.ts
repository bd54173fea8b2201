// A quadratic f whose Laplacian is 2. Adding it to the exit time makes that harmonic, and Green's
// identity with it turns an integral over the region into one round the boundary.

import type { Region } from "../../../geometry/regions/region";
import { type Complex, ZERO, add, complex, dot, scale, sub } from "../../../numerics/complex";
import { unitRule } from "../../../numerics/legendre";

/** f(z) = xx x² + 2 xy x y + yy y², where x + iy = z − centre and xx + yy = 1. */
export class Quadratic {
  constructor(
    readonly centre: Complex,
    private readonly xx: number,
    private readonly xy: number,
    private readonly yy: number,
  ) {}

  /** These two take the offset from the centre. */
  value(offset: Complex): number {
    return dot(offset, this.gradient(offset)) / 2;
  }

  gradient({ x, y }: Complex): Complex {
    return complex(2 * (this.xx * x + this.xy * y), 2 * (this.xy * x + this.yy * y));
  }
}

/**
 * The one whose level lines have the boundary's own proportions, so that it stays small on a long,
 * thin shape. By default its centre is that of the boundary.
 */
export function quadraticFor({ walls, perimeter, size }: Region, centre?: Complex): Quadratic {
  const { nodes, weights } = unitRule(4);
  const origin = walls[0].curve.start;
  const eachSample = (visit: (offset: Complex, weight: number) => void): void => {
    for (const { curve } of walls) {
      nodes.forEach((r, j) => {
        const offset = scale(sub(curve.point(2 * r - 1), origin), 1 / size);
        visit(offset, (weights[j] * curve.length) / perimeter);
      });
    }
  };
  let mean = ZERO;
  eachSample((offset, weight) => (mean = add(mean, scale(offset, weight))));
  const spread = { xx: 0, xy: 0, yy: 0 };
  eachSample((offset, weight) => {
    const { x, y } = sub(offset, mean);
    spread.xx += weight * x * x;
    spread.xy += weight * x * y;
    spread.yy += weight * y * y;
  });
  const trace = spread.xx + spread.yy;
  const yy = spread.xx / trace;
  return new Quadratic(centre ?? add(origin, scale(mean, size)), 1 - yy, -spread.xy / trace, yy);
}
