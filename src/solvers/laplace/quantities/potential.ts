// The real part u of a solution, with the pole's term put back, at a user's point.

import {
  type Complex,
  ONE,
  ZERO,
  abs,
  conj,
  distance,
  div,
  isInfinite,
  sub,
} from "../../../numerics/complex";
import { InputError } from "../../../numerics/input";
import { type Series, seriesOfSlopes } from "../../../numerics/disk-series";
import type { ComputedValue } from "../../map";
import type { Computed } from "../../result";
import { Evaluator, slopeAtVertex } from "../evaluation/evaluator";
import { type Solution, sizeOf } from "../solve/solution";

/** A value that has not been judged against a tolerance. `cause` says why its error is unusually large. */
export interface ComputedLevel {
  readonly value: number;
  readonly error: number;
  readonly cause?: string;
}

/** A real function on a region. `error` is that of its values, away from singular points. */
export interface ComputedPotential extends Computed {
  /** The size of its values on the boundary, and that of a typical gradient. */
  readonly size: number;
  readonly steepness: number;
  /** The part of `error` that may vary from point to point nearby, and so makes that of the gradient. */
  readonly varyingError: number;
  value(z: Complex): ComputedLevel;
  /** The function is the real part of an analytic one, plus a term in closed form. This is the first's series in a disk of the region, if it has a short one. */
  seriesOn(centre: Complex, radius: number): Series | undefined;
  closedForm(z: Complex): number;
  gradient(z: Complex): ComputedValue;
}

export function realPartOf(solution: Solution): ComputedPotential {
  const { problem, errors, warnings, limitedByRounding } = solution;
  const { pole, unit, region } = problem;
  const evaluator = new Evaluator(solution, "u");
  const growsAtInfinity = problem.conditions.pole !== undefined && !pole;

  /** At infinity a finite pole's logarithm cancels that of the charge on the boundary. */
  function poleTerm(z: Complex): number {
    if (isInfinite(z)) return growsAtInfinity ? Infinity : 0;
    return pole ? -Math.log(distance(z, pole) / unit) : 0;
  }

  function value(z: Complex): ComputedLevel {
    const { value: regular, error: fieldError, others = [], jump = 0 } = evaluator.realPartAt(z);
    const singular = poleTerm(z);
    if (singular === Infinity) return { value: Infinity, error: 0 };
    const ambiguity = Math.max(Math.abs(jump), ...others.map(({ x }) => Math.abs(x - regular.x)));
    const found = {
      value: regular.x + singular,
      error: fieldError + ambiguity + 2 * Number.EPSILON * Math.abs(singular),
    };
    if (ambiguity <= fieldError) return found;
    return {
      ...found,
      cause: "The value here depends on the side from which the point is reached",
    };
  }

  function gradient(z: Complex): ComputedValue {
    const field = evaluator.at(z);
    if (isInfinite(z)) return { ...ZERO, error: 0 };
    if (pole && distance(z, pole) === 0) {
      throw new InputError("Green's function has no gradient at its pole.");
    }
    const atVertex = slopeAtVertex(field, problem.isLevel);
    if (atVertex) return atVertex;
    const slope = conj(pole ? sub(field.slope, div(ONE, sub(z, pole))) : field.slope);
    if (field.others?.length && region.nearest(z).wall.twin) {
      return { ...slope, error: Infinity, warning: "The gradient on a slit depends on the side." };
    }
    return { ...slope, error: field.slopeError + 4 * Number.EPSILON * abs(slope) };
  }

  const seriesOn = (centre: Complex, radius: number): Series | undefined =>
    seriesOfSlopes(
      (z) => evaluator.slopeInside(z),
      (z) => evaluator.realPartInside(z),
      centre,
      radius,
    );

  const size = sizeOf(solution);
  return {
    error: errors.ofU,
    warnings,
    limitedByRounding,
    size,
    steepness: size / unit,
    varyingError: errors.variation,
    value,
    gradient,
    seriesOn,
    closedForm: poleTerm,
  };
}

/** The same function plus a constant. Each has an error: the constant its own, and the function a further `varying` one. */
export function shiftedBy(
  potential: ComputedPotential,
  { value: constant, error: ofConstant }: ComputedLevel,
  varying: number,
): ComputedPotential {
  const added = ofConstant + varying;
  if (constant === 0 && added === 0) return potential;
  // A gradient's error is at most in proportion to the varying error of the values.
  const growth = 1 + varying / potential.varyingError;
  return {
    ...potential,
    error: potential.error + added,
    varyingError: potential.varyingError + varying,
    value(z) {
      const found = potential.value(z);
      return { ...found, value: found.value + constant, error: found.error + added };
    },
    seriesOn(centre, radius) {
      const series = potential.seriesOn(centre, radius);
      if (series) series.terms[0] += constant;
      return series && { ...series, error: series.error + added };
    },
    gradient(z) {
      const found = potential.gradient(z);
      return { ...found, error: growth * found.error };
    },
  };
}

export interface InteriorReading {
  readonly value: number;
  readonly gradient: Complex;
  /** At most the distance to the boundary, and at least a third of it. */
  readonly clearance: number;
}

/** u and its gradient together, at points that are known to be strictly inside. */
export function interiorReader(solution: Solution): (z: Complex) => InteriorReading {
  const evaluator = new Evaluator(solution, "u");
  const { pole, unit } = solution.problem;
  return (z) => {
    const { value, slope, clearance } = evaluator.inside(z);
    if (!pole) return { value: value.x, gradient: conj(slope), clearance };
    const offset = sub(z, pole);
    return {
      value: value.x - Math.log(abs(offset) / unit),
      gradient: conj(sub(slope, div(ONE, offset))),
      clearance,
    };
  };
}
