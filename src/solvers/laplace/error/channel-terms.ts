// What the residuals drive across each crosscut of a channel.
//
// If u is given on both walls, residuals r and r′ drive a false flux of (r − r′)/w across each unit of
// length, and so the error of v grows along the channel. If v is given on both, the error of u grows
// in the same way.

import { IntegerList } from "../../../numerics/integer-list";
import { legendreSum } from "../../../numerics/legendre";
import { total } from "../../../numerics/vector";
import type { Mesh } from "../mesh/mesh";
import type { Face } from "../problem/face";
import type { BoundaryValueProblem } from "../problem/problem";
import type { Crosscut } from "./crosscuts";
import { fromAfar } from "./effect";
import { type Residual, swingOf } from "./residual";

/** The sum over some crosscuts of their squares: alone, or times the residual that drives them. */
export type Summand = "squares" | "residual";

/** Each face of each panel is known by a key. */
export const keyOf = ({ index, face }: { index: number; face: Face }): number =>
  2 * index + face.placeOnEdge;

/** A residual at the start of one of its face's crosscuts; or at its middle node, for one that stands for the whole face. */
const valueAt = ({ samples }: Residual, { node = (samples.length >> 1) - 1 }: Crosscut): number =>
  samples[node + 1];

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
    const run = fluxGraph.parts[from.face.edge];
    for (const cut of cuts) {
      fluxes[run] += cut.squares * valueAt(from, cut);
      squares[run] += cut.squares;
    }
  }
  return fluxes.map((flux, run) => flux / squares[run] || 0);
}

/** Crosscuts between walls that have conditions on the same part of F. There may be several for each of many panels, so they are held by columns. */
export class ChannelTerms implements Record<Summand, readonly number[]> {
  /** The keys of the faces at each one's two ends. */
  readonly from = new IntegerList();
  readonly to = new IntegerList();
  readonly squares: number[] = [];
  readonly residual: number[] = [];
  private readonly byKey: Residual[];
  private readonly series = new Map<Residual, Float64Array>();
  /** For each run of walls with a condition on v, the constant that is taken from its residuals. */
  private readonly levels: Float64Array;

  /** `crosscutsOf` gives those of a residual's face that end on a wall with the same kind of residual. */
  constructor(
    private readonly problem: BoundaryValueProblem,
    private readonly mesh: Mesh,
    residuals: readonly Residual[],
    crosscutsOf: (residual: Residual) => readonly Crosscut[],
  ) {
    this.byKey = new Array(2 * mesh.panels.length);
    for (const residual of residuals) this.byKey[keyOf(residual)] = residual;
    const ofV = new Map(
      residuals.filter(({ of }) => of === "v").map((one) => [one, crosscutsOf(one)]),
    );
    this.levels = levelsOf(problem, ofV);
    for (const from of residuals) {
      const crosscuts = ofV.get(from) ?? crosscutsOf(from);
      if (crosscuts.length === 0) continue;
      if (crosscuts[0].node !== undefined) this.addFromNodes(from, crosscuts);
      else
        this.add(
          from,
          crosscuts[0],
          crosscuts[0].squares * (fromAfar(from) + Math.abs(this.levelOf(from))),
        );
    }
  }

  get length(): number {
    return this.squares.length;
  }

  private add(from: Residual, to: Crosscut, residual: number): void {
    this.from.push(keyOf(from));
    this.to.push(keyOf(to));
    this.squares.push(to.squares);
    this.residual.push(residual);
  }

  private levelOf({ of, face }: Residual): number {
    return of === "u" ? 0 : this.levels[this.problem.fluxGraph.parts[face.edge]];
  }

  /** The residual at a crosscut's far end. */
  private facing(cut: Crosscut): number {
    const other = this.byKey[keyOf(cut)];
    if (!other || other.weights) return 0;
    const panel = this.mesh.panels[cut.index];
    if (!this.series.has(other)) this.series.set(other, other.seriesOn(panel));
    return legendreSum(this.series.get(other)!, panel.variable(cut.r)) - this.levelOf(other);
  }

  /**
   * The residual changes sign from node to node, while the flux that it meets is smooth, so a panel's
   * terms count with their signs. Where the facing residual is much the same, as a smooth error is on both
   * walls, only the difference counts.
   */
  private addFromNodes(from: Residual, crosscuts: readonly Crosscut[]): void {
    const alone = crosscuts.map((cut) => cut.squares * (valueAt(from, cut) - this.levelOf(from)));
    const differences = from.weights
      ? alone
      : crosscuts.map((cut, k) => alone[k] - cut.squares * this.facing(cut));
    const terms = swingOf(differences) < swingOf(alone) ? differences : alone;
    const share = swingOf(terms) / total(terms.map(Math.abs)) || 0;
    crosscuts.forEach((to, k) => {
      // The signs of samples that may be all rounding say nothing of the true residual's.
      const hidden = Math.max(
        to.squares * from.unseen,
        Math.min(Math.abs(alone[k]), to.squares * from.noise),
      );
      this.add(from, to, Math.max(share * Math.abs(terms[k]), hidden));
    });
  }
}
