import type { Shape, Wall } from "../geometry/regions/region";
import type { Complex } from "../numerics/complex";
import { type Control, checkpoint, stage } from "../numerics/control";
import { requireInteger, requireNumber } from "../numerics/input";
import { densityOfMeasure, measuresByLaplace } from "../solvers/laplace";
import type { PotentialValue, SolverOptions } from "../solvers/result";
import { type Input, type LaplaceOptions, checkedInput, checkedStart } from "./common/input";
import { type CheckedMeasures, assembled } from "./measures/assembly";
import { withFaintRefined } from "./measures/faint";
import { type Measures, computeMeasures } from "./measures/methods";

export interface RegionMeasure extends CheckedMeasures {
  /** The measure per unit of length, at the parameter t of a piece, from −1 to 1. */
  density(piece: number, t: number): PotentialValue;
}

/** The part of the progress that the first answer fills. Refining faint measures has the rest. */
const FIRST_ANSWER = 0.9;

/** Densities come from Green's function, which is solved for only if one is asked for. */
function densityFunction(
  first: Measures,
  { region, conditions, tolerance }: Input,
  at: Complex,
  control: Control,
): RegionMeasure["density"] {
  let densityAt: ReturnType<typeof densityOfMeasure> | undefined;
  return (piece, t) => {
    requireInteger("The piece's index", piece, 0, region.pieces.length - 1);
    requireNumber("The parameter t", t, -1, 1);
    const holdsPoint = (wall: Wall): boolean =>
      wall.piece === piece && (t - wall.from) * (t - wall.to) <= 0;
    const wall = region.walls.find(holdsPoint);
    if (!wall) return { value: 0, error: 0 };
    densityAt ??= densityOfMeasure(
      first.solution ?? measuresByLaplace(region, conditions, at, tolerance, control).solution,
    );
    return densityAt(region.pieces[piece].point(t), wall);
  };
}

/** The answer for checked input, with the first method's own result for a caller that can use more of it. */
export function answerMeasure(
  input: Input,
  at: Complex,
  control: Control,
): { result: RegionMeasure; first: Measures } {
  const first = computeMeasures(input, at, stage(control, 0, FIRST_ANSWER));
  const refined = withFaintRefined(first, input, at, stage(control, FIRST_ANSWER, 1));
  checkpoint(control, 1);
  const density = densityFunction(first, input, at, control);
  return { result: { ...assembled({ ...first, ...refined }, input, at), density }, first };
}

/**
 * The chance that the particle stops on each piece, in any region. A wall may absorb or reflect.
 * Outside a shape it comes from infinity, unless `at` says otherwise.
 *
 *     harmonicMeasure(stadium(1)).p;   // 0.2818298649…
 *     harmonicMeasure(region([outer, hole]), { at: { x: 0, y: 0.5 }, reflect: [0] }).pieces;
 *
 * The tolerance is absolute. Rounding limits it to about 1e-13.
 */
export function harmonicMeasure(
  shape: Shape,
  options: LaplaceOptions & SolverOptions = {},
): RegionMeasure {
  const input = checkedInput(shape, options, ["at", "reflect"]);
  return answerMeasure(input, checkedStart(input.region, options.at), options).result;
}
