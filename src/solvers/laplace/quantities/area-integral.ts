// The integral of u over the region. With Δf = 2, Green's identity gives
//
//     2 ∫ u dA = ∮ (u ∂f/∂n − f ∂u/∂n) ds,
//
// also if u has a pole where f is 0. The layers on the boundary are u and ∂u/∂n themselves.

import { type Complex, abs, cross } from "../../../numerics/complex";
import { difference, finePoint } from "../../../numerics/fine-point";
import { unitRule } from "../../../numerics/legendre";
import { norm, total } from "../../../numerics/vector";
import { SAMPLING_FACTOR } from "../error/sampling-factor";
import { smoothNodes } from "../mesh/basis";
import { type LaplacePanel, nodesFor } from "../mesh/panel";
import { sideOf } from "../mesh/sides";
import type { Solution } from "../solve/solution";
import type { Quadratic } from "./quadratic";

export interface AreaIntegral {
  readonly value: number;
  /** Apart from that of the geometry. */
  readonly error: number;
  /** The error if every residual were 1. */
  readonly gain: number;
  /** The region's area, and the integral of f over it. */
  readonly area: number;
  readonly ofQuadratic: number;
}

/** A sum of random errors is taken to be within so many standard deviations. */
const DEVIATIONS = 3;

const isStraight = ({ subcurve }: LaplacePanel): boolean => subcurve.curve.kind === "segment";

/** ∫ g(s) ds from 0 to r, where g is at most cubic on a straight panel and smooth on any other. */
function along(panel: LaplacePanel, r: number, g: (s: number) => number): number {
  const { nodes, weights } = unitRule(isStraight(panel) ? 2 : 16);
  let sum = 0;
  for (let j = 0; j < nodes.length; j++) sum += weights[j] * g(r * nodes[j]);
  return r * sum;
}

/** ∫ g dc, for a density c on a panel and a g that is at most cubic if the panel is straight. */
function against(panel: LaplacePanel, c: Float64Array, g: (r: number) => number): number {
  const nodes = smoothNodes(isStraight(panel) ? 4 : nodesFor(Number.EPSILON));
  const charges = panel.basis.lumped(c, undefined, nodes.length);
  return nodes.reduce((sum, r, j) => sum + charges[2 * j] * g(r), 0);
}

/** The solution must have no jumps. */
export function areaIntegralOf(solution: Solution, f: Quadratic): AreaIntegral {
  const { problem, densities, tipValues, errors } = solution;
  const centre = finePoint(f.centre);
  let twice = 0;
  let area = 0;
  let ofQuadratic = 0;
  // For each panel, about ∫ |∇f| ds; and the sum of that over the faces where u is not given.
  const weights = new Float64Array(densities.length);
  let onFluxFaces = 0;

  densities.forEach(({ panel, re, im }, index) => {
    const offset = (r: number): Complex => difference(panel.point(r), centre);
    const streamOfF = (r: number): number =>
      along(panel, r, (s) => cross(f.gradient(offset(s)), panel.velocity(s)));
    const swept = (s: number): number => cross(offset(s), panel.velocity(s));
    twice += 2 * Math.PI * against(panel, re, (r) => f.value(offset(r)));
    if (im) twice -= 2 * Math.PI * against(panel, im, streamOfF);
    weights[index] =
      panel.length * Math.max(abs(f.gradient(offset(0))), abs(f.gradient(offset(1))));
    for (const face of problem.edges[panel.edge].faces) {
      const side = sideOf(panel, face);
      const atTip = face.isDirichlet
        ? face.value(panel.subcurve.tip)
        : tipValues[2 * index + face.placeOnEdge];
      if (atTip !== 0) twice += side * atTip * streamOfF(1);
      if (!face.isDirichlet) onFluxFaces += weights[index];
      area += (side * along(panel, 1, swept)) / 2;
      ofQuadratic += (side * along(panel, 1, (s) => f.value(offset(s)) * swept(s))) / 4;
    }
  });

  // A residual meets the normal derivatives of f's harmonic extensions, inside and outside. Inside
  // that is ∂f/∂n and the exit time's, whose integral is twice the area. Outside it is of the same
  // size as ∇f, but at a sharp tip it may gather as the square root of the panel's length.
  const terms: number[] = [];
  const noisyTerms: number[] = [];
  let atTips = 0;
  let ofUnitResiduals = 0;
  for (const { of, index, mean, swing, largest, noise, truncation } of errors.residuals) {
    const net = Math.min(mean, 2 * swing);
    const size = Math.max(net, truncation);
    const isNoise = of === "u" && largest <= noise && net > truncation;
    (isNoise ? noisyTerms : terms).push(weights[index] * size);
    atTips = Math.max(
      atTips,
      weights[index] * size * Math.sqrt(problem.unit / densities[index].panel.length),
    );
    ofUnitResiduals += weights[index];
  }
  // Rounding in u differs from panel to panel, and so adds up as random errors do.
  const ofNoise = Math.min(total(noisyTerms), DEVIATIONS * norm(Float64Array.from(noisyTerms)));
  const ofResiduals = total(terms) + ofNoise;
  const ofU = area + onFluxFaces / 2;
  const error = ofU * errors.reducible("u") + SAMPLING_FACTOR * (ofResiduals + atTips / 2);
  return { value: twice / 2, error, gain: ofU + ofUnitResiduals, area, ofQuadratic };
}
