import { type Complex, abs, add, complex, mul } from "../numerics/complex";
import { type Boundary, requireInside } from "./boundary";

/** A point well inside the region: the centre of a built-in shape, else far from the boundary. */
export function interiorPoint(shape: Boundary): Complex {
  if (shape.provenance.centre) return shape.provenance.centre;
  const longest = shape.pieces.reduce((a, b) => (b.length > a.length ? b : a));
  const tangent = longest.derivative(0);
  for (let depth = longest.length / 2; ; depth /= 2) {
    const inward = mul(tangent, complex(0, (shape.orientation * depth) / abs(tangent)));
    const z = add(longest.point(0), inward);
    if (shape.nearest(z).distance >= 0.9 * depth && shape.locate(z) === "inside") return z;
  }
}

/** The point a solver starts from: the caller's, checked, or else the default. */
export function startingPoint(shape: Boundary, at: Complex | undefined): Complex {
  return at === undefined ? interiorPoint(shape) : requireInside(shape, at);
}
