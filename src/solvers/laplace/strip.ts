// The coordinate w of the strip 0 < Im w < 1. It varies evenly along a channel, where a map to the
// disk crowds, so it also gives the channel's faintest measures to relative accuracy.

import type { Region, Wall } from "../../geometry/regions/region";
import { type Complex, complex } from "../../numerics/complex";
import type { Control } from "../../numerics/control";
import { InputError } from "../../numerics/input";
import { Evaluator } from "./evaluation/evaluator";
import { wallStarts } from "./evaluation/mesh-points";
import { Solver } from "./solve/solver";

/** The pieces whose walls run from the start of one wall to the start of another. */
export function piecesBetween([circuit]: Region["circuits"], from: Wall, to: Wall): Set<number> {
  const first = circuit.indexOf(from);
  const turned = [...circuit.slice(first), ...circuit.slice(0, first)];
  const count = turned.indexOf(to);
  const pieces = new Set(turned.slice(0, count).map(({ piece }) => piece));
  if (turned.slice(count).some(({ piece }) => pieces.has(piece))) {
    throw new InputError(
      "One piece borders the region on both sides of a corner. Choose other corners.",
    );
  }
  return pieces;
}

/** A function F whose real part is 0 from the start of `left` round to that of `right`, and then 1. */
export function stripEstimator(
  region: Region,
  left: Wall,
  right: Wall,
  goal: number,
  control: Control,
): Evaluator {
  const bottom = piecesBetween(region.circuits, left, right);
  const data = (_: Complex, piece: number): number => Number(!bottom.has(piece));
  return new Evaluator(new Solver(region, { data, conjugate: true }, control).solve(goal));
}

/** iF, which is w up to a real constant. */
export const inStrip = ({ x, y }: Complex): Complex => complex(-y, x);

/** Each piece's measure from z, with its own error. `left` and `right` start at the strip's ends. */
export function measuresInStrip(
  evaluator: Evaluator,
  left: Wall,
  right: Wall,
  z: Complex,
): { pieces: number[]; errors: number[] } {
  const { region } = evaluator.solution.problem;
  const start = evaluator.inside(z);
  const centre = inStrip(start.value);
  const bottom = piecesBetween(region.circuits, left, right);
  const starts = wallStarts(evaluator.solution);
  const [circuit] = region.circuits;
  const vertices = circuit.map((wall) => {
    if (wall === left || wall === right)
      return { x: wall === left ? -Infinity : Infinity, error: 0 };
    const { value, error } = evaluator.on(starts.get(wall)!);
    return { x: inStrip(value).x - centre.x, error: error + start.error };
  });

  const pieces = region.pieces.map(() => 0);
  const errors = region.pieces.map(() => 0);
  circuit.forEach(({ piece }, k) => {
    const angle = Math.PI * (bottom.has(piece) ? centre.y : 1 - centre.y);
    const [sin, cos] = [Math.sin(angle), Math.cos(angle)];
    // The measure of one wall of the strip, from x away to the nearer end.
    const tail = (x: number): number => {
      const near = Math.exp(-Math.PI * Math.abs(x));
      return Math.atan2(near * sin, 1 - near * cos) / Math.PI;
    };
    const ends = [vertices[k], vertices[(k + 1) % circuit.length]];
    const [a, b] = ends.map(({ x }) => x);
    const isAstride = a < 0 !== b < 0;
    pieces[piece] += isAstride
      ? 1 - angle / Math.PI - tail(a) - tail(b)
      : Math.abs(tail(a) - tail(b));
    for (const { x, error } of ends) {
      const near = Math.exp(-Math.PI * Math.max(0, Math.abs(x) - error));
      const rate = near / ((1 - near * cos) ** 2 + (near * sin) ** 2);
      errors[piece] += rate * (sin * error + 2 * start.error) * 2;
    }
    if (isAstride) errors[piece] += start.error;
  });
  return {
    pieces: pieces.map((measure) => Math.max(0, measure)),
    errors: errors.map((error) => error + Number.MIN_VALUE),
  };
}
