// Schwarz–Christoffel solves a polygon. This turns its result into one about the stadium.

import type { Boundary } from "../../geometry/regions/boundary";
import { formatPoint } from "../../geometry/curves/curve";
import { inscribedPolygon } from "../../geometry/regions/shapes";
import type { Complex } from "../../numerics/complex";
import { type Control, stage } from "../../numerics/control";
import { InputError } from "../../numerics/input";
import type { HarmonicMeasure } from "../../solvers/result";
import { solveSchwarzChristoffel } from "../../solvers/schwarz-christoffel";

type StadiumMeasures = HarmonicMeasure & {
  readonly p: number;
  readonly error: number;
  readonly prevertices: number[];
};

function inFourPieces(polygon: Boundary, at: Complex, control: Control): StadiumMeasures {
  const { pieces, p, error, warnings, prevertices } = solveSchwarzChristoffel(polygon, {
    at,
    ...control,
  });
  const half = pieces.length / 2;
  const dome = (side: number): number =>
    pieces.slice(side + 1, side + half).reduce((a, b) => a + b);
  const junctions = [0, 1, half, half + 1].map((vertex) => prevertices[vertex]);
  return {
    at,
    pieces: [pieces[0], dome(0), pieces[half], dome(half)],
    p: p!,
    error,
    warnings,
    prevertices: junctions,
  };
}

/** The error of `result` as the stadium's, if it is within `factor` times the change to `check`. */
function errorFrom(
  stadium: Boundary,
  result: StadiumMeasures,
  check: StadiumMeasures,
  factor: number,
): number {
  const changes = [
    result.p - check.p,
    ...result.pieces.map((measure, k) => measure - check.pieces[k]),
  ];
  // Where a short side or the start sits deep in a corner, it is the logarithm of a measure that
  // converges. In a convex region, a piece's measure is below its angle of view over π.
  const [bottom, right, top, left] = result.pieces.map((ours, k) => {
    const theirs = check.pieces[k];
    const extrapolated = ours * Math.expm1(factor * Math.abs(Math.log(ours / theirs)));
    const most = Math.abs(stadium.pieces[k].angleSeenFrom(result.at)) / Math.PI;
    return extrapolated < most ? extrapolated : most;
  });
  const largest = Math.max(factor * Math.max(...changes.map(Math.abs)), bottom + top, left, right);
  return Math.min(1, largest + result.error + check.error);
}

/** The stadium's four measures from its inscribed polygon, with the error that a second one shows. */
export function stadiumByPolygons(
  stadium: Boundary,
  at: Complex,
  sides: number,
  control: Control,
): StadiumMeasures {
  const { length } = stadium.provenance.builtIn!;
  const polygon = inscribedPolygon(length, sides);
  if (polygon.locate(at) !== "inside") {
    throw new InputError(
      `The point ${formatPoint(at)} is not inside the ${sides}-gon in the stadium. Raise --sides.`,
    );
  }
  // Fewer chords, if that is still a fair polygon round the start. Twice the chords always is.
  const chords = sides / 2 - 1;
  const fewer = chords < 200 ? 2 : 4;
  const coarser = chords >= 8 && inscribedPolygon(length, 2 * Math.floor(chords / fewer) + 2);
  const other =
    coarser && coarser.locate(at) === "inside" ? coarser : inscribedPolygon(length, 4 * chords + 2);
  const share = other.pieces.length / (sides + other.pieces.length);
  const check = inFourPieces(other, at, stage(control, 0, share));
  const result = inFourPieces(polygon, at, stage(control, share, 1));
  // The error falls at least as 1/n, which bounds it by the change. Allow half as much again.
  const factor = 1.5 * (other === coarser ? 1 / (fewer - 1) : 2);
  return { ...result, error: errorFrom(stadium, result, check, factor) };
}
