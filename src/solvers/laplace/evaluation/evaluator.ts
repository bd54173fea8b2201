// F and F′ at a user's point, with how far to trust them.

import { formatPoint, isPoint, requirePoint } from "../../../geometry/curves/curve";
import { type Complex, ZERO, abs, complex, distance, isInfinite } from "../../../numerics/complex";
import type { SlopeSample } from "../../../numerics/disk-series";
import { type FinePoint, finePoint, separation, shifted } from "../../../numerics/fine-point";
import { InputError } from "../../../numerics/input";
import { FAR_AWAY, PointErrors } from "../error/at-point";
import { SingularPoints } from "../error/singular-points";
import { nearestPanel } from "../mesh/nearest-panel";
import { cornerOf } from "../mesh/sides";
import { exponentAt } from "../problem/face";
import type { Solution } from "../solve/solution";
import { Field, type Reading, slopeParameter } from "./field";
import { type MeshPoint, meshPointsAt } from "./mesh-points";
import { NEARLY_STRAIGHT, slopeNearVertex } from "./near-vertex";

/** This near to a smooth curve, beside its length, the two sides of a cusp cannot be told apart. */
const GRAZING = 1e-12;
/** The sums at a point may add this share of the solution's own error. */
const FOR_SUMS = 1 / 256;
/** In the sums, each layer's size is multiplied by two logarithms of distances. They are taken to be at least this large. */
const LEAST_LOGARITHM = 4;

/** F and F′, less the pole's term. */
export interface FieldValue {
  readonly value: Complex;
  /** The error of u alone, or of F, as the evaluator was asked. */
  readonly error: number;
  readonly slope: Complex;
  readonly slopeError: number;
  /** At most the distance to the boundary, and at least a third of it. */
  readonly clearance: number;
  /** At a vertex, F goes like the distance to this power. It is 0 where the data jumps. */
  readonly exponent?: number;
  /** For a point on a slit or at a pinch, what F may be instead. */
  readonly others?: readonly Complex[];
  /** At a vertex where the data jumps, by how much. */
  readonly jump?: number;
}

/** What is made when the first point is asked for. */
interface Parts {
  readonly field: Field;
  readonly errors: PointErrors;
  readonly singularPoints: SingularPoints;
  /** What the sums at a point may neglect, and the most that u's own error may be. */
  readonly neglected: number;
  readonly ofAnyValue: number;
}

export class Evaluator {
  private made?: Parts;
  /** How far a parametric curve may be from its true place. Segments and arcs are exact. */
  private readonly positionError: number;

  constructor(
    readonly solution: Solution,
    private readonly wanted: "u" | "F",
  ) {
    const { walls, resolution } = solution.problem.region;
    this.positionError = walls.some(({ curve }) => curve.kind === "parametric") ? resolution : 0;
  }

  private get parts(): Parts {
    if (this.made) return this.made;
    const { solution } = this;
    const allowed = FOR_SUMS * Math.min(solution.errors.variation, solution.strength);
    return (this.made = {
      field: new Field(solution, allowed),
      errors: new PointErrors(solution),
      singularPoints: new SingularPoints(solution),
      neglected: allowed,
      ofAnyValue: solution.errors.ofU,
    });
  }

  /** At any point of the region or its boundary. Beside a wall, a close estimate of the slope's error takes as long as the rest. */
  at(given: Complex, needsSlope: boolean = true): FieldValue {
    const { region } = this.solution.problem;
    if (region.outside && isInfinite(given)) return this.atInfinity();
    const z = requirePoint("The point", given);
    const where = region.locate(z);
    if (where === "inside") {
      const reading = this.withNearest(this.parts.field.inside(finePoint(z)), finePoint(z));
      // So close to it, a panel may pass on the wrong side of the point.
      if (reading.clearance > 2 * this.shiftNear(reading))
        return this.withErrors(reading, finePoint(z), this.shiftNear(reading), needsSlope);
    } else if (where === "outside") {
      const { distance: gap, wall } = region.nearest(z);
      if (wall.curve.kind !== "parametric" || gap > GRAZING * wall.curve.length) {
        throw new InputError(`The point ${formatPoint(z)} lies outside the region.`);
      }
    }
    const [first, ...others] = meshPointsAt(this.solution, z);
    return { ...this.on(first), others: others.map((place) => this.parts.field.on(place).value) };
  }

  /** The same for u alone, which is quicker where the slope does not enter its error. */
  realPartAt(z: Complex): Pick<FieldValue, "value" | "error" | "others" | "jump"> {
    const { region } = this.solution.problem;
    if (this.positionError > 0 || !isPoint(z) || region.locate(z) !== "inside") return this.at(z);
    const { field, errors } = this.parts;
    const point = finePoint(z);
    const rough = field.inside(point, false);
    if (this.shiftNear(rough) > 0) return this.at(z);
    // With u given everywhere, no channel adds to its error.
    const reading = this.solution.problem.isDirichlet ? rough : this.withNearest(rough, point);
    const { value, clearance } = reading;
    const ofSingular = this.parts.singularPoints.errorAt(point, clearance).value;
    return {
      value,
      error:
        errors.ofValue(reading, "u") +
        this.errorOfSums(reading.toOthers) +
        ofSingular +
        4 * Number.EPSILON * abs(value),
    };
  }

  /** At a point that is known to be strictly inside, with only a rough bound on the slope's error. */
  inside(z: Complex): FieldValue {
    const reading = this.parts.field.inside(finePoint(z));
    // These errors must hold for a whole disk of points, and so are not those beside any one panel.
    const anywhere = { ...reading, nearest: undefined };
    return this.withErrors(anywhere, finePoint(z), this.shiftNear(reading), false);
  }

  /** u alone, at a point that is known to be strictly inside. */
  realPartInside(z: Complex): number {
    return this.parts.field.inside(finePoint(z), false).value.x;
  }

  /** F′ alone at such a point, with an error of u that holds whatever panels are near. */
  slopeInside(z: Complex): SlopeSample {
    const { field, ofAnyValue } = this.parts;
    const point = finePoint(z);
    const { slope, toOthers } = field.slopeInside(point);
    const ofSums = this.errorOfSums(toOthers);
    const ofSingular = this.parts.singularPoints.errorAt(point, Infinity).value;
    return { slope, error: ofAnyValue + ofSums + ofSingular + this.positionError * abs(slope) };
  }

  /** At a point of the mesh. */
  on(place: MeshPoint): FieldValue {
    const { field } = this.parts;
    const { panel, face, r, gap = 0 } = place;
    const reading = field.on(place);
    const corner = r === 0 ? cornerOf(panel, face) : undefined;
    if (!corner) {
      return this.withErrors(
        reading,
        panel.point(slopeParameter(r)),
        gap + panel.subcurve.positionError,
      );
    }

    const { jump } = corner;
    const exponent = jump === 0 ? exponentAt(corner) : 0;
    const estimate = this.withErrors(reading, panel.point(slopeParameter(0)), 0);
    // The vertex stands for a point that rounding has put beside it.
    const beside =
      gap > 0 ? field.on({ panel, face, r: Math.min(1, gap / panel.length) }) : reading;
    const isStraight = Math.abs(exponent - 1) <= NEARLY_STRAIGHT;
    // The vortex of another corner's jump spoils F on the last, unresolved panels of this one.
    const clear = corner.startsAtJump && jump === 0 ? this.clearOfVertex(place) : undefined;
    return {
      ...estimate,
      value: clear?.value ?? estimate.value,
      error: clear?.error ?? estimate.error + 2 * distance(beside.value, reading.value),
      slopeError: estimate.slopeError + (isStraight ? 0 : abs(estimate.slope) + abs(beside.slope)),
      exponent: isStraight || gap > 0 ? undefined : exponent,
      jump,
    };
  }

  /** F at a vertex, from the point along the face at which the two errors, of F and of stopping short, are least. */
  private clearOfVertex({ panel, face }: MeshPoint): Pick<FieldValue, "value" | "error"> {
    const { mesh } = this.solution;
    const { root } = panel.subcurve;
    let best = { value: ZERO, error: Infinity };
    const step = panel.subcurve.direction;
    for (let i = mesh.panels.indexOf(panel); mesh.panels[i]?.edge === panel.edge; i += step) {
      const { value, error, slope } = this.on({ panel: mesh.panels[i], face, r: 0.5 });
      const shortfall =
        (abs(slope) * separation(mesh.panels[i].point(0.5), root)) /
        exponentAt(cornerOf(panel, face)!);
      if (error + 2 * shortfall < best.error) best = { value, error: error + 2 * shortfall };
    }
    return best;
  }

  /** What the sums neglect, and their rounding, at this distance from the panels that are not near. */
  private errorOfSums(distance: number): number {
    const { strength, problem } = this.solution;
    const logarithm = Math.max(LEAST_LOGARITHM, Math.log(problem.unit / distance));
    return this.parts.neglected + 2 * logarithm * Number.EPSILON * strength;
  }

  /** The same reading with its nearest panel, and the true distance to it. */
  private withNearest(reading: Reading, z: FinePoint): Reading {
    if (reading.nearest !== undefined) return reading;
    const { index, distance } = nearestPanel(this.solution.mesh, z);
    return { ...reading, nearest: index, clearance: distance };
  }

  /** How far the boundary near a point may be from its true place. */
  private shiftNear({ near }: Reading): number {
    const { panels } = this.solution.mesh;
    if (near.length === 0) return this.positionError;
    let shift = 0;
    for (const index of near) shift = Math.max(shift, panels[index].subcurve.positionError);
    return shift;
  }

  /** Every integral over the boundary vanishes there, but for the logarithm that a pole calls for. */
  private atInfinity(): FieldValue {
    const { constant, mesh, problem } = this.solution;
    const reading = { value: complex(constant), slope: ZERO, ...FAR_AWAY };
    const farAway = shifted(mesh.tree.root.centre, complex(mesh.tree.root.radius + problem.unit));
    return { ...this.withErrors(reading, farAway, 0), slopeError: 0 };
  }

  /** `shift` is how far the point may be from where it should be, relative to the boundary. */
  private withErrors(
    reading: Reading,
    z: FinePoint,
    shift: number,
    needsSlope: boolean = true,
  ): FieldValue {
    if (!needsSlope && shift === 0) return this.asRead(reading, z, 0, false);
    const direct = this.asRead(reading, z, shift);
    if (reading.nearest === undefined) return direct;
    const { problem, mesh } = this.solution;
    const panel = mesh.panels[reading.nearest];
    const [face] = problem.edges[panel.edge].faces;
    const carried = slopeNearVertex(problem, panel, z, (r) => this.on({ panel, face, r }));
    if (!carried || !(carried.slopeError < direct.slopeError)) return direct;
    return { ...this.asRead({ ...reading, slope: carried.slope }, z, shift), ...carried };
  }

  private asRead(
    reading: Reading,
    z: FinePoint,
    shift: number,
    needsSlope: boolean = true,
  ): FieldValue {
    const { value, slope, clearance } = reading;
    const { errors } = this.parts;
    const { problem } = this.solution;
    const added = shift * abs(slope) + this.errorOfSums(reading.toOthers);
    const singular = this.parts.singularPoints.errorAt(z, clearance);
    // In the tip of a cusp u lies between its two values, but v and the slope grow without limit.
    const inCusp = problem.cuspTipAt(z) ? Infinity : 0;
    const error = errors.ofValue(reading, this.wanted) + added + (this.wanted === "F" ? inCusp : 0);
    const slopeError =
      (needsSlope ? errors.ofSlope(z, reading, added) : errors.ofSlopeInside(reading, added)) +
      inCusp;
    return {
      value,
      slope,
      clearance,
      error: error + singular.value + 4 * Number.EPSILON * abs(value),
      slopeError: slopeError + singular.slope + 8 * Number.EPSILON * abs(slope),
    };
  }
}

/** The slope at a vertex where that is 0 or infinite. `isLevel` says that the data adds none. */
export function slopeAtVertex(
  { exponent }: FieldValue,
  isLevel: boolean,
): (Complex & { error: number; warning?: string }) | undefined {
  if (exponent === undefined) return undefined;
  if (exponent > 1) return isLevel ? { ...ZERO, error: 0 } : undefined;
  const where = exponent === 0 ? "jump" : "re-entrant corner";
  return {
    x: Infinity,
    y: Infinity,
    error: Infinity,
    warning: `The derivative is infinite at this ${where}.`,
  };
}
