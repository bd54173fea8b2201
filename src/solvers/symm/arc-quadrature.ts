import { type Complex, distance } from "../../numerics/complex";
import { gaussLegendre } from "../../numerics/gauss-legendre";
import type { ChebyshevArc } from "./chebyshev-arc";

const ORDER = 16;
/** Sixteen points integrate cos nθ to rounding error on π/P, for n up to this multiple of P. */
const DEGREES_PER_PANEL = 5;
/** However small ν is, this many panels follow the curve itself. */
const LEAST_PANELS = 8;
/**
 * With z this many lengths from a panel's middle, ORDER points integrate log(z − ζ) to rounding
 * error.
 */
const WELL_SEPARATED = 1.5;

/** A Gauss rule on from ≥ θ ≥ to. Its nodes follow the boundary's direction. */
export interface Panel {
  readonly from: number;
  readonly to: number;
  readonly angles: Float64Array;
  readonly weights: Float64Array;
  readonly points: Complex[];
  readonly middle: Complex;
  readonly length: number;
  /** Kept for as long as each target needs them, since the next is often near the last. */
  halves?: readonly Panel[];
}

function panel(arc: ChebyshevArc, from: number, to: number): Panel {
  const rule = gaussLegendre(ORDER);
  const angles = rule.nodes.map((s) => (from + to + s * (to - from)) / 2);
  const weights = rule.weights.map((weight) => (weight * (from - to)) / 2);
  const points = Array.from(angles, (angle) => arc.point(angle));
  const length = points.slice(1).reduce((sum, z, k) => sum + distance(z, points[k]), 0);
  const middle = arc.point((from + to) / 2);
  return { from, to, angles, weights, points, middle, length, halves: undefined };
}

/** Panels that resolve the curve and cos nθ for n ≤ ν. */
export function basePanels(arc: ChebyshevArc, nu: number): Panel[] {
  const breaks = arc.curve.kind === "parametric" ? arc.curve.breaks : [-1, 1];
  const widest = Math.PI / Math.max(LEAST_PANELS, nu / DEGREES_PER_PANEL);
  return breaks.slice(1).flatMap((t, k) => {
    const from = arc.angleAt(breaks[k]);
    const to = arc.angleAt(t);
    const count = Math.max(2, Math.ceil((from - to) / widest));
    const edge = (j: number): number => from + ((to - from) * j) / count;
    return Array.from({ length: count }, (_, j) => panel(arc, edge(j), edge(j + 1)));
  });
}

/** The base panels, halved near z until log(z − ζ) is smooth on each or they are negligible. */
export function panelsFor(arc: ChebyshevArc, base: readonly Panel[], z: Complex): Panel[] {
  const shortest = 16 * Number.EPSILON * (arc.curve.length + Math.hypot(z.x, z.y));
  const panels: Panel[] = [];
  const visit = (part: Panel): void => {
    if (distance(z, part.middle) > WELL_SEPARATED * part.length || part.length < shortest) {
      part.halves = undefined;
      panels.push(part);
    } else {
      const between = (part.from + part.to) / 2;
      part.halves ??= [panel(arc, part.from, between), panel(arc, between, part.to)];
      part.halves.forEach(visit);
    }
  };
  base.forEach(visit);
  return panels;
}
