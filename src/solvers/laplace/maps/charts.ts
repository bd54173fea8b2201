// Each map is a simple function of one solution F of Laplace's equation.

import type { Region, Wall } from "../../../geometry/regions/region";
import {
  type Complex,
  INFINITY,
  abs,
  add,
  complex,
  exp,
  isInfinite,
  mul,
  scale,
  sub,
} from "../../../numerics/complex";
import type { Control } from "../../../numerics/control";
import { separation } from "../../../numerics/fine-point";
import { PanelTarget } from "../mesh/panel";
import { solveCondenser, solveQuadrilateral } from "../quantities/condenser";
import { type FieldValue, Evaluator } from "../evaluation/evaluator";
import { wallStarts } from "../evaluation/mesh-points";
import type { Solution } from "../solve/solution";
import { Solver } from "../solve/solver";
import { type Strip, inStrip, solveStrip } from "../quantities/strip";

/** A map's value and derivative. */
export interface Image {
  readonly w: Complex;
  readonly error: number;
  readonly slope: Complex;
  readonly slopeError: number;
}

export interface Chart {
  readonly evaluator: Evaluator;
  /** The map at z, given F there. */
  image(z: Complex, estimate: FieldValue): Image;
  /** The distance from w to the edge of the target; negative outside it. */
  depth(w: Complex): number;
  /** Whether the target surrounds 0. It is convex in log w, if not in w. */
  readonly encircling?: boolean;
  /** The point that goes to an infinite w, if the target reaches so far. */
  fromInfinity?(w: Complex): Complex;
  /** The size of a typical image, and of one near w, for errors to be judged against. */
  unit(w: Complex): number;
  /** The map's error in those units, away from singular points. */
  readonly error: number;
}

/** A quantity that comes with a map. */
export interface Constant {
  readonly value: number;
  readonly error: number;
}

/** F at a vertex. */
const atStart = (evaluator: Evaluator, wall: Wall): FieldValue =>
  evaluator.on(wallStarts(evaluator.solution).get(wall)!);

/** The image of each wall's start, as it is reached along that wall. */
export function imagesOfWallStarts({ evaluator, image }: Chart): Map<Wall, Complex> {
  const images = new Map<Wall, Complex>();
  for (const [wall, start] of wallStarts(evaluator.solution)) {
    images.set(wall, image(wall.curve.start, evaluator.on(start)).w);
  }
  return images;
}

const angleOf = ({ value, error }: FieldValue): Constant => ({ value: value.y, error });

/** The image exp(factor · (F − i turn)), where `factor` and `turn` have the given errors. */
function exponential(estimate: FieldValue, factor: Constant, turn: Constant): Image {
  const exponent = sub(estimate.value, complex(0, turn.value));
  const w = exp(scale(exponent, factor.value));
  const slope = scale(mul(w, estimate.slope), factor.value);
  const size = Math.abs(factor.value);
  const relative =
    size * (estimate.error + turn.error) + factor.error * (Math.abs(exponent.x) + Math.PI / size);
  const slopeError =
    abs(slope) * (relative + factor.error / size) + abs(w) * size * estimate.slopeError;
  return { w, slope, error: abs(w) * relative, slopeError };
}

/** Green's function at its pole, less the pole's own term, is the logarithm of this. */
export function conformalRadiusOf({ densities, constant, problem }: Solution): number {
  const { pole, unit } = problem;
  const [sum, target] = [{ x: constant, y: 0 }, new PanelTarget()];
  for (const density of densities) {
    const { panel, charge } = density;
    density.addValue(target.at(panel, pole!), sum);
    sum.x += charge * Math.log(separation(pole!, panel.subcurve.root) / unit);
  }
  return unit * Math.exp(sum.x);
}

/** Green's function with its pole at infinity goes like log(|z| / capacity) there. */
export const logarithmicCapacityOf = ({ constant, problem }: Solution): number =>
  problem.unit * Math.exp(-constant);

/** With F as Green's function less its pole, the map is (z − at) e^(−F). */
export function diskChart(solution: Solution): Chart {
  const evaluator = new Evaluator(solution, "F");
  const { pole, unit } = solution.problem;
  let turn: Constant | undefined;
  return {
    evaluator,
    error: 2 * solution.errors.ofF,
    depth: (w) => 1 - abs(w),
    unit: () => 1,
    image(z, estimate) {
      turn ??= angleOf(evaluator.at(pole!, false));
      const factor = exponential(estimate, { value: -1, error: 0 }, turn);
      const offset = scale(sub(z, pole!), 1 / unit);
      return {
        w: mul(offset, factor.w),
        error: abs(offset) * factor.error,
        slope: add(scale(factor.w, 1 / unit), mul(offset, factor.slope)),
        slopeError: factor.error / unit + abs(offset) * factor.slopeError,
      };
    },
  };
}

/** With F as Green's function with its pole at infinity, the map is e^F. */
export function outsideChart(
  region: Region,
  goal: number,
  control: Control,
): Chart & { capacity: number } {
  const solution = new Solver(region, { pole: INFINITY }, control).solve("F", goal);
  const capacity = logarithmicCapacityOf(solution);
  return {
    evaluator: new Evaluator(solution, "F"),
    capacity,
    error: solution.errors.ofF,
    encircling: true,
    depth: (w) => abs(w) - 1,
    unit: abs,
    fromInfinity: () => INFINITY,
    image(z, estimate) {
      if (!isInfinite(z))
        return exponential(estimate, { value: 1, error: 0 }, { value: 0, error: 0 });
      const slopeError = solution.errors.ofF / capacity;
      return { w: INFINITY, error: 0, slope: complex(1 / capacity), slopeError };
    },
  };
}

/** With F's real part 0 on the outer wall and 1 on the inner, the map is e^(−modulus · F). */
export function annulusChart(
  region: Region,
  first: Wall,
  goal: number,
  control: Control,
): Chart & { modulus: Constant } {
  const inner = region.circuits.find((circuit) => !circuit.includes(first))!;
  const plate = new Set(inner);
  // The map's error is the modulus times that of F, twice over, and about 2π times the modulus's relative error.
  const wanted = { wanted: "F", goal: goal / 16 } as const;
  const { solution, capacity, error } = solveCondenser(region, new Map(), plate, wanted, control);
  const evaluator = new Evaluator(solution, "F");
  const value = (2 * Math.PI) / capacity;
  const modulus = { value, error: (value * error) / capacity };
  const turn = angleOf(atStart(evaluator, first));
  return {
    evaluator,
    modulus,
    error: 2 * value * solution.errors.ofF + modulus.error * (1 + Math.PI / value),
    encircling: true,
    depth: (w) => Math.min(1 - abs(w), abs(w) - Math.exp(-value)),
    unit: () => 1,
    image: (_, estimate) => exponential(estimate, { ...modulus, value: -value }, turn),
  };
}

export function stripChart(
  region: Region,
  [left, zero, right]: readonly Wall[],
  goal: number,
  control: Control,
): Chart & { strip: Strip } {
  const strip = solveStrip(region, left, right, goal / 2, control);
  const { evaluator } = strip;
  const origin = atStart(evaluator, zero);
  return {
    evaluator,
    strip,
    fromInfinity: ({ x }) => (x < 0 ? left : right).curve.start,
    error: evaluator.solution.errors.ofF + origin.error,
    depth: ({ y }) => Math.min(y, 1 - y),
    unit: () => 1,
    image: (_, { value, error, slope, slopeError }) => ({
      w: inStrip(sub(value, complex(0, origin.value.y))),
      error: error + origin.error,
      slope: inStrip(slope),
      slopeError,
    }),
  };
}

/** F itself, with its real part 0 and 1 on the left and right sides, and the other two reflecting. */
export function rectangleChart(
  region: Region,
  corners: readonly Wall[],
  goal: number,
  control: Control,
): Chart & { modulus: Constant } {
  const { solution, capacity, error } = solveQuadrilateral(
    region,
    corners,
    { wanted: "F", goal: goal / 2 },
    control,
  );
  const evaluator = new Evaluator(solution, "F");
  const origin = atStart(evaluator, corners[0]);
  const unit = Math.max(1, capacity);
  return {
    evaluator,
    modulus: { value: capacity, error },
    error: (solution.errors.ofF + origin.error) / unit,
    depth: ({ x, y }) => Math.min(x, 1 - x, y, capacity - y),
    unit: () => unit,
    image: (_, estimate) => ({
      ...estimate,
      w: sub(estimate.value, complex(0, origin.value.y)),
      error: estimate.error + origin.error,
    }),
  };
}
