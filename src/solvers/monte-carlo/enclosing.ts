import type { Curve } from "../../geometry/curves";
import type { Region } from "../../geometry/regions/region";
import { cellsOf } from "../../geometry/searching/strip-tree";
import { type Complex, add, complex, distance, mul, sub } from "../../numerics/complex";

export interface Circle {
  readonly centre: Complex;
  readonly radius: number;
}

/** The circle is enlarged by this factor, so that it touches no wall. */
const ROOM = 1.01;

/** Circles whose convex hull holds the curve. */
function hullOf(curve: Curve): Circle[] {
  if (curve.kind === "parametric") {
    return cellsOf([curve]).map((box) => ({ ...box, radius: box.halfLength + box.halfWidth }));
  }
  const corners = [curve.start, curve.end];
  if (curve.kind === "arc") {
    if (Math.abs(curve.bulge) > 1) return [curve];
    const sagitta = mul(sub(curve.end, curve.start), complex(0, -curve.bulge / 2));
    corners.push(add(curve.start, sagitta), add(curve.end, sagitta));
  }
  return corners.map((centre) => ({ centre, radius: 0 }));
}

/**
 * A circle with all of the boundary inside it. Its last bit changes a seed's counts, so for
 * segments and arcs it takes no sine, which each JavaScript engine rounds in its own way.
 */
export function enclosingCircle({ walls }: Region): Circle {
  const hull = walls.flatMap(({ curve }) => hullOf(curve));
  /** The largest value of a distance-like function on any of the hull's circles. */
  const most = (size: (circle: Circle) => number): number =>
    hull.reduce((largest, circle) => Math.max(largest, size(circle) + circle.radius), -Infinity);
  const middle = (axis: "x" | "y"): number =>
    (most(({ centre }) => centre[axis]) - most(({ centre }) => -centre[axis])) / 2;
  const centre = complex(middle("x"), middle("y"));
  return { centre, radius: ROOM * most((circle) => distance(circle.centre, centre)) };
}
