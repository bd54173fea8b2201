// How well a solution meets its conditions, at points where it was not made to.

import type { Wall } from "../../../geometry/regions/region";
import type { FinePoint } from "../../../numerics/fine-point";
import { norm, zeros } from "../../../numerics/vector";
import { joinUp } from "../mesh/mesh";
import type { LaplacePanel } from "../mesh/panel";
import { Samples, approachIn } from "../mesh/samples";
import { cornerOf } from "../mesh/sides";
import type { Density } from "../operator/density";
import { type Equation, FOR_SAMPLING } from "../operator/equation";
import { truncationFor } from "../operator/far-field";
import { robinAt } from "../operator/flux-conditions";
import { type FaceTrace, writeResidualOfU, writeResidualOfV } from "../operator/residual";
import type { LayerCoefficients } from "../operator/sources";
import { givenStream } from "../operator/stream";
import { traceOf } from "../operator/trace";
import type { BoundaryValueProblem } from "../problem/problem";
import { FEIGNED_ROUGHNESS, Residual, type Sampled } from "./residual";
import { samplePointsOn, singularitiesNear } from "./sample-points";

/** The rounding error of F, over the sum of the sizes of its terms. */
const ROUNDING = 2 * Number.EPSILON;

/** Beside the boundary's size, a panel this small is taken for a point. */
const TINY = 1e-6;

export const isTiny = ({ unit }: BoundaryValueProblem, { length }: LaplacePanel): boolean =>
  length < TINY * unit;

export interface ResidualSampling {
  /** In the order of the panels. */
  readonly residuals: readonly Residual[];
  /** For each panel, the nearby points at which the solution varies quickly. */
  readonly singularities: readonly (readonly FinePoint[])[];
  /** What is to be added to u. */
  readonly constant: number;
  /** For each wall, ∫ ∂u/∂n ds. */
  readonly fluxes: ReadonlyMap<Wall, number>;
  /** u at each panel's tip, at twice the panel's index plus the face's place on its edge. */
  readonly tipValues: Float64Array;
  /** The sum of the sizes of the panels' charges and vortices, or the data's size if that is more. */
  readonly strength: number;
}

function onDirichletFace(problem: BoundaryValueProblem, at: Samples, values: FaceTrace): Sampled {
  const { panel, face } = at;
  const samples = zeros(at.count);
  writeResidualOfU(problem, at, values, samples, 0);
  // In a corner with a jump, u passes evenly from one side's value to the other's.
  const corner = cornerOf(panel, face);
  if (corner?.jump) {
    const towardsOther = corner === face ? -corner.jump : corner.jump;
    samples[0] = corner.hasRamp
      ? samples[0] - (towardsOther * approachIn(corner.angle)) / corner.angle
      : samples[1];
  }
  if (face.isLevel) return { samples, dataNoise: 0 };
  const [root, middle, tip] = [0, 0.5, 1].map((r) => face.value(panel.point(r)));
  const change = Math.abs(middle - root) + Math.abs(tip - middle);
  const share = Math.min(1, problem.region.resolution / panel.length);
  // Singular data, such as a square root, changes most within rounding of the vertex. A longer
  // panel would spread that noise, and so is refined in spite of it.
  const margin = Math.max(face.limits[0].margin, face.limits[1].margin, problem.region.resolution);
  const beside = face.value(panel.point(Math.min(1, (2 * margin) / panel.length)));
  const atVertex = isTiny(problem, panel) ? Math.abs(beside - root) : 0;
  return { samples, dataNoise: change * share + 4 * atVertex };
}

function onRobinFace(problem: BoundaryValueProblem, at: Samples, values: FaceTrace): Sampled {
  const samples = zeros(at.count);
  writeResidualOfU(problem, at, values, samples, 0);
  const weights = at.parameters.map((r) => robinAt(problem, at.panel, at.face, r).weight);
  // At a vertex the flux may be infinite, so the nearest sample stands for it.
  samples[0] = samples[1];
  weights[0] = weights[1];
  const { value, weight } = robinAt(problem, at.panel, at.face, 0.5);
  return { samples, weights, dataNoise: FEIGNED_ROUGHNESS * ROUNDING * Math.abs(value) * weight };
}

const median = (values: number[]): number => Float64Array.from(values).sort()[values.length >> 1];

/** For each group, the constant up to which its condition holds. Medians pass over a few bad panels. */
function constantsOf(residuals: readonly Residual[], groupOf: (one: Residual) => number): number[] {
  const middles: number[][] = [];
  let weighted = 0;
  let squares = 0;
  for (const one of residuals) {
    const { samples, weights } = one;
    if (!weights) (middles[groupOf(one)] ??= []).push(samples[2], samples[samples.length - 3]);
    weights?.forEach((weight, j) => {
      weighted += weight * weight * samples[j];
      squares += weight * weight;
    });
  }
  const constants = middles.map(median);
  // With fluxes alone, nothing fixes the level of u.
  constants[0] ??= squares > 0 ? weighted / squares : 0;
  return constants;
}

export function sampleResiduals(
  problem: BoundaryValueProblem,
  { mesh, accuracy }: Equation,
  layers: readonly LayerCoefficients[],
  densities: readonly Density[],
  advance: (fraction: number) => void,
): ResidualSampling {
  const { edges, fluxGraph, unit, pole } = problem;
  const { panels } = mesh;
  const singularities = panels.map((_, index) => singularitiesNear(index, mesh, pole));
  const cornerGaps = new Float64Array(panels.length);
  const samplesOn = panels.map((panel, index) => {
    const { parameters, cornerGap } = samplePointsOn(panel, singularities[index]);
    cornerGaps[index] = cornerGap;
    return edges[panel.edge].faces.map((face) => new Samples(panel, face, parameters, unit));
  });
  let total = 0;
  for (const { re, im } of densities) total += Math.abs(re[0]) + Math.abs(im?.[0] ?? 0);
  const strength = Math.max(problem.size, total);
  const truncation = truncationFor(FOR_SAMPLING * accuracy, strength);
  const trace = traceOf(problem, mesh, densities, samplesOn, truncation, advance);
  let row = 0;
  const fluxes = new Map<Wall, number>();
  const tipValues = new Float64Array(2 * panels.length);
  let falseFlux = 0;
  const residuals: Residual[] = [];
  const ofV: (Float64Array | undefined)[] = [];

  panels.forEach((panel, index) => {
    for (const at of samplesOn[index]) {
      const { face } = at;
      const charge = layers[index].charges[face.placeOnEdge];
      const values = { trace, row, charge };
      const last = (row += at.count) - 1;
      const add = (of: "u" | "v", sampled: Sampled): number =>
        residuals.push(new Residual(of, index, face, cornerGaps[index], sampled));
      tipValues[2 * index + face.placeOnEdge] = trace[2 * last];
      let flux: number;
      if (face.isDirichlet) {
        add("u", onDirichletFace(problem, at, values));
        flux = at.side * (trace[2 * last + 1] - trace[2 * values.row + 1]);
      } else {
        if (charge) add("u", onRobinFace(problem, at, values));
        // The two faces of a slit have the same residual of v.
        if (!ofV[index]) writeResidualOfV(problem, at, values, (ofV[index] = zeros(at.count)), 0);
        add("v", { samples: zeros(at.count), dataNoise: 0 });
        const stream = givenStream(problem, panel, face);
        falseFlux += stream.error;
        flux = charge ? -2 * Math.PI * charge[0] : at.side * stream.at(1);
      }
      fluxes.set(face.wall, (fluxes.get(face.wall) ?? 0) + flux);
    }
  });
  joinUp(problem, panels, (index) => ofV[index]);
  for (const { of, index, samples } of residuals) if (of === "v") samples.set(ofV[index]!);

  const groupOf = ({ of, face }: Residual): number =>
    of === "u" ? 0 : 1 + fluxGraph.parts[face.edge];
  const constants = constantsOf(residuals, groupOf);
  // The sum of the sizes of the terms in a sample. Only u holds the constant, which is large if the walls
  // absorb little. In v a Cauchy integral has logarithms of lengths, which cancel between neighbours.
  const termsOfU = problem.size + total + Math.abs(constants[0]);
  const termsOfV = ({ tip, panel }: Density): number =>
    problem.size + 2 * total + Math.abs(tip.y) * Math.max(0, Math.log(unit / panel.length));
  // v is joined up from panel to panel, so its rounding errors add like the steps of a random walk.
  const steps = Float64Array.from(densities, (one, index) => (ofV[index] ? termsOfV(one) : 0));
  const drift = Number.EPSILON * norm(steps);
  for (const one of residuals) {
    const hidden = {
      rounding: ROUNDING * (one.of === "u" ? termsOfU : steps[one.index]),
      truncation: FOR_SAMPLING * accuracy * strength + (one.of === "v" ? falseFlux + drift : 0),
    };
    const [{ panel, parameters }] = samplesOn[one.index];
    one.settle(panel, parameters, constants[groupOf(one)], hidden);
  }
  const constant = -constants[0];
  for (let k = 0; k < tipValues.length; k++) tipValues[k] += constant;
  return { residuals, singularities, constant, fluxes, tipValues, strength };
}
