// An edge is a smooth part of the boundary, and a face is one side of it, walked with the region on
// the left. An ordinary edge has one face. A slit has two, which run opposite ways:
//
//                     region
//        face 0  ───────────────▶
//        edge    ════════════════●  the angle at the tip is 2π
//        face 1  ◀───────────────
//                     region

import type { Subcurve } from "../../../geometry/panels/subcurve";
import type { Wall } from "../../../geometry/regions/region";
import { div } from "../../../numerics/complex";
import { type FinePoint, difference, rounded, separation } from "../../../numerics/fine-point";
import type { WallCondition, WallData } from "./conditions";

export interface Edge {
  readonly subcurves: readonly Subcurve[];
  readonly faces: readonly Face[];
}

/** The given value at one end of a face. */
export interface Limit {
  value: number;
  /** Within this distance of a jump, rounding could give the value of the wrong side. */
  readonly margin: number;
  /** How much the data varies within a few such margins. */
  readonly variation: number;
}

export interface FaceGeometry {
  readonly wall: Wall;
  /** Its edge's place in the list of edges. */
  readonly edge: number;
  /** Whether the walk goes the edge's own way. That is so for an edge's first face. */
  readonly forward: boolean;
  readonly ends: readonly [FinePoint, FinePoint];
}

export class Face implements FaceGeometry {
  readonly wall: Wall;
  readonly edge: number;
  readonly forward: boolean;
  readonly ends: readonly [FinePoint, FinePoint];
  /** Whether u itself is given. On any other face the rise of u is unknown. */
  readonly isDirichlet: boolean;
  /** The right-hand side of Neumann's or Robin's condition, and the rate of Robin's. */
  readonly flux: WallData;
  readonly rate?: WallData;
  next!: Face;
  previous!: Face;
  /** The angle inside the region at the start. */
  angle: number = Math.PI;
  /** How much the given value rises on coming to this face from the one before. */
  jump: number = 0;
  /** Whether it starts at a vertex with a jump: its own, or that of another corner there, as across a slit. */
  startsAtJump: boolean = false;
  /** Whether its own jump is built into the known layer. See `knownLayer`. */
  hasRamp: boolean = false;

  constructor(
    geometry: FaceGeometry,
    private readonly condition: WallCondition,
    readonly limits: readonly [Limit, Limit],
    /** Whether u is constant along the face, or else v is. */
    readonly isLevel: boolean,
  ) {
    this.wall = geometry.wall;
    this.edge = geometry.edge;
    this.forward = geometry.forward;
    this.ends = geometry.ends;
    this.isDirichlet = "value" in condition;
    this.flux = "flux" in condition ? condition.flux : 0;
    this.rate = "flux" in condition ? condition.rate : undefined;
  }

  /** 0 for an edge's first face, and 1 for the second face of a slit. */
  get placeOnEdge(): number {
    return this.forward ? 0 : 1;
  }

  /** Whether the condition involves u itself, and so the flux is unknown: Dirichlet's or Robin's. */
  get absorbs(): boolean {
    return this.isDirichlet || this.rate !== undefined;
  }

  /** The value of u, if that is one number on the whole face and no ramp disturbs it. */
  get constantValue(): number | undefined {
    const { condition } = this;
    if (this.hasRamp || !("value" in condition)) return undefined;
    return typeof condition.value === "number" ? condition.value : undefined;
  }

  /** The given value of u at a point of a Dirichlet face. */
  value(z: FinePoint): number {
    const value = "value" in this.condition ? this.condition.value : 0;
    if (typeof value === "number") return value;
    const end = this.limits.findIndex(({ margin }, k) => separation(z, this.ends[k]) <= margin);
    return end >= 0 ? this.limits[end].value : value(rounded(z));
  }

  /**
   * The density of the known Cauchy integral, which is usually the given value. A step of h in that
   * density is a point vortex, across which u rises by h · angle/2π. So to make the whole jump, the
   * step is raised to 2π/angle times the jump, and a linear ramp takes the excess away again.
   */
  knownLayer(z: FinePoint): number {
    if (!this.hasRamp) return this.value(z);
    const [start, finish] = this.ends;
    const ramp = div(difference(z, finish), difference(start, finish)).x;
    return this.value(z) + ((2 * Math.PI) / this.angle - 1) * this.jump * ramp;
  }
}

/** In a corner of this angle at a face's start, the solution goes like the distance to this power. */
export function exponentAt(face: Face, angle: number = face.angle): number {
  return Math.PI / angle / (face.isDirichlet === face.previous.isDirichlet ? 1 : 2);
}
