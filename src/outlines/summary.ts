// The few figures by which a user can tell that the right region was taken.

import { type Curve, areaOf } from "../geometry/regions/boundary";
import { type Shape, regionOf } from "../geometry/regions/region";
import { type Complex, cross } from "../numerics/complex";
import { gaussLegendre } from "../numerics/gauss-legendre";

export interface Summary {
  /** Infinite for an outside in the plane. On the sphere, in square kilometres. */
  readonly area: number;
  /** The parts of the boundary, other than the outer one, that enclose something. */
  readonly holes: number;
  /** Those that enclose nothing. */
  readonly slits: number;
  readonly pieces: number;
}

/** The kilometres in a unit of a stereographic projection's plane, at a point of that plane. */
interface Projected {
  scale(z: Complex): number;
}

/** Enough for nine digits along an edge that spans a hemisphere. */
const GAUSS_NODES = 24;

/** For an outside, minus the area that it surrounds. */
export const signedAreaOf = (shape: Shape): number =>
  regionOf(shape).circuits.reduce((sum, walls) => sum + areaOf(walls.map(({ curve }) => curve)), 0);

/** A disk |z| < r of the projection covers πr² scale(r) of the sphere, and a thin sector its share. */
function sweptOnSphere(curve: Curve, { scale }: Projected): number {
  const { nodes, weights } = gaussLegendre(GAUSS_NODES);
  return nodes.reduce((sum, t, k) => {
    const z = curve.point(t);
    return sum + (weights[k] * scale(z) * cross(z, curve.derivative(t))) / 2;
  }, 0);
}

function areaOnSphere(shape: Shape, projected: Projected): number {
  const { walls, outside } = regionOf(shape);
  // Far beyond any shape, a disk covers the whole globe.
  const far = 1e100;
  const globe = Math.PI * far * far * projected.scale({ x: far, y: 0 });
  return walls.reduce(
    (sum, { curve }) => sum + sweptOnSphere(curve, projected),
    outside ? globe : 0,
  );
}

export function summaryOf(shape: Shape, projected?: Projected): Summary {
  const { circuits, outside, pieces } = regionOf(shape);
  const inner = circuits.slice(outside ? 0 : 1);
  const slits = inner.filter((walls) => walls.every(({ twin }) => twin)).length;
  return {
    area: projected ? areaOnSphere(shape, projected) : outside ? Infinity : signedAreaOf(shape),
    holes: inner.length - slits,
    slits,
    pieces: pieces.length,
  };
}

export const counted = (count: number, noun: string): string =>
  `${count || "no"} ${noun}${count === 1 ? "" : "s"}`;

/** Such as "area 1220, 1 hole, 8 pieces". */
export function describeShape(shape: Shape, projected?: Projected): string {
  const { area, holes, slits, pieces } = summaryOf(shape, projected);
  const size = (value: number): number => Number(value.toPrecision(6));
  return [
    area === Infinity
      ? `the outside of an area ${size(Math.abs(signedAreaOf(shape)))}`
      : `area ${size(area)}${projected ? " km²" : ""}`,
    counted(holes, "hole"),
    ...(slits > 0 ? [counted(slits, "free slit")] : []),
    counted(pieces, "piece"),
  ].join(", ");
}
