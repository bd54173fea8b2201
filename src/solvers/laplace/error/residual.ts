// The residual of one condition on one face of a panel, and the sizes by which it is judged.

import { legendreCoefficients, legendreSum, unitRule } from "../../../numerics/legendre";
import { largestMagnitude, reusedZeros, zeros } from "../../../numerics/vector";
import type { LaplacePanel } from "../mesh/panel";
import type { Face } from "../problem/face";

/** Rounding errors of size 1 in the samples can feign this much roughness. */
export const FEIGNED_ROUGHNESS = 4;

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

/** A condition's residual at the samples of a face, before its constant is known. */
export interface Sampled {
  /** At the root, order + 1 Gauss nodes, any extra samples, and the tip. */
  readonly samples: Float64Array;
  /** For Robin's condition on u, what they are to be multiplied by. */
  readonly weights?: Float64Array;
  /** How far rounding the point or the data can move it. */
  readonly dataNoise: number;
}

/** The rounding in F, and the error that the sums over the panels are allowed. */
export interface Hidden {
  readonly rounding: number;
  readonly truncation: number;
}

const newTerms = reusedZeros();
const newSeries = reusedZeros();

/** Its sizes are 0 until `settle` is called. */
export class Residual {
  readonly samples: Float64Array;
  readonly weights?: Float64Array;
  largest = 0;
  /** The mean of its size, in the basis's own variable. */
  mean = 0;
  /** The largest size of its integral over any part of the panel, in that variable. */
  swing = 0;
  /** The part that the panel's own polynomials could not remove. */
  roughness = 0;
  /** What the sums over the panels and the integrals of the flux may have neglected, which sampling cannot show. */
  truncation = 0;
  /** The same, or the rounding error if that is more. */
  unseen = 0;
  /** The roughness that rounding alone would cause. */
  noise: number;

  constructor(
    /** Whether the condition is on u or on v. A Robin face has one of each. */
    readonly of: "u" | "v",
    /** The panel's index in the mesh. */
    readonly index: number,
    readonly face: Face,
    /** The distance to the nearest singular point but the panel's own vertex, in the panel's lengths; at most 1. */
    readonly cornerGap: number,
    { samples, weights, dataNoise }: Sampled,
  ) {
    this.samples = samples;
    this.weights = weights;
    this.noise = dataNoise;
  }

  /** Takes away the constant up to which the condition holds, applies the weights, and finds the sizes. */
  settle(panel: LaplacePanel, parameters: Float64Array, constant: number, hidden: Hidden): void {
    const { samples, weights } = this;
    for (let j = 0; j < samples.length; j++)
      samples[j] = (samples[j] - constant) * (weights ? weights[j] : 1);
    const rule = unitRule(panel.order + 1);
    const terms = newTerms(panel.order + 1);
    let mean = 0;
    for (let j = 0; j < terms.length; j++) {
      terms[j] = rule.weights[j] * samples[j + 1];
      mean += Math.abs(terms[j]);
    }
    this.largest = largestMagnitude(samples);
    this.mean = mean;
    this.swing = swingOf(terms);
    this.roughness = this.roughnessAt(panel, parameters);
    const weight = weights ? largestMagnitude(weights) : 1;
    this.noise += FEIGNED_ROUGHNESS * hidden.rounding;
    this.truncation = weight * hidden.truncation;
    this.unseen = Math.max(weight * hidden.rounding, this.truncation);
  }

  /** The Legendre series through the samples at the Gauss nodes. */
  seriesOn({ order }: LaplacePanel, series: Float64Array = zeros(order + 1)): Float64Array {
    return legendreCoefficients(this.samples, 1, series);
  }

  /** The size of that series' last term, or how far the other samples are from the rest of it. */
  private roughnessAt(panel: LaplacePanel, parameters: Float64Array): number {
    const { order } = panel;
    const series = this.seriesOn(panel, newSeries(order + 1));
    let roughness = Math.abs(series[order]) * Math.sqrt(2 * order + 1);
    series[order] = 0;
    for (let j = 0; j < parameters.length; j++) {
      if (j > 0 && j <= order + 1) continue;
      const departure = Math.abs(
        this.samples[j] - legendreSum(series, panel.variable(parameters[j])),
      );
      if (departure > roughness) roughness = departure;
    }
    return roughness;
  }
}
