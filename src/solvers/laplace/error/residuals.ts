// How well a solution meets its conditions, at points where it was not made to.

import type { Wall } from "../../../geometry/regions/region";
import type { FinePoint } from "../../../numerics/fine-point";
import { legendreCoefficients, legendreSum, unitRule } from "../../../numerics/legendre";
import { norm, reusedZeros } from "../../../numerics/vector";
import { type Mesh, joinUp } from "../mesh/mesh";
import type { LaplacePanel } from "../mesh/panel";
import { Samples, approachIn, withEnds } from "../mesh/samples";
import { cornerOf } from "../mesh/sides";
import type { Density } from "../operator/density";
import { type Equation, FOR_SAMPLING } from "../operator/equation";
import { truncationFor } from "../operator/far-field";
import { robinAt } from "../operator/flux-conditions";
import { residualOfU, residualOfV } from "../operator/residual";
import type { LayerCoefficients } from "../operator/sources";
import { givenStream } from "../operator/stream";
import { traceOf } from "../operator/trace";
import type { Face } from "../problem/face";
import type { BoundaryValueProblem } from "../problem/problem";

/** A corner or pole nearer than this part of a panel's length could act between its samples, and gets its own. */
const CLOSE = 0.12;
const MOST_EXTRA_SAMPLES = 4;
/** Over the sum of the sizes of its terms: the rounding error of F, and the roughness which that can feign. */
const ROUNDING = 2 * Number.EPSILON;
const FEIGNED_ROUGHNESS = 4;

/** Beside the boundary's size, a panel this small is taken for a point. */
const TINY = 1e-6;

export const isTiny = ({ unit }: BoundaryValueProblem, { length }: LaplacePanel): boolean =>
  length < TINY * unit;

/** The residual of one condition on one face of a panel. */
export interface Residual {
  /** Whether the condition is on u or on v. A Robin face has one of each. */
  readonly of: "u" | "v";
  /** The panel's index in the mesh. */
  readonly index: number;
  readonly face: Face;
  /** At the root, order + 1 Gauss nodes, any extra samples, and the tip. */
  readonly samples: Float64Array;
  /** The Legendre series through those at the Gauss nodes. */
  readonly series: Float64Array;
  /** For Robin's condition on u, the weights by which those have been multiplied. */
  readonly weights?: Float64Array;
  readonly largest: number;
  /** The mean of its size, in the basis's own variable. */
  readonly mean: number;
  /** The largest size of its integral over any part of the panel, in that variable. */
  readonly swing: number;
  /** The distance to the nearest singular point but the panel's own vertex, in the panel's lengths; at most 1. */
  readonly cornerGap: number;
  /** The part that the panel's own polynomials could not remove. */
  readonly roughness: number;
  /** What the sums over the panels and the integrals of the flux may have neglected, which sampling cannot show. */
  readonly truncation: number;
  /** The same, or the rounding error if that is more. */
  readonly unseen: number;
  /** The roughness that rounding alone would cause. */
  readonly noise: number;
}

export interface ResidualSampling {
  /** In the order of the panels. */
  readonly residuals: readonly Residual[];
  /** For each panel, the nearby corners, and the pole, near which the solution varies quickly. */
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

/** A residual as it is sampled, before its constant is known. */
interface Sampled extends Pick<Residual, "of" | "index" | "face" | "samples" | "weights" | "cornerGap"> {
  readonly parameters: Float64Array;
  /** How far rounding the point or the data can move it. */
  readonly dataNoise: number;
}

function singularitiesAmong(
  members: readonly number[],
  { panels }: Mesh,
  pole?: FinePoint,
): FinePoint[] {
  const points = pole ? [pole] : [];
  for (const member of members) {
    const { corner, subcurve } = panels[member];
    if (corner?.isSingular && !points.includes(subcurve.root)) points.push(subcurve.root);
  }
  return points;
}

/** The root, order + 1 Gauss nodes, any points where the residual could peak between those, and the tip. */
function sampleParameters(panel: LaplacePanel, singularities: readonly FinePoint[]): Pick<Sampled, "parameters" | "cornerGap"> {
  const nodes = panel.nodes(panel.order + 1);
  const extras: number[] = [];
  // A power that a corner's basis misses leaves a residual like s log(s/a), where a is the first node.
  if (panel.corner && panel.corner.smoothness < Infinity)
    extras.push(nodes[0] / Math.E ** (1 / panel.basis.power));
  let cornerGap = 1;
  for (const point of singularities) {
    const { x, y } = panel.preimage(point);
    const gap = Math.sqrt(Math.max(0, -x, x - 1) ** 2 + y * y);
    if (gap > 0 && gap < cornerGap) cornerGap = gap;
    if (!(gap > 0 && gap < CLOSE) || extras.length >= MOST_EXTRA_SAMPLES) continue;
    const r = Math.max(gap, Math.min(1 - gap, x));
    if (extras.every((other) => Math.abs(other - r) > gap)) extras.push(r);
  }
  return { parameters: withEnds([...nodes, ...extras]), cornerGap };
}

function roughnessOf(
  panel: LaplacePanel,
  { parameters, samples }: Sampled,
  whole: Float64Array,
): number {
  const { order } = panel;
  const series = whole.subarray(0, order);
  let roughness = Math.abs(whole[order]) * Math.sqrt(2 * order + 1);
  for (let j = 0; j < parameters.length; j++) {
    if (j > 0 && j <= order + 1) continue;
    const departure = Math.abs(samples[j] - legendreSum(series, panel.variable(parameters[j])));
    if (departure > roughness) roughness = departure;
  }
  return roughness;
}

function onDirichletFace(
  problem: BoundaryValueProblem,
  at: Samples,
  values: Float64Array,
): Pick<Sampled, "samples" | "dataNoise"> {
  const { panel, face } = at;
  const samples = residualOfU(problem, at, values);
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

function onRobinFace(
  problem: BoundaryValueProblem,
  at: Samples,
  values: Float64Array,
  charge: Float64Array | undefined,
): Pick<Sampled, "samples" | "weights" | "dataNoise"> {
  const samples = residualOfU(problem, at, values, charge);
  const weights = at.parameters.map((r) => robinAt(problem, at.panel, at.face, r).weight);
  // At a vertex the flux may be infinite, so the nearest sample stands for it.
  samples[0] = samples[1];
  weights[0] = weights[1];
  const { value, weight } = robinAt(problem, at.panel, at.face, 0.5);
  return { samples, weights, dataNoise: FEIGNED_ROUGHNESS * ROUNDING * Math.abs(value) * weight };
}

const median = (values: number[]): number => Float64Array.from(values).sort()[values.length >> 1];

/** For each group, the constant up to which its condition holds. Medians pass over a few bad panels. */
function constantsOf(sampled: readonly Sampled[], groupOf: (one: Sampled) => number): number[] {
  const middles: number[][] = [];
  let weighted = 0;
  let squares = 0;
  for (const one of sampled) {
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

/** The largest size of the sum of any run of these terms. */
export function swingOf(terms: ArrayLike<number>): number {
  let sum = 0;
  let least = 0;
  let most = 0;
  for (let k = 0; k < terms.length; k++) {
    sum += terms[k];
    least = Math.min(least, sum);
    most = Math.max(most, sum);
  }
  return most - least;
}

const newTerms = reusedZeros();

/** `hidden` holds the rounding in F, and the error that the sums over the panels are allowed. */
function residualFrom(
  one: Sampled,
  panel: LaplacePanel,
  constant: number,
  hidden: { rounding: number; truncation: number },
): Residual {
  const { of, index, face, samples, weights, cornerGap, dataNoise } = one;
  let largest = 0;
  for (let j = 0; j < samples.length; j++) {
    samples[j] = (samples[j] - constant) * (weights ? weights[j] : 1);
    largest = Math.max(largest, Math.abs(samples[j]));
  }
  const rule = unitRule(panel.order + 1);
  const terms = newTerms(panel.order + 1);
  let mean = 0;
  for (let j = 0; j < terms.length; j++) {
    terms[j] = rule.weights[j] * samples[j + 1];
    mean += Math.abs(terms[j]);
  }
  const swing = swingOf(terms);
  const series = legendreCoefficients(samples.subarray(1, panel.order + 2));
  const roughness = roughnessOf(panel, one, series);
  const noise = FEIGNED_ROUGHNESS * hidden.rounding + dataNoise;
  const weight = weights ? Math.max(...weights) : 1;
  const truncation = weight * hidden.truncation;
  const unseen = Math.max(weight * hidden.rounding, truncation);
  return {
    of,
    index,
    face,
    samples,
    series,
    weights,
    largest,
    mean,
    swing,
    cornerGap,
    roughness,
    truncation,
    unseen,
    noise,
  };
}

export function sampleResiduals(
  problem: BoundaryValueProblem,
  { mesh, accuracy }: Equation,
  layers: readonly LayerCoefficients[],
  densities: readonly Density[],
  advance: (fraction: number) => void,
): ResidualSampling {
  const { edges, fluxGraph, unit, pole } = problem;
  const { panels, neighbours } = mesh;
  const singularities = neighbours.map((near) => singularitiesAmong(near, mesh, pole));
  const cornerGaps = new Float64Array(panels.length);
  const samplesOn = panels.map((panel, index) => {
    const { parameters, cornerGap } = sampleParameters(panel, singularities[index]);
    cornerGaps[index] = cornerGap;
    return edges[panel.edge].faces.map((face) => new Samples(panel, face, parameters, unit));
  });
  let total = 0;
  for (const { re, im } of densities) total += Math.abs(re[0]) + Math.abs(im?.[0] ?? 0);
  const strength = Math.max(problem.size, total);
  const truncation = truncationFor(FOR_SAMPLING * accuracy, strength);
  const trace = traceOf(problem, mesh, densities, samplesOn, truncation, advance);
  let start = 0;
  const fluxes = new Map<Wall, number>();
  const tipValues = new Float64Array(2 * panels.length);
  let falseFlux = 0;
  const sampled: Sampled[] = [];
  const ofV: (Float64Array | undefined)[] = [];

  panels.forEach((panel, index) => {
    for (const at of samplesOn[index]) {
      const { face, parameters } = at;
      const values = trace.subarray(start, (start += 2 * at.count));
      const charge = layers[index].charges[face.placeOnEdge];
      const common = { index, face, parameters, cornerGap: cornerGaps[index] };
      tipValues[2 * index + face.placeOnEdge] = values[values.length - 2];
      let flux: number;
      if (face.isDirichlet) {
        sampled.push({ of: "u", ...common, ...onDirichletFace(problem, at, values) });
        flux = at.side * (values[values.length - 1] - values[1]);
      } else {
        if (charge)
          sampled.push({ of: "u", ...common, ...onRobinFace(problem, at, values, charge) });
        // The two faces of a slit have the same residual of v.
        ofV[index] ??= residualOfV(problem, at, values, charge);
        sampled.push({ of: "v", ...common, samples: ofV[index], dataNoise: 0 });
        const stream = givenStream(problem, panel, face);
        falseFlux += stream.error;
        flux = charge ? -2 * Math.PI * charge[0] : at.side * stream.at(1);
      }
      fluxes.set(face.wall, (fluxes.get(face.wall) ?? 0) + flux);
    }
  });
  joinUp(problem, panels, (index) => ofV[index]);

  const groupOf = ({ of, face }: Sampled): number =>
    of === "u" ? 0 : 1 + fluxGraph.parts[face.edge];
  const constants = constantsOf(sampled, groupOf);
  // The sum of the sizes of the terms in a sample. Only u holds the constant, which is large if the walls
  // absorb little. In v a Cauchy integral has logarithms of lengths, which cancel between neighbours.
  const termsOfU = problem.size + total + Math.abs(constants[0]);
  const termsOfV = ({ tip, panel }: Density): number =>
    problem.size + 2 * total + Math.abs(tip.y) * Math.max(0, Math.log(unit / panel.length));
  // v is joined up from panel to panel, so its rounding errors add like the steps of a random walk.
  const steps = Float64Array.from(densities, (one, index) => (ofV[index] ? termsOfV(one) : 0));
  const drift = Number.EPSILON * norm(steps);
  const residuals = sampled.map((one) => {
    const hidden = {
      rounding: ROUNDING * (one.of === "u" ? termsOfU : steps[one.index]),
      truncation: FOR_SAMPLING * accuracy * strength + (one.of === "v" ? falseFlux + drift : 0),
    };
    const own = one.of === "v" ? { ...one, samples: one.samples.slice() } : one;
    return residualFrom(own, panels[one.index], constants[groupOf(one)], hidden);
  });
  const constant = -constants[0];
  for (let k = 0; k < tipValues.length; k++) tipValues[k] += constant;
  return { residuals, singularities, constant, fluxes, tipValues, strength };
}
