// The stream ∫ q ds of a given flux q along a panel. An error in it is a false flux, which no residual
// could show. So it is integrated to rounding error, however coarse the panel is.

import { abs } from "../../../numerics/complex";
import {
  legendreCoefficients,
  legendreIntegral,
  legendreSum,
  unitRule,
} from "../../../numerics/legendre";
import { largestMagnitude } from "../../../numerics/vector";
import type { LaplacePanel } from "../mesh/panel";
import { sideOf } from "../mesh/sides";
import type { Face } from "../problem/face";
import type { BoundaryValueProblem } from "../problem/problem";
import { dataOn } from "./flux-conditions";

const TERMS = 16;
/** Enough to halve towards both ends until rounding is reached. Noisy data would go on for ever. */
const MOST_PARTS = 128;

/** The stream from the start of a range of the panel's parameter, as a Legendre series. */
interface StreamPart {
  readonly from: number;
  readonly to: number;
  readonly series: Float64Array;
  /** What the series' last terms suggest that it misses, beyond what rounding explains. */
  readonly error: number;
  readonly rounding: number;
}

export interface Stream {
  /** How much v is to rise from the panel's root to r. */
  at(r: number): number;
  /** Only rounding error, unless the flux is too singular or too noisy to integrate. */
  readonly error: number;
}

const NO_STREAM: Stream = { at: () => 0, error: 0 };

function partOf(
  { region, size }: BoundaryValueProblem,
  panel: LaplacePanel,
  face: Face,
  from: number,
  to: number,
): StreamPart {
  const factor = sideOf(panel, face) * (to - from);
  const values = unitRule(TERMS).nodes.map((node) => {
    const r = from + (to - from) * node;
    return factor * dataOn(panel, face, face.flux, r) * abs(panel.velocity(r));
  });
  const coefficients = legendreCoefficients(values);
  const tail = largestMagnitude(coefficients.subarray(-2));
  // Each point is rounded, which moves the flux by that share of its variation.
  const share = Math.min(1, region.resolution / (panel.length * (to - from)));
  const rounding =
    2 * Number.EPSILON * largestMagnitude(values) +
    share * largestMagnitude(coefficients.subarray(1));
  const noise = 4 * (2 * Number.EPSILON * size + rounding);
  return {
    from,
    to,
    series: legendreIntegral(coefficients),
    error: tail > noise || share === 1 ? tail : 0,
    rounding,
  };
}

function integrated(problem: BoundaryValueProblem, panel: LaplacePanel, face: Face): Stream {
  const parts = [partOf(problem, panel, face, 0, 1)];
  const canHalve = ({ from, to, error }: StreamPart): boolean =>
    error > Number.EPSILON * problem.size && panel.length * (to - from) > problem.region.resolution;
  for (let k = 0; k < parts.length;) {
    if (parts.length >= MOST_PARTS || !canHalve(parts[k])) {
      k++;
      continue;
    }
    const { from, to } = parts[k];
    const middle = (from + to) / 2;
    parts.splice(
      k,
      1,
      partOf(problem, panel, face, from, middle),
      partOf(problem, panel, face, middle, to),
    );
  }
  const starts = [0];
  for (const { series } of parts) starts.push(starts.at(-1)! + legendreSum(series, 1));
  return {
    at(r) {
      if (r === 0) return 0;
      const k = parts.findIndex(({ to }) => r <= to);
      const { from, to, series } = parts[k];
      return starts[k] + legendreSum(series, (r - from) / (to - from));
    },
    error: parts.reduce((sum, { error, rounding }) => sum + error + rounding, 0),
  };
}

const known = new WeakMap<Face, WeakMap<LaplacePanel["subcurve"], Stream>>();

/** It is 0 unless the face has Neumann's condition. */
export function givenStream(
  problem: BoundaryValueProblem,
  panel: LaplacePanel,
  face: Face,
): Stream {
  if (face.flux === 0 || face.absorbs) return NO_STREAM;
  if (!known.has(face)) known.set(face, new WeakMap());
  const streams = known.get(face)!;
  if (!streams.has(panel.subcurve)) streams.set(panel.subcurve, integrated(problem, panel, face));
  return streams.get(panel.subcurve)!;
}
