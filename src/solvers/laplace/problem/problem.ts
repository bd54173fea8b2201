import type { Region, Wall } from "../../../geometry/regions/region";
import {
  type Complex,
  ZERO,
  add,
  complex,
  cross,
  div,
  isInfinite,
} from "../../../numerics/complex";
import { type FinePoint, difference, finePoint } from "../../../numerics/fine-point";
import { unitRule } from "../../../numerics/legendre";
import type { WallData } from "./data";
import type { LaplacePanel } from "../mesh/panel";
import { EdgeGraph } from "./edge-graph";
import { type Face, type Edge, edgesOf } from "./edges";

/** What is asked of an analytic function F = u + iv. */
export interface Conditions {
  /** The walls on which v is constant, so that u has no normal derivative. */
  readonly reflecting?: ReadonlySet<Wall>;
  /** u on the other walls; 0 by default. */
  readonly data?: WallData;
  /** F goes like −log(z − pole) there, or like log z at infinity. Otherwise it is bounded. */
  readonly pole?: Complex;
  /** If given, the normal derivative on reflecting pieces is that of |z − drift|²/2. */
  readonly drift?: Complex;
  /** Whether v and fluxes are wanted to the tolerance, and not u alone. */
  readonly conjugate: boolean;
}

/** A region and conditions on it, with all that follows from them before any mesh is chosen. */
export class BoundaryValueProblem {
  readonly edges: readonly Edge[];
  /** The graph of the reflecting faces. */
  readonly reflectingGraph: EdgeGraph;
  /** Whether u is constant on each absorbing face, so that F is constant beyond the walls. */
  readonly level: boolean;
  /** The faces that start with a jump in the data. */
  readonly jumps: readonly Face[];
  /** Whether u is given everywhere, and nothing else is wanted. Then the maximum principle holds. */
  readonly valuesOnly: boolean;
  readonly pole?: FinePoint;
  /** The size of the boundary. Lengths inside logarithms are divided by it. */
  readonly unit: number;
  /** No panel is halved below this length. */
  readonly shortest: number;
  /** The size of u, apart from a pole. */
  readonly size: number;

  constructor(
    readonly region: Region,
    readonly conditions: Conditions,
    tick: () => void,
  ) {
    const { reflecting = new Set(), data, pole, drift, conjugate } = conditions;
    const { edges, dataSize, level, jumps } = edgesOf(region, reflecting, data, tick);
    this.edges = edges;
    this.reflectingGraph = new EdgeGraph(edges, (face) => face.reflecting);
    this.level = level && !drift;
    this.jumps = jumps;
    this.valuesOnly = !conjugate && this.reflectingGraph.roots.length === 0;
    this.pole = pole && !isInfinite(pole) ? finePoint(pole) : undefined;
    this.unit = region.size;
    this.shortest = Math.max(1e-10 * region.resolution, 2 ** -88 * this.unit);
    this.size = Math.max(dataSize, pole ? 1 : 0, drift ? this.unit ** 2 / 8 : 0) || 1;
  }

  /** F′ of the point vortices at the jumps. */
  slopeOfJumps(z: FinePoint): Complex {
    return this.jumps.reduce((sum, face) => {
      const [at, { previous }] = [face.ends[0], face];
      const strength = (face.known(at) - previous.known(previous.ends[1])) / (2 * Math.PI);
      return add(sum, div(complex(0, strength), difference(z, at)));
    }, ZERO);
  }

  /** How much v is to rise along a reflecting panel, from its root to r. */
  stream(panel: LaplacePanel, r: number): number {
    const { drift } = this.conditions;
    if (!drift) return 0;
    const centre = finePoint(drift);
    const { nodes, weights } = unitRule(16);
    const rate = (s: number): number =>
      cross(difference(panel.point(s), centre), panel.velocity(s));
    return r * nodes.reduce((sum, s, j) => sum + weights[j] * rate(r * s), 0);
  }
}

/** 1 if the face is on the left of the panel, going from its root to its tip; else −1. */
export const sideOf = ({ subcurve }: LaplacePanel, { forward }: Face): number =>
  forward ? subcurve.direction : -subcurve.direction;

/** The face that starts at this face's corner at the panel's root. It holds the angle there. */
export const cornerOf = (panel: LaplacePanel, face: Face): Face | undefined =>
  panel.corner && (sideOf(panel, face) > 0 ? face : face.next);
