import { CUSP_ANGLE } from "../../../geometry/curves/corner";
import type { Region } from "../../../geometry/regions/region";
import { type Complex, ZERO, add, complex, div, isInfinite } from "../../../numerics/complex";
import { type FinePoint, difference, finePoint, separation } from "../../../numerics/fine-point";
import { InputError } from "../../../numerics/input";
import type { Conditions } from "./conditions";
import { EdgeGraph } from "./edge-graph";
import { edgesOf } from "./edges";
import { type Edge, type Face } from "./face";

/**
 * Across a cusp at which the value jumps, v grows like 1/distance, and rounding with it. Nothing that
 * happens in there gets out, so this share of its walls is left unresolved.
 */
const TIP_OF_CUSP = 2 ** -6;
/** The tip is still graded by a few levels, which keep its error from spreading to the next panels. */
const SHORTEST_IN_TIP = 1 / 8;

/** The unresolved end of a cusp. */
export interface CuspTip {
  readonly vertex: FinePoint;
  readonly length: number;
}

/** A region and conditions on it, with all that follows from them before any mesh is chosen. */
export class BoundaryValueProblem {
  readonly edges: readonly Edge[];
  /** The graph of the faces that have a condition on v: Neumann's or Robin's. */
  readonly fluxGraph: EdgeGraph;
  /** The faces that start with a jump in the given value. */
  readonly jumps: readonly Face[];
  /** Without ramps the layers are F's own boundary values, and so they give a constant outside the region. */
  readonly hasRamps: boolean;
  /** Whether that is so, and u or v is constant on every face. */
  readonly isLevel: boolean;
  /** Whether any value or flux is other than 0. */
  readonly hasData: boolean;
  /** The mean of u on the absorbing walls that a unit of flux causes: 0 if any has a given value. */
  readonly wallResistance: number;
  readonly pole?: FinePoint;
  /** The size of the boundary. Lengths inside logarithms are divided by it. */
  readonly unit: number;
  private readonly cuspTips: readonly CuspTip[];
  /** The size of u apart from a pole, as far as the data tells. Narrow parts may make it far larger. */
  readonly size: number;

  constructor(
    readonly region: Region,
    readonly conditions: Conditions,
    tick: () => void,
    /** A problem with the same edges, whose angles need not be found again. */
    similar?: BoundaryValueProblem,
  ) {
    const { pole } = conditions;
    const { edges, jumps, largestValue, totalFlux, totalRate } = edgesOf(
      region,
      conditions,
      tick,
      similar?.edges,
    );
    const faces = edges.flatMap((edge) => edge.faces);
    this.edges = edges;
    this.fluxGraph = new EdgeGraph(edges, (face) => !face.isDirichlet);
    this.jumps = jumps;
    this.hasRamps = jumps.some((face) => face.hasRamp);
    this.isLevel = !this.hasRamps && faces.every((face) => face.isLevel);
    this.hasData = faces.some((face) => (face.isDirichlet ? face.constantValue : face.flux) !== 0);
    this.wallResistance = faces.some((face) => face.isDirichlet) ? 0 : 1 / totalRate;
    if (this.wallResistance === Infinity && faces.some((face) => face.absorbs)) {
      throw new InputError(
        "The rate is 0 wherever it was sampled, so no wall absorbs. Let at least one piece absorb.",
      );
    }
    this.pole = pole && !isInfinite(pole) ? finePoint(pole) : undefined;
    this.unit = region.size;
    this.cuspTips = jumps
      .filter(({ angle }) => angle < CUSP_ANGLE)
      .map(({ ends, wall, previous }) => {
        const shorter = Math.min(wall.curve.length, previous.wall.curve.length);
        return { vertex: ends[0], length: TIP_OF_CUSP * shorter };
      });
    // A flux leaves through the region, as it would a disk, or through the walls if their rate is high.
    const ofFlux = totalFlux / (2 * Math.PI + totalRate);
    this.size = Math.max(largestValue, ofFlux, pole ? 1 : 0) || 1;
  }

  /** Whether every face has a given value, so that the maximum principle alone bounds u. */
  get isDirichlet(): boolean {
    return this.fluxGraph.roots.length === 0;
  }

  /** The tip of a cusp that holds this point, if any does. */
  cuspTipAt(z: FinePoint): CuspTip | undefined {
    return this.cuspTips.find(({ vertex, length }) => separation(z, vertex) < length);
  }

  /** No panel about this point is halved below this length. Points are held to 2^−104 of the unit. */
  shortestAt(z: FinePoint): number {
    const tip = this.cuspTipAt(z);
    return tip
      ? SHORTEST_IN_TIP * tip.length
      : Math.max(1e-10 * this.region.resolution, 2 ** -88 * this.unit);
  }

  /** This problem's face in the place of one of another problem that has the same edges. */
  ownFace({ edge, placeOnEdge }: Face): Face {
    return this.edges[edge].faces[placeOnEdge];
  }

  /** F′ of the point vortices at the jumps. */
  slopeOfJumps(z: FinePoint): Complex {
    let slope = ZERO;
    for (const face of this.jumps) {
      const { ends, previous } = face;
      const step = face.knownLayer(ends[0]) - previous.knownLayer(previous.ends[1]);
      slope = add(slope, div(complex(0, step / (2 * Math.PI)), difference(z, ends[0])));
    }
    return slope;
  }
}
