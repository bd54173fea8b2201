import type { Boundary } from "../../geometry/regions/boundary";
import {
  type Complex,
  abs,
  add,
  conj,
  distance,
  div,
  mul,
  scale,
  sub,
} from "../../numerics/complex";
import { total } from "../../numerics/vector";

/** The start's nearest point becomes a vertex, unless one lies within this many clearances of it. */
const NEAR_VERTEX = 1e-3;

/** A polygon as the Schwarz–Christoffel formula wants it: anticlockwise, about the point `at`. */
export interface Polygon {
  /** Measured from `at`. Side k runs from vertex k to the next. */
  readonly vertices: Complex[];
  /** α − 1 at each vertex, for an interior angle απ. */
  readonly exponents: number[];
  readonly lengths: number[];
  /** The piece of the caller's boundary that each side belongs to. */
  readonly pieces: number[];
  /** For each side, the first side that a symmetry about `at` isSymmetry it to. */
  readonly twins: number[];
  /**
   * A vertex nearest to `at`, added if need be, that centring steers by. Absent when symmetry alone
   * centres the map.
   */
  readonly landmark?: number;
  /** The distance from `at` to the boundary. */
  readonly clearance: number;
}

/** Neighbouring angles that differ only by the rounding of the vertices get their mean. */
function exponentsOf(shape: Boundary): number[] {
  const exponents = shape.pieces.map((_, k) => shape.interiorAngle(k) / Math.PI - 1);
  const noise = (k: number): number => {
    const before = shape.pieces[k - 1];
    const after = shape.pieces[k];
    const rounding =
      (2 * Number.EPSILON * abs(after.start)) / Math.min(before.length, after.length);
    // The caps keep the mean from changing the shape by more than rounding did.
    return Math.min(rounding, 1e-14 / Math.abs(exponents[k]), 1e-10);
  };
  for (let first = 0, last = 1; last <= exponents.length; last++) {
    if (last < exponents.length && Math.abs(exponents[last] - exponents[first]) <= noise(last))
      continue;
    exponents.fill(total(exponents.slice(first, last)) / (last - first), first, last);
    first = last;
  }
  return exponents;
}

/** Each side's twin under the half turn and a mirror, if any. Null without the half turn. */
function symmetricTwins(vertices: Complex[], tolerance: number): number[] | null {
  const n = vertices.length;
  const isSymmetry = (index: (k: number) => number, move: (z: Complex) => Complex): boolean =>
    vertices.every((z, k) => distance(move(z), vertices[index(k) % n]) <= tolerance);
  const halfTurn = (z: Complex): Complex => scale(z, -1);
  if (n % 2 === 1 || !isSymmetry((k) => k + n / 2, halfTurn)) return null;
  // A mirror that takes vertex 0 to vertex c takes vertex k to c − k, and side k to c − k − 1.
  const mirror = vertices.findIndex((image, c) => {
    if (Math.abs(abs(image) - abs(vertices[0])) > tolerance) return false;
    const turn = div(image, conj(vertices[0]));
    return isSymmetry(
      (k) => n + c - k,
      (z) => mul(turn, conj(z)),
    );
  });
  return vertices.map((_, k) =>
    Math.min(k % (n / 2), mirror < 0 ? n : (n + mirror - k - 1) % (n / 2)),
  );
}

export function polygonOf(given: Boundary, at: Complex, useSymmetry: boolean): Polygon {
  const shape = given.orientation === 1 ? given : given.reversed();
  const n = shape.pieces.length;
  const vertices = shape.pieces.map((side) => sub(side.start, at));
  const exponents = exponentsOf(shape);
  const lengths = shape.pieces.map((side) => side.length);
  const pieces = shape.pieces.map((_, k) => (shape === given ? k : n - 1 - k));
  const { piece: side, t, distance: clearance } = shape.nearest(at);
  const common = { vertices, exponents, lengths, pieces, clearance };

  const twins = useSymmetry && symmetricTwins(vertices, Number.EPSILON * shape.perimeter);
  if (twins) return { ...common, twins };

  let landmark = t < 0 ? side : (side + 1) % n;
  const before = ((1 + t) * lengths[side]) / 2;
  const after = ((1 - t) * lengths[side]) / 2;
  if (Math.min(before, after) > NEAR_VERTEX * clearance) {
    landmark = side + 1;
    vertices.splice(landmark, 0, add(vertices[side], shape.pieces[side].chord(-1, t + 1)));
    exponents.splice(landmark, 0, 0);
    lengths.splice(side, 1, before, after);
    pieces.splice(landmark, 0, pieces[side]);
  }
  return { ...common, twins: [...vertices.keys()], landmark };
}
