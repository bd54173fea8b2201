import { arc } from "../../geometry/curves/arc";
import { type Complex, add, cross, distance, dot, polar, scale, sub } from "../../numerics/complex";
import type { Edge } from "./edges";
import type { Circle } from "./enclosing";
import { nearestPieceFinder } from "./nearest-piece";

/** Beyond this many radii of the enclosing circle, a walker comes back to it in one jump. Empirical. */
const FAR_OUT = 1.25;

/** The region, as a walker needs it. */
export interface WalkDomain {
  readonly edges: readonly Edge[];
  /** A circle that holds the boundary. */
  readonly enclosing: Circle;
  /** How far short of the boundary a circle stays. */
  readonly margin: number;
}

/** Where a walk ended, and the piece that it counts for. */
export interface Ending {
  readonly point: Complex;
  readonly piece: number;
}

/** Is called for each jump, with where it lands, and the circle that it lands on. */
export type Visit = (to: Complex, centre: Complex, radius: number) => void;

/**
 * Where Brownian motion from z first meets a circle, given a uniform angle: a Möbius map carries
 * the uniform law to Poisson's kernel. The law from z outside is that from its mirror image inside.
 */
function returnTo({ centre, radius }: Circle, z: Complex, angle: number): Complex {
  const outward = scale(sub(z, centre), 1 / radius);
  const image = scale(outward, 1 / dot(outward, outward));
  const aim = add(image, polar(1, angle));
  const landing = add(image, scale(aim, (1 - dot(image, image)) / dot(aim, aim)));
  return add(centre, scale(landing, radius));
}

/**
 * The walk on circles (Muller, 1956): jump to a random point of the largest circle that fits,
 * until the boundary is within `stop`, and count for the nearest piece there.
 */
export function walker({
  edges,
  enclosing,
  margin,
}: WalkDomain): (start: Complex, stop: number, random: () => number, visit: Visit) => Ending {
  const curves = edges.map(({ start, end, bulge }) => arc(start, end, bulge));
  const nearest = nearestPieceFinder(curves, enclosing.centre, FAR_OUT * enclosing.radius);

  function pieceFacing(z: Complex, edge: number): number {
    const { left, right } = edges[edge];
    const curve = curves[edge];
    if (left === right) return left;
    const { t } = curve.nearest(z);
    return cross(curve.derivative(t), sub(z, curve.point(t))) > 0 ? left : right;
  }

  return (start, stop, random, visit) => {
    for (let z = start; ;) {
      if (distance(z, enclosing.centre) > FAR_OUT * enclosing.radius) {
        z = returnTo(enclosing, z, 2 * Math.PI * random());
        visit(z, enclosing.centre, enclosing.radius);
      }
      const { piece: edge, distance: gap } = nearest(z);
      if (gap <= stop) return { point: z, piece: pieceFacing(z, edge) };
      const centre = z;
      z = add(centre, polar(gap - margin, 2 * Math.PI * random()));
      visit(z, centre, gap - margin);
    }
  };
}
