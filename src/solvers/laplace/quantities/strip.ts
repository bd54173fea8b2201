// The coordinate w of the strip 0 < Im w < 1. It varies evenly along a channel, where a map to the
// disk crowds, so it also gives the channel's faintest measures to relative accuracy.

import type { Region, Wall } from "../../../geometry/regions/region";
import { type Complex, complex } from "../../../numerics/complex";
import type { Control } from "../../../numerics/control";
import { Evaluator } from "../evaluation/evaluator";
import { wallStarts } from "../evaluation/mesh-points";
import { Solver } from "../solve/solver";

/** A region with no hole, as a strip whose ends are at the starts of two walls. */
export interface Strip {
  /** Gives F, whose real part is 0 on the walls that go to Im w = 0, and 1 on the rest. */
  readonly evaluator: Evaluator;
  readonly left: Wall;
  readonly right: Wall;
}

/** The walls from the start of one to the start of another, in a region with no hole. */
export function wallsBetween({ walls }: Region, from: Wall, to: Wall): Set<Wall> {
  const first = walls.indexOf(from);
  const turned = [...walls.slice(first), ...walls.slice(0, first)];
  return new Set(turned.slice(0, turned.indexOf(to)));
}

export function solveStrip(
  region: Region,
  left: Wall,
  right: Wall,
  goal: number,
  control: Control,
): Strip {
  const bottom = wallsBetween(region, left, right);
  const walls = new Map(region.walls.map((wall) => [wall, { value: Number(!bottom.has(wall)) }]));
  const solution = new Solver(region, { walls }, control).solve("F", goal);
  return { evaluator: new Evaluator(solution, "F"), left, right };
}

/** iF, which is w up to a real constant. */
export const inStrip = ({ x, y }: Complex): Complex => complex(-y, x);

/**
 * The harmonic measure, from a point at this height above an edge of the strip, of the part of that
 * edge which lies more than |x| ahead.
 */
function measureBeyond(x: number, height: number): number {
  const decay = Math.exp(-Math.PI * Math.abs(x));
  const angle = Math.PI * height;
  return Math.atan2(decay * Math.sin(angle), 1 - decay * Math.cos(angle)) / Math.PI;
}

/**
 * How much that measure may change if x and the height are out by these errors. It is the imaginary
 * part of −log(1 − q)/π with q = exp(π(−|x| + i·height)), whose derivative has the size |q/(1 − q)|.
 */
function errorBeyond(x: number, xError: number, height: number, heightError: number): number {
  const decay = Math.exp(-Math.PI * Math.max(0, Math.abs(x) - xError));
  const angle = Math.PI * Math.max(0, height - heightError);
  const gapSquared = (1 - decay * Math.cos(angle)) ** 2 + (decay * Math.sin(angle)) ** 2;
  const sine = Math.min(1, Math.sin(Math.PI * height) + Math.PI * heightError);
  const alongStrip = (decay * sine) / gapSquared;
  const acrossStrip = decay / Math.sqrt(gapSquared);
  return Math.min(1, alongStrip * xError + acrossStrip * heightError);
}

/** Each piece's measure from a point inside, with its own error. */
export function measuresInStrip(
  { evaluator, left, right }: Strip,
  z: Complex,
): { pieces: number[]; errors: number[] } {
  const { region } = evaluator.solution.problem;
  const start = evaluator.at(z);
  const centre = inStrip(start.value);
  const bottom = wallsBetween(region, left, right);
  const starts = wallStarts(evaluator.solution);
  // How far along the strip each wall starts, measured from z.
  const vertices = region.walls.map((wall) => {
    if (wall === left) return { x: -Infinity, error: 0 };
    if (wall === right) return { x: Infinity, error: 0 };
    const { value, error } = evaluator.on(starts.get(wall)!);
    return { x: inStrip(value).x - centre.x, error: error + start.error };
  });

  const pieces = region.pieces.map(() => 0);
  const errors = region.pieces.map(() => 0);
  region.walls.forEach((wall, k) => {
    const height = bottom.has(wall) ? centre.y : 1 - centre.y;
    const ends = [vertices[k], vertices[(k + 1) % vertices.length]];
    const [first, second] = ends.map(({ x }) => measureBeyond(x, height));
    const passesStart = ends[0].x < 0 !== ends[1].x < 0;
    pieces[wall.piece] += passesStart ? 1 - height - first - second : Math.abs(first - second);
    if (passesStart) errors[wall.piece] += start.error;
    for (const { x, error } of ends)
      errors[wall.piece] += errorBeyond(x, error, height, start.error);
  });
  return {
    pieces: pieces.map((measure) => Math.max(0, Math.min(1, measure))),
    // A measure that underflows is not exactly 0.
    errors: errors.map((error) => error + Number.MIN_VALUE),
  };
}
