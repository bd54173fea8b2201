// What the residuals drive across each crosscut of a channel.
//
// If u is given on both walls, residuals r and r′ drive a false flux of (r − r′)/w across each unit of
// length, and so the error of v grows along the channel. If v is given on both, the error of u grows
// in the same way.

import { legendreSum } from "../../../numerics/legendre";
import { total } from "../../../numerics/vector";
import type { Mesh } from "../mesh/mesh";
import type { Face } from "../problem/face";
import type { BoundaryValueProblem } from "../problem/problem";
import type { Crosscut } from "./crosscuts";
import { fromAfar } from "./effect";
import { type Residual, swingOf } from "./residuals";

/** The sum over some crosscuts of their squares: alone, or times the residual that drives them. */
export type Summand = "squares" | "residual";

/** A crosscut between walls that have conditions on the same part of F. */
export interface ChannelTerm extends Record<Summand, number> {
  readonly from: Residual;
  readonly to: Crosscut;
}

/** Each face of each panel is known by a key. */
export const keyOf = ({ index, face }: { index: number; face: Face }): number =>
  2 * index + face.placeOnEdge;

/** A residual at the start of one of its face's crosscuts; or its mean, if that stands for the whole face. */
const valueAt = ({ samples, series }: Residual, { node }: Crosscut): number =>
  node === undefined ? series[0] : samples[node + 1];

/**
 * A condition on v holds only up to a constant on each run of walls. These are the constants that
 * leave no net flux across the run's crosscuts, by each run's number.
 */
function levelsOf(
  { fluxGraph }: BoundaryValueProblem,
  crosscuts: ReadonlyMap<Residual, readonly Crosscut[]>,
): Float64Array {
  const fluxes = new Float64Array(fluxGraph.roots.length);
  const squares = new Float64Array(fluxGraph.roots.length);
  for (const [from, cuts] of crosscuts) {
    if (from.of === "u") continue;
    const run = fluxGraph.parts[from.face.edge];
    for (const cut of cuts) {
      fluxes[run] += cut.squares * valueAt(from, cut);
      squares[run] += cut.squares;
    }
  }
  return fluxes.map((flux, run) => flux / squares[run] || 0);
}

/**
 * The terms from the nodes of one face. The residual changes sign from node to node, while the flux that
 * it meets is smooth, so a run of terms counts with its signs. `facing` gives the residual at a cut's other
 * end. Where that is much the same, as a smooth error is on both walls, only the difference counts.
 */
function termsFromNodes(
  from: Residual,
  crosscuts: readonly Crosscut[],
  level: number,
  facing: (cut: Crosscut) => number,
): ChannelTerm[] {
  const alone = crosscuts.map((cut) => cut.squares * (valueAt(from, cut) - level));
  const differences = crosscuts.map((cut, k) => alone[k] - cut.squares * facing(cut));
  const terms = swingOf(differences) < swingOf(alone) ? differences : alone;
  const share = swingOf(terms) / total(terms.map(Math.abs)) || 0;
  return crosscuts.map((to, k) => {
    const { squares } = to;
    // The signs of samples that may be all rounding say nothing of the true residual's.
    const hidden = Math.max(
      squares * from.unseen,
      Math.min(Math.abs(alone[k]), squares * from.noise),
    );
    return { from, to, squares, residual: Math.max(share * Math.abs(terms[k]), hidden) };
  });
}

/** `crosscuts` has those of each residual's face that end on a wall with the same kind of residual. */
export function channelTermsOf(
  problem: BoundaryValueProblem,
  { panels }: Mesh,
  crosscuts: ReadonlyMap<Residual, readonly Crosscut[]>,
): ChannelTerm[] {
  const levels = levelsOf(problem, crosscuts);
  const levelOf = ({ of, face }: Residual): number =>
    of === "u" ? 0 : levels[problem.fluxGraph.parts[face.edge]];
  const byKey: Residual[] = new Array(2 * panels.length);
  for (const residual of crosscuts.keys()) byKey[keyOf(residual)] = residual;

  const terms: ChannelTerm[] = [];
  for (const [from, cuts] of crosscuts) {
    if (cuts.length === 0) continue;
    const facing = (cut: Crosscut): number => {
      const other = byKey[keyOf(cut)];
      if (!other || other.weights || from.weights) return 0;
      return legendreSum(other.series, panels[cut.index].variable(cut.r)) - levelOf(other);
    };
    const [to] = cuts;
    if (to.node !== undefined) terms.push(...termsFromNodes(from, cuts, levelOf(from), facing));
    else {
      const residual = to.squares * (fromAfar(from) + Math.abs(levelOf(from)));
      terms.push({ from, to, squares: to.squares, residual });
    }
  }
  return terms;
}
