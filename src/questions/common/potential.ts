// A real function on a region, with each of its values judged against the tolerance.

import { isPoint } from "../../geometry/curves/curve";
import { type Complex, abs } from "../../numerics/complex";
import { type Control, checkpoint } from "../../numerics/control";
import { manyValues } from "../../numerics/many-points";
import type { ComputedLevel, ComputedPotential } from "../../solvers/laplace";
import { byIndex } from "../../solvers/map";
import type { MapValue, PotentialValue } from "../../solvers/result";
import type { Input } from "./input";
import { type Verdict, WORST_USEFUL_ERROR, errorMayBe, missedTolerance } from "./verdict";

export interface PotentialFunctions {
  evaluate(z: Complex): PotentialValue;
  /** `evaluate` for a list of points. A fault names the point by its index. */
  evaluateAll(points: readonly Complex[]): PotentialValue[];
  gradient(z: Complex): MapValue;
}

/** A function that can be read anywhere in a region or on its boundary, infinity included. */
export interface Potential extends PotentialFunctions, Verdict {}

/** A value's tolerance is relative to the value, or to `unit` if that is more. */
export function judgedValue(
  { value, error, cause }: ComputedLevel,
  tolerance: number,
  unit: number,
  isSolveWithin: boolean,
): PotentialValue {
  const size = Math.max(unit, Math.abs(value));
  if (error <= tolerance * size) return { value, error };
  const warning =
    cause || isSolveWithin
      ? errorMayBe(cause ?? "The solution is singular near this point", error)
      : missedTolerance(tolerance, error, size);
  return { value, error, warning };
}

/** `solved` is called when a value is first asked for. */
export function potentialFunctions(
  solved: () => ComputedPotential,
  { region, tolerance }: Pick<Input, "region" | "tolerance">,
  unit: number,
  control: Control,
): PotentialFunctions {
  const isSolveWithin = (): boolean => solved().error <= tolerance * unit;

  const evaluate = (z: Complex): PotentialValue =>
    judgedValue(solved().value(z), tolerance, unit, isSolveWithin());

  function evaluateAll(points: readonly Complex[]): PotentialValue[] {
    const at = byIndex(points, evaluate);
    const { seriesOn, closedForm } = solved();
    const isWithin = isSolveWithin();
    const analytic = {
      at,
      isUsable: isPoint,
      seriesOn,
      clearance: (z: Complex) => (region.locate(z) === "inside" ? region.nearest(z).distance : 0),
      accept(regular: number, _: number, error: number, index: number): PotentialValue {
        const term = closedForm(points[index]);
        if (!Number.isFinite(term)) return at(index);
        const found = { value: regular + term, error: error + 2 * Number.EPSILON * Math.abs(term) };
        if (found.error <= tolerance * unit) return found;
        // A series is a little less accurate than one value alone, which may yet meet the tolerance.
        const judged = judgedValue(found, tolerance, unit, isWithin);
        return judged.warning && isWithin ? at(index) : judged;
      },
    };
    const values = manyValues(points, analytic, (done) => checkpoint(control, done));
    checkpoint(control, 1);
    return values;
  }

  function gradient(z: Complex): MapValue {
    const found = solved().gradient(z);
    if (found.warning) return found;
    if (solved().error > tolerance * Math.max(unit, solved().size))
      return { ...found, warning: missedTolerance(tolerance, found.error) };
    if (found.error <= WORST_USEFUL_ERROR * Math.max(abs(found), solved().steepness)) return found;
    const cause = "The gradient is sensitive this close to the boundary";
    return { ...found, warning: errorMayBe(cause, found.error) };
  }

  return { evaluate, evaluateAll, gradient };
}
