// The mean exit time T has ΔT = −2. So T + |z − at|²/2 is harmonic, with known boundary values.

import { interiorPoint, startingPoint } from "../../geometry/regions/interior-point";
import type { Shape } from "../../geometry/regions/region";
import { type Complex, dot, sub } from "../../numerics/complex";
import { checkpoint } from "../../numerics/control";
import { difference, separation } from "../../numerics/fine-point";
import { InputError } from "../../numerics/input";
import { type SolverOptions, verdict } from "../result";
import { type LaplaceOptions, settingOf } from "./options";
import { type Potential, potentialOf } from "./potential";
import { type Solution, Solver } from "./solve/solver";

export interface ExitTime extends Potential {
  readonly at: Complex;
  /** The mean time from `at`, for standard Brownian motion: 1/2 from the unit disk's centre. */
  readonly time: number;
}

const halfSquare = (z: Complex): number => dot(z, z) / 2;

/** The mean of |z − at|²/2 over where the particle stops, and how a residual is magnified in it. */
function meanOverExits({ densities, problem }: Solution): { time: number; gain: number } {
  const at = problem.pole!;
  let [time, gain] = [0, 0];
  for (const { panel, re } of densities) {
    const { nodes, weights } = panel.rule(panel.subcurve.curve.kind === "segment" ? 0.1 : 1e-17);
    nodes.forEach((r, j) => {
      const charge = re.reduce((sum, c, k) => sum + c * weights[j * panel.basis.order + k], 0);
      time += charge * halfSquare(difference(panel.point(r), at));
    });
    gain += (panel.length * (separation(panel.centre, at) + panel.radius)) / Math.PI;
  }
  return { time, gain };
}

/**
 * How long the particle lives, on average, before it meets an absorbing piece.
 *
 *     exitTime(stadium(1)).time;                        // 0.88535017704…
 *     exitTime(stadium(1), { reflect: [0, 2] }).time;   // with reflectingGraph for sides
 *
 * The tolerance is relative: to the time, or to the square of the region's inradius if that is more.
 * `evaluate` gives the time from any other point.
 */
export function exitTime(shape: Shape, options: LaplaceOptions & SolverOptions = {}): ExitTime {
  const { region, reflecting, tolerance, doubts } = settingOf(shape, options, ["at", "reflect"]);
  if (region.outside) {
    throw new InputError(
      "The mean exit time from an unbounded region is infinite: the particle is sure to come back, but may wander very far first.",
    );
  }
  const at = startingPoint(region, options.at);
  const typical = region.nearest(interiorPoint(region)).distance ** 2;
  const goal = (tolerance * typical) / 4;
  let everywhere: Potential | undefined;
  const field = (): Potential => {
    const data = (z: Complex): number => halfSquare(sub(z, at));
    const drift = reflecting.size > 0 ? at : undefined;
    everywhere ??= potentialOf(
      new Solver(region, { reflecting, data, drift, conjugate: false }, options).solve(goal),
      Infinity,
      1,
      [],
    );
    return everywhere;
  };
  const evaluate: Potential["evaluate"] = (z) => {
    const { value: lifted, error } = field().evaluate(z);
    const value = Math.max(0, lifted - halfSquare(sub(z, at)));
    const [warning] = verdict(error, tolerance, Math.max(value, typical)).warnings;
    return warning ? { value, error, warning } : { value, error };
  };

  // Green's function has simpler corners than T, so it is the quicker way to one value.
  const byGreen = (): { value: number; error: number; unseen: readonly string[] } => {
    const solver = new Solver(region, { pole: at, conjugate: false }, options);
    const reach = region.walls.reduce(
      (most, { curve }) => Math.max(most, halfSquare(sub(curve.start, at))),
      typical,
    );
    const solution = solver.solve(goal / (region.perimeter * Math.sqrt(reach)));
    const { time, gain } = meanOverExits(solution);
    return { value: Math.max(0, time), error: gain * solution.error, unseen: solution.doubts };
  };
  const {
    value: time,
    error,
    unseen,
  } = reflecting.size > 0 ? { ...evaluate(at), unseen: field().warnings } : byGreen();
  checkpoint(options, 1);
  return {
    at,
    time,
    ...verdict(error, tolerance, Math.max(time, typical), [...doubts, ...unseen]),
    evaluate,
    gradient(z) {
      const slope = field().gradient(z);
      return { ...slope, ...sub(slope, sub(z, at)) };
    },
  };
}
