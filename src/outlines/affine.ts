// The transforms of SVG and DXF. A circular arc stays one under a similarity.

import { type Complex, add, complex, polar } from "../numerics/complex";
import { type Edge, offsetOf, requireUsable } from "./sketch";

/** (x, y) goes to (ax + cy + e, bx + dy + f), as in SVG. */
export type Affine = readonly [a: number, b: number, c: number, d: number, e: number, f: number];

export const IDENTITY: Affine = [1, 0, 0, 1, 0, 0];
export const translation = (x: number, y: number): Affine => [1, 0, 0, 1, x, y];
export const scaling = (x: number, y: number): Affine => [x, 0, 0, y, 0, 0];

/** The unit vector at an angle in degrees, exact along the axes so that square corners meet. */
export function direction(degrees: number): Complex {
  const { x, y } = polar(1, ((degrees % 360) * Math.PI) / 180);
  return degrees % 90 === 0 ? complex(Math.round(x) + 0, Math.round(y) + 0) : complex(x, y);
}

export function rotation(degrees: number): Affine {
  const { x, y } = direction(degrees);
  return [x, y, -y, x, 0, 0];
}

export const determinant = ([a, b, c, d]: Affine): number => a * d - b * c;

const linear = ([a, b, c, d]: Affine, { x, y }: Complex): Complex =>
  complex(a * x + c * y, b * x + d * y);

export const apply = (map: Affine, z: Complex): Complex =>
  add(linear(map, z), complex(map[4], map[5]));

/** The last of them acts first. */
export const composed = (...maps: Affine[]): Affine =>
  maps.reduce((outer, [a, b, c, d, e, f]) => {
    const [u, v] = [linear(outer, complex(a, b)), linear(outer, complex(c, d))];
    const { x, y } = apply(outer, complex(e, f));
    return [u.x, u.y, v.x, v.y, x, y];
  }, IDENTITY);

export function transformed(edges: readonly Edge[], map: Affine): Edge[] {
  const [a, b, c, d] = map;
  const sense = Math.sign(determinant(map));
  const similar = Math.hypot(a - sense * d, b + sense * c) <= 1e-14 * Math.hypot(a, b);
  return edges.map((edge) => {
    requireUsable(edge);
    const { bulge, origin } = edge;
    const [start, end] = [apply(map, edge.start), apply(map, edge.end)];
    if (!edge.offset && (similar || !bulge)) {
      return { start, end, bulge: bulge && sense * bulge, origin };
    }
    const offset = offsetOf(edge);
    return { start, end, offset: (s) => linear(map, offset(s)), origin };
  });
}

/** An anticlockwise arc of the unit circle, in degrees: one edge, or two if it all but closes. */
export function unitArc(from: number, sweep: number, origin: string): Edge[] {
  const cuts = sweep > 359 ? [from, from + sweep / 2, from + sweep] : [from, from + sweep];
  return cuts.slice(1).map((to, k) => ({
    start: direction(cuts[k]),
    end: direction(to),
    bulge: to - cuts[k] === 180 ? 1 : Math.tan(((to - cuts[k]) * Math.PI) / 720),
    origin,
  }));
}
