// A measure far below the tolerance has few correct digits, or none. In a region with no hole it can
// be found again. The equation of Kerzman and Stein gives a measure m an error in proportion to √m.
// The map onto a strip that runs towards the faint piece gives it one in proportion to m.

import { heading } from "../../geometry/curves/corner";
import type { Region, Wall } from "../../geometry/regions/region";
import { type Complex, angleBetween, distance } from "../../numerics/complex";
import { type Control, stage } from "../../numerics/control";
import { measuresInStrip, solveStrip } from "../../solvers/laplace";
import type { Input } from "../common/input";
import { unlessGivingUp } from "../common/methods-in-turn";
import { type PieceValues, agreeWithin } from "./checks";
import { type Measures, measuresByKerzmanStein, smallBoundary } from "./methods";

/** A measure is small if its relative error is above this many tolerances: by default, it has fewer than six digits. */
const SMALL = 1e4;
/** A measure is faint if its relative error is above this: it has fewer than three digits. */
const FAINT = 1e-3;
/** Each strip is another solve, so there are few of them, and none on a long outline. */
const MOST_STRIPS = 4;
const MOST_WALLS = 64;
/** A strip is slow to solve among many corners. With more walls than this, six digits must do. */
const FEW_WALLS = 12;
const GOAL_FOR_SIX_DIGITS = 1e-7;
/** Rounding keeps a strip's error above this. */
const TIGHTEST_GOAL = 1e-13;
/** A relative error in a measure is π times the sum of two errors along the strip; this leaves room. */
const GOAL_IN_TOLERANCES = 1 / 8;
/** In a corner of angle α the strip's coordinate grows as (log r)/α. Past this turn, with α below 0.14, that costs digits. */
const SHARPEST_TURN = 3;
/** Below this a measure underflows, and no solve can give it digits. */
const SMALLEST_MEASURE = 1e-300;

/** The indices of the walls at whose starts a strip may end: vertices that are neither a cusp nor a pinch. */
function possibleEnds({ walls, resolution }: Region): number[] {
  return [...walls.keys()].filter((k) => {
    const wall = walls[k];
    const before = walls.at(k - 1)!;
    const turn = angleBetween(heading(before.curve, 1), heading(wall.curve, -1));
    const isPinch = walls.some(
      (other) => other !== wall && distance(other.curve.start, wall.curve.start) <= resolution,
    );
    return before.piece !== wall.piece && Math.abs(turn) < SHARPEST_TURN && !isPinch;
  });
}

/** The measures from one strip; nothing, if its solve falls short. */
function fromStrip(
  { region, tolerance }: Input,
  [left, right]: readonly [Wall, Wall],
  at: Complex,
  control: Control,
): PieceValues | undefined {
  const tightest = region.walls.length > FEW_WALLS ? GOAL_FOR_SIX_DIGITS : TIGHTEST_GOAL;
  const goal = Math.max(GOAL_IN_TOLERANCES * tolerance, tightest);
  const strip = solveStrip(region, left, right, goal, control);
  // Its errors are carried through to first order, which is sound only while they are small.
  const isSound = strip.evaluator.solution.errors.ofF <= Math.max(goal, FAINT);
  return isSound ? measuresInStrip(strip, at) : undefined;
}

export interface Refined extends PieceValues {
  /** A sentence for the user if a second solve's measures contradicted the first ones. */
  readonly failedChecks: readonly string[];
}

const CONTRADICTION =
  "A second solve, for the faintest measures, differed from the first by more than both errors " +
  "allow. The first is given, but its error may be larger than it says.";

/** The same measures, with more digits in the faint ones wherever a second solve can give them. */
export function withFaintRefined(
  first: PieceValues & Pick<Measures, "diskMap">,
  input: Input,
  at: Complex,
  control: Control,
): Refined {
  const { region, conditions } = input;
  const { walls } = region;
  const pieces = [...first.pieces];
  const errors = [...first.errors];
  const refined = { pieces, errors, failedChecks: [] };
  if (conditions.size > 0 || region.circuits.length > 1) return refined;
  /** Takes the better value of each piece, unless the two sets contradict each other. */
  const merge = (second: PieceValues): boolean => {
    if (!agreeWithin(refined, second)) return false;
    for (const piece of pieces.keys()) {
      if (!(second.errors[piece] < errors[piece])) continue;
      pieces[piece] = second.pieces[piece];
      errors[piece] = second.errors[piece];
    }
    return true;
  };
  const contradicted = { ...first, failedChecks: [CONTRADICTION] };

  const small = smallBoundary(region);
  const hasSmall = walls.some(
    ({ piece }) => errors[piece] > SMALL * input.tolerance * pieces[piece],
  );
  if (small && hasSmall && !first.diskMap) {
    const second = unlessGivingUp(() =>
      measuresByKerzmanStein(input, small, at, stage(control, 0, 1 / (MOST_STRIPS + 1))),
    );
    if (second && !merge(second)) return contradicted;
  }
  if (walls.length > MOST_WALLS) return refined;

  // Every strip starts at the vertex between the two likeliest neighbours, which is near the start.
  const ends = possibleEnds(region);
  const likelihood = (k: number): number =>
    Math.min(pieces[walls.at(k - 1)!.piece], pieces[walls[k].piece]);
  const [left] = ends.toSorted((a, b) => likelihood(b) - likelihood(a));
  const untried = new Set([...ends.filter((k) => k > left), ...ends.filter((k) => k < left)]);
  const isFaint = ({ piece }: Wall): boolean =>
    errors[piece] > Math.max(FAINT * pieces[piece], SMALLEST_MEASURE);

  for (let count = 0; count < MOST_STRIPS; count++) {
    const faint = [...untried].filter((k) => isFaint(walls[k]));
    if (faint.length === 0) break;
    // The middle of a run of faint walls is the far end of the channel that they line.
    const right = faint[faint.length >> 1];
    untried.delete(right);
    const part = stage(control, (count + 1) / (MOST_STRIPS + 1), (count + 2) / (MOST_STRIPS + 1));
    const second = unlessGivingUp(() => fromStrip(input, [walls[left], walls[right]], at, part));
    if (second && !merge(second)) return contradicted;
  }
  return refined;
}
