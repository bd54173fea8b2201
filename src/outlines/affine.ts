// The transforms of SVG and DXF. A circular arc stays one under a similarity.

import { type Complex, abs, complex, polar } from "../numerics/complex";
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

export const determinant = (map: Affine): number => map[0] * map[3] - map[1] * map[2];

const linear = ([a, b, c, d]: Affine, { x, y }: Complex): Complex =>
  complex(a * x + c * y, b * x + d * y);

export const apply = (map: Affine, { x, y }: Complex): Complex =>
  complex(map[0] * x + map[2] * y + map[4], map[1] * x + map[3] * y + map[5]);

const isIdentity = (map: Affine): boolean => map.every((entry, k) => entry === IDENTITY[k]);

const product = (p: Affine, q: Affine): Affine =>
  q === IDENTITY
    ? p
    : [
        p[0] * q[0] + p[2] * q[1],
        p[1] * q[0] + p[3] * q[1],
        p[0] * q[2] + p[2] * q[3],
        p[1] * q[2] + p[3] * q[3],
        p[0] * q[4] + p[2] * q[5] + p[4],
        p[1] * q[4] + p[3] * q[5] + p[5],
      ];

/** The last of them acts first. */
export const composed = (...maps: Affine[]): Affine => maps.reduce(product);

const mapped =
  (offset: (s: number) => Complex, map: Affine) =>
  (s: number): Complex =>
    linear(map, offset(s));

/** New edges, even if nothing moves: each copy of a path is known by its own. */
export function transformed(edges: readonly Edge[], map: Affine): Edge[] {
  const sense = Math.sign(determinant(map));
  const skew = complex(map[0] - sense * map[3], map[1] + sense * map[2]);
  const similar = abs(skew) <= 1e-14 * abs(complex(map[0], map[1]));
  const images = new Array<Edge>(edges.length);
  for (let k = 0; k < edges.length; k++) {
    const edge = edges[k];
    requireUsable(edge);
    // Edges that share a point share its image too, which saves a third of a large file's memory.
    const start =
      k > 0 && edge.start === edges[k - 1].end ? images[k - 1].end : apply(map, edge.start);
    const end = k > 0 && edge.end === edges[0].start ? images[0].start : apply(map, edge.end);
    const { bulge, origin } = edge;
    images[k] =
      !edge.offset && (similar || !bulge)
        ? { start, end, bulge: bulge && sense * bulge, origin }
        : { start, end, offset: mapped(offsetOf(edge), map), origin };
  }
  return images;
}

/** As `transformed`, for edges of which no other copy is made. */
export function moved(edges: readonly Edge[], map: Affine): readonly Edge[] {
  if (!isIdentity(map)) return transformed(edges, map);
  edges.forEach(requireUsable);
  return edges;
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
