// F and F′ at a user's point, with how far to trust them.

import { formatPoint, requirePoint } from "../../../geometry/curves/curve";
import { type Complex, ZERO, abs, complex, distance, isInfinite } from "../../../numerics/complex";
import { type FinePoint, finePoint, separation, shifted } from "../../../numerics/fine-point";
import { InputError } from "../../../numerics/input";
import { Field, type Reading } from "./field";
import { type MeshPoint, meshPointsAt } from "./mesh-points";
import { cornerOf } from "../problem/problem";
import type { Solution } from "../solve/solver";

/** A corner this close to straight is taken to be smooth, as its vertices were rounded. */
const NEARLY_STRAIGHT = 1e-9;
/** This near to a smooth curve, beside its length, the two sides of a cusp cannot be told apart. */
const GRAZING = 1e-12;

/** F and F′, less the pole's term. */
export interface FieldValue {
  readonly value: Complex;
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

export class Evaluator {
  private made?: Field;

  /** Where the data jumps inside a piece, whose place is known only to rounding: the error times the distance. */
  private readonly slips: { at: FinePoint; moment: number }[];
  /** How far a smooth curve may be from its true place. */
  private readonly blur: number;

  constructor(readonly solution: Solution) {
    const { walls, resolution } = solution.problem.region;
    this.blur = walls.some(({ curve }) => curve.kind === "parametric") ? resolution : 0;
    this.slips = solution.problem.edges
      .flatMap(({ faces }) => faces)
      .map(({ ends, jump, limits: [after], previous }) => {
        const [, before] = previous.limits;
        const moved = before.blur + after.blur > 0 ? Math.abs(jump) * resolution : 0;
        return {
          at: ends[0],
          moment: moved + before.wobble * before.blur + after.wobble * after.blur,
        };
      })
      .filter(({ moment }) => moment > 0);
  }

  private get field(): Field {
    return (this.made ??= new Field(this.solution));
  }

  /** At any point of the region or its boundary. */
  at(given: Complex): FieldValue {
    const { region } = this.solution.problem;
    if (region.outside && isInfinite(given)) return this.atInfinity();
    const z = requirePoint("The point", given);
    const where = region.locate(z);
    if (where === "inside") {
      const reading = this.field.inside(finePoint(z));
      // Within its blur, a panel may pass on the wrong side of the point.
      if (reading.clearance > 2 * (reading.panel?.subcurve.positionError ?? 0))
        return this.judgedInside(reading, z);
    } else if (where === "outside") {
      const { distance: gap, wall } = region.nearest(z);
      if (wall.curve.kind !== "parametric" || gap > GRAZING * wall.curve.length) {
        throw new InputError(`The point ${formatPoint(z)} lies outside the region.`);
      }
    }
    const [first, ...others] = meshPointsAt(this.solution, z);
    return { ...this.on(first), others: others.map((place) => this.field.on(place).value) };
  }

  /** At a point that is known to be strictly inside. */
  inside(z: Complex): FieldValue {
    return this.judgedInside(this.field.inside(finePoint(z)), z);
  }

  /** Every integral over the boundary vanishes there, but for the logarithm that a pole calls for. */
  private atInfinity(): FieldValue {
    const { constant, mesh, problem } = this.solution;
    const reading = { value: complex(constant), slope: ZERO, clearance: Infinity, gain: 0 };
    const farAway = shifted(mesh.tree.root.centre, complex(mesh.tree.root.radius + problem.unit));
    return { ...this.judged(reading, farAway, 0), slopeError: 0 };
  }

  private judgedInside(reading: Reading, z: Complex): FieldValue {
    return this.judged(reading, finePoint(z), reading.panel?.subcurve.positionError ?? this.blur);
  }

  on(place: MeshPoint): FieldValue {
    const { panel, face, r, gap = 0 } = place;
    const reading = this.field.on(place);
    const corner = r === 0 ? cornerOf(panel, face) : undefined;
    if (!corner) return this.judged(reading, panel.point(r), gap + panel.subcurve.positionError);

    const { angle, jump, reflecting, previous } = corner;
    const exponent =
      jump === 0 ? Math.PI / angle / (reflecting === previous.reflecting ? 1 : 2) : 0;
    const estimate = this.judged(reading, panel.subcurve.root, 0);
    // The vertex stands for a point that rounding has put beside it.
    const beside =
      gap > 0 ? this.field.on({ panel, face, r: Math.min(1, gap / panel.length) }) : reading;
    const error = estimate.error + 2 * distance(beside.value, reading.value);
    const isStraight = Math.abs(exponent - 1) <= NEARLY_STRAIGHT;
    const slopeError = isStraight
      ? estimate.slopeError
      : estimate.slopeError + abs(reading.slope) + abs(beside.slope);
    return {
      ...estimate,
      error,
      slopeError,
      exponent: isStraight || gap > 0 ? undefined : exponent,
      jump,
    };
  }

  /** `shift` is how far the point may be from where it should be, beside the boundary. */
  private judged(
    { value, slope, gain, clearance }: Reading,
    z: FinePoint,
    shift: number,
  ): FieldValue {
    const { error, unresolved } = this.solution;
    const { unit, region } = this.solution.problem;
    let [local, localSlope] = [0, 0];
    for (const { centre, length, residual, decay } of unresolved) {
      const reach = Math.max(length, Math.min(unit, separation(z, centre)));
      const effect = residual * (length / reach) ** decay;
      local += effect;
      localSlope += effect * Math.max(gain, 2 / reach);
    }
    for (const { at, moment } of this.slips) {
      const reach = Math.max(region.resolution, Math.min(unit, separation(z, at)));
      local += moment / reach;
      localSlope += moment / reach ** 2;
    }
    const moved = shift * abs(slope);
    return {
      value,
      slope,
      clearance,
      error: error + local + moved + 4 * Number.EPSILON * abs(value),
      slopeError: gain * (error + moved) + localSlope + 8 * Number.EPSILON * abs(slope),
    };
  }
}

/** The slope at a vertex where that is 0 or infinite. `level` says that the data adds none. */
export function slopeAtVertex(
  { exponent }: FieldValue,
  level: boolean,
): (Complex & { error: number; warning?: string }) | undefined {
  if (exponent === undefined) return undefined;
  if (exponent > 1) return level ? { ...ZERO, error: 0 } : undefined;
  const where = exponent === 0 ? "jump" : "re-entrant corner";
  return {
    x: Infinity,
    y: Infinity,
    error: Infinity,
    warning: `The derivative is infinite at this ${where}.`,
  };
}
