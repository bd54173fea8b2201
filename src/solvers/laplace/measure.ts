// Harmonic measure is the flux of Green's function, so one solve gives that of every piece.

import type { Shape, Wall } from "../../geometry/regions/region";
import { type Complex, ONE, abs, div, sub } from "../../numerics/complex";
import { type Control, checkpoint, stage } from "../../numerics/control";
import { rounded } from "../../numerics/fine-point";
import { requireInteger, requireNumber } from "../../numerics/input";
import { largestMagnitude } from "../../numerics/vector";
import {
  type HarmonicMeasure,
  type SolverOptions,
  type Verdict,
  endsMeasure,
  verdict,
} from "../result";
import { Evaluator, slopeAtVertex } from "./evaluation/evaluator";
import { sharpen } from "./faint";
import { type LaplaceOptions, type Setting, settingOf } from "./options";
import { meshPointsAt } from "./evaluation/mesh-points";
import { tryAsPolygon } from "./polygon";
import { INFINITY, type PotentialValue, poleFor } from "./potential";
import { type Solution, Solver } from "./solve/solver";

export interface RegionMeasure extends HarmonicMeasure, Verdict {
  readonly error: number;
  /** Each piece's own error, which for a faint one may be far below `error`. */
  readonly errors: number[];
  /** The measure per unit of length, at the parameter t of a piece, from −1 to 1. */
  density(piece: number, t: number): PotentialValue;
}

/** The error of v with which each measure, and that of a built-in shape's two ends, is within the tolerance. */
export const goalFor = ({ region, tolerance }: Setting): number =>
  (region.provenance.ends || region.walls.length > region.pieces.length ? 1.4 : 2.8) * tolerance;

export interface Measures {
  readonly pieces: number[];
  readonly errors: number[];
  readonly error: number;
  readonly doubts?: readonly string[];
}

/** With a `control`, faint measures are looked at again. */
export function measuresIn(
  solution: Solution,
  { region, reflecting, tolerance }: Setting,
  control?: Control,
): Measures {
  const { problem, fluxes, unresolved, blur } = solution;
  const pieces = fluxes.map((flux) => Math.max(0, Math.min(1, flux)));
  const errors = pieces.map(() => 0);
  // Rounding in a wall close to the start moves only the little measure that is elsewhere.
  const elsewhere = 1 - largestMagnitude(pieces);
  const loose = unresolved.reduce(
    (most, { residual }) => Math.max(most, residual),
    solution.error - blur * Math.max(0, 1 - 4 * elsewhere),
  );
  // A wall's measure is the change in v between its ends, over 2π.
  for (const { piece } of region.walls)
    errors[piece] += reflecting.has(piece) ? 0 : loose / Math.PI;
  if (control && problem.pole && reflecting.size === 0)
    sharpen(region, rounded(problem.pole), pieces, errors, tolerance, control);
  const ofEnds = region.provenance.ends ? (2 * loose) / Math.PI : 0;
  const error = Math.min(
    1,
    errors.reduce((most, one) => Math.max(most, one), ofEnds),
  );
  return { pieces, errors, error, doubts: solution.doubts };
}

/** `solution` is called only if a density is asked for. */
export function measureOf(
  { pieces, errors, error, doubts = [] }: Measures,
  solution: () => Solution,
  { region, reflecting, tolerance, doubts: given }: Setting,
  at: Complex,
): RegionMeasure {
  let evaluator: Evaluator | undefined;
  return {
    at,
    pieces,
    errors,
    p: endsMeasure(region, pieces),
    ...verdict(error, tolerance, 1, [...given, ...doubts]),
    density(piece, t) {
      requireInteger("The piece's index", piece, 0, pieces.length - 1);
      requireNumber("The parameter t", t, -1, 1);
      const z = region.pieces[piece].point(t);
      const holds = ({ piece: k, from, to }: Wall): boolean =>
        k === piece && (t - from) * (t - to) <= 0;
      const wall = reflecting.has(piece) ? undefined : region.walls.find(holds);
      if (!wall) return { value: 0, error: 0 };
      evaluator ??= new Evaluator(solution());
      const estimate = evaluator.on(meshPointsAt(evaluator.solution, z, wall)[0]);
      const { x, error, warning } = slopeAtVertex(estimate, true) ?? {
        x: abs(at === INFINITY ? estimate.slope : sub(estimate.slope, div(ONE, sub(z, at)))),
        error: estimate.slopeError,
      };
      const density = { value: x / (2 * Math.PI), error: error / (2 * Math.PI) };
      return warning ? { ...density, warning: "The density is infinite at this corner." } : density;
    },
  };
}

/**
 * The chance that the particle stops on each piece, in any region and with any pieces reflecting.
 * Outside a shape it comes from infinity, unless `at` says otherwise.
 *
 *     harmonicMeasure(region([outer, hole]), { at: { x: 0, y: 0.5 }, reflect: [0] }).pieces;
 *
 * See docs/laplace.md. Rounding limits the tolerance to about 1e-13.
 */
export function harmonicMeasure(
  shape: Shape,
  options: LaplaceOptions & SolverOptions = {},
): RegionMeasure {
  const setting = settingOf(shape, options, ["at", "reflect"]);
  const { region, reflecting } = setting;
  const pole = poleFor(region, options.at);
  const solve = (control: Control): Solution =>
    new Solver(region, { reflecting, pole, conjugate: true }, control).solve(goalFor(setting));
  const at = pole === "infinity" ? INFINITY : pole;
  const { found, rest } =
    reflecting.size === 0
      ? tryAsPolygon(region, at, setting.tolerance, options)
      : { rest: options };
  const solution = found ? undefined : solve(stage(rest, 0, 0.9));
  const measures = found ?? measuresIn(solution!, setting, stage(rest, 0.9, 1));
  checkpoint(options, 1);
  return measureOf(measures, () => solution ?? solve(options), setting, at);
}
