// A chain of curves as a binary tree of stretches, each inside a tilted box: a strip tree, after
// Ballard. Below the stored leaves, a curve is halved on demand until it is as flat as needed.

import {
  type Complex,
  ONE,
  abs,
  add,
  angleBetween,
  complex,
  cross,
  distance,
  dot,
  mul,
  scale,
  sub,
} from "../../numerics/complex";
import type { Curve } from "../curves";

interface Box {
  readonly centre: Complex;
  /** The unit vector along the box. */
  readonly axis: Complex;
  readonly halfLength: number;
  readonly halfWidth: number;
}

/** The part from ≤ t ≤ to of one piece, short enough to be nearly a cubic. */
export interface Cell extends Box {
  readonly halves?: undefined;
  readonly curve: Curve;
  readonly piece: number;
  readonly from: number;
  readonly to: number;
  readonly start: Complex;
  readonly end: Complex;
  /** The greatest angle between the curve and its chord. */
  readonly spread: number;
}

/** Consecutive cells, or whole chains that lie near one another. */
interface Group extends Box {
  /** Set if the halves are separate chains. */
  readonly scattered?: true;
  readonly halves: readonly [StripNode, StripNode];
  readonly start: Complex;
  readonly end: Complex;
}

export type StripNode = Cell | Group;

const CELLS_PER_SPAN = 8;
const WIDEST_ARC_CELL = Math.PI / 4;

function cell(curve: Curve, piece: number, from: number, to: number): Cell {
  const [start, end, chord] = [curve.point(from), curve.point(to), curve.chord(from, to - from)];
  const length = abs(chord);
  const axis = length > 0 ? scale(chord, 1 / length) : ONE;
  let [halfLength, halfWidth, spread] = [length / 2, 0, 0];
  if (curve.kind !== "segment") {
    // A cubic lies within its Bézier control polygon. The misfit at the middle covers the rest.
    const [first, last] = [from, to].map((t) => scale(curve.derivative(t), (to - from) / 3));
    const cubicMiddle = add(scale(chord, 1 / 2), scale(sub(first, last), 3 / 8));
    const misfit = 2 * distance(curve.chord(from, (to - from) / 2), cubicMiddle);
    const overshoot = (leg: Complex): number => Math.abs(dot(axis, leg) - length / 2);
    halfLength = Math.max(length / 2, overshoot(first), overshoot(last)) + misfit;
    halfWidth = Math.max(Math.abs(cross(axis, first)), Math.abs(cross(axis, last))) + misfit;
    const legs = [first, sub(chord, add(first, last)), last];
    spread = Math.max(...legs.map((leg) => Math.abs(angleBetween(axis, leg))));
  }
  const centre = add(start, scale(chord, 1 / 2));
  return { centre, axis, halfLength, halfWidth, curve, piece, from, to, start, end, spread };
}

/** The whole chain, in order. */
export function cellsOf(pieces: readonly Curve[]): Cell[] {
  const cells: Cell[] = [];
  pieces.forEach((curve, piece) => {
    const breaks = curve.kind === "parametric" ? curve.breaks : [-1, 1];
    const parts =
      curve.kind === "arc"
        ? Math.ceil(Math.abs(curve.sweep) / WIDEST_ARC_CELL)
        : curve.kind === "segment"
          ? 1
          : CELLS_PER_SPAN;
    for (let span = 1; span < breaks.length; span++) {
      const at = (k: number): number => (breaks[span - 1] * (parts - k) + breaks[span] * k) / parts;
      for (let k = 0; k < parts; k++) cells.push(cell(curve, piece, at(k), at(k + 1)));
    }
  });
  return cells;
}

export function halvesOf(stretch: StripNode): readonly [StripNode, StripNode] {
  if (stretch.halves) return stretch.halves;
  const { curve, piece, from, to } = stretch;
  return [cell(curve, piece, from, (from + to) / 2), cell(curve, piece, (from + to) / 2, to)];
}

/** Half the length of a box's shadow on the unit vector (x, y). */
function shadow({ axis, halfLength, halfWidth }: Box, x: number, y: number): number {
  return (
    halfLength * Math.abs(axis.x * x + axis.y * y) + halfWidth * Math.abs(axis.x * y - axis.y * x)
  );
}

/** The direction of the farthest end. Along it, a box stays narrow round an arc or a bundle of spikes. */
function axisOf(stretches: readonly StripNode[], first: number, last: number): Complex {
  const origin = stretches[first].start;
  let farthest = origin;
  let most = 0;
  for (let k = first; k < last; k++) {
    const { end } = stretches[k];
    const square = (end.x - origin.x) ** 2 + (end.y - origin.y) ** 2;
    if (square <= most) continue;
    farthest = end;
    most = square;
  }
  return most > 0 ? scale(sub(farthest, origin), 1 / distance(farthest, origin)) : ONE;
}

/** The middle and half the length of the stretches' shadow on (x, y), measured from their start. */
function extent(
  stretches: readonly StripNode[],
  first: number,
  last: number,
  x: number,
  y: number,
): [middle: number, half: number] {
  const origin = stretches[first].start;
  let low = 0;
  let high = 0;
  for (let k = first; k < last; k++) {
    const { centre } = stretches[k];
    const middle = (centre.x - origin.x) * x + (centre.y - origin.y) * y;
    const half = shadow(stretches[k], x, y);
    low = Math.min(low, middle - half);
    high = Math.max(high, middle + half);
  }
  return [(low + high) / 2, (high - low) / 2];
}

/** A box round stretches `first` up to, but without, `last`. */
export function boxRound(stretches: readonly StripNode[], first = 0, last = stretches.length): Box {
  const axis = axisOf(stretches, first, last);
  const [along, halfLength] = extent(stretches, first, last, axis.x, axis.y);
  const [across, halfWidth] = extent(stretches, first, last, -axis.y, axis.x);
  const centre = add(stretches[first].start, mul(axis, complex(along, across)));
  return { centre, axis, halfLength, halfWidth };
}

/** The tree over cells `first` up to, but without, `last`. */
export function stretchOf(cells: readonly Cell[], first = 0, last = cells.length): StripNode {
  if (last - first === 1) return cells[first];
  const middle = (first + last) >> 1;
  const halves = [stretchOf(cells, first, middle), stretchOf(cells, middle, last)] as const;
  // Small boxes first: V8 compiles a long loop badly if it has never seen the loop end.
  const { centre, axis, halfLength, halfWidth } = boxRound(cells, first, last);
  return {
    centre,
    axis,
    halfLength,
    halfWidth,
    halves,
    start: cells[first].start,
    end: cells[last - 1].end,
  };
}

/** Whether a side of one box has the whole of the other more than `gap` beyond it. */
export function separated(a: Box, b: Box, gap: number): boolean {
  const [dx, dy] = [b.centre.x - a.centre.x, b.centre.y - a.centre.y];
  const along = (x: number, y: number): boolean =>
    Math.abs(dx * x + dy * y) > shadow(a, x, y) + shadow(b, x, y) + gap;
  return (
    along(a.axis.x, a.axis.y) ||
    along(-a.axis.y, a.axis.x) ||
    along(b.axis.x, b.axis.y) ||
    along(-b.axis.y, b.axis.x)
  );
}

export function distanceToBox({ centre, axis, halfLength, halfWidth }: Box, z: Complex): number {
  const dx = z.x - centre.x;
  const dy = z.y - centre.y;
  const along = Math.max(0, Math.abs(dx * axis.x + dy * axis.y) - halfLength);
  const across = Math.max(0, Math.abs(dx * axis.y - dy * axis.x) - halfWidth);
  return Math.sqrt(along * along + across * across);
}

/**
 * Whether a cell may stand for its chord. Halving further would only chase rounding errors, or
 * take too long where two curves run side by side.
 */
export const isFlat = (stretch: StripNode, resolution: number): boolean =>
  !stretch.halves &&
  (stretch.halfWidth <= Math.max(resolution, 1e-13 * stretch.curve.length) ||
    stretch.to - stretch.from < 1e-12);

/** The change in arg(point − z) along a stretch, for z well off it. */
export function turnAbout(stretch: StripNode, z: Complex, resolution: number): number {
  // The chord may lie along a side of the box, and from there rounding would pick the sign of π.
  if (distanceToBox(stretch, z) > 4 * resolution || isFlat(stretch, resolution)) {
    return angleBetween(sub(stretch.start, z), sub(stretch.end, z));
  }
  const [first, second] = halvesOf(stretch);
  return turnAbout(first, z, resolution) + turnAbout(second, z, resolution);
}

/** The distance from z, never overstated and good to three digits; or any value below `floor`. */
export function distanceTo(tree: StripNode, z: Complex, floor: number, resolution: number): number {
  let least = Infinity;
  const visit = (stretch: StripNode, gap: number): void => {
    if (gap >= least || least < floor) return;
    if (!stretch.halves && stretch.curve.kind === "arc") {
      least = Math.min(least, stretch.curve.nearest(z).distance);
      return;
    }
    if (!stretch.halves && (stretch.halfWidth <= gap / 2000 || isFlat(stretch, resolution))) {
      least = gap;
      return;
    }
    const [a, b] = halvesOf(stretch);
    const [toA, toB] = [distanceToBox(a, z), distanceToBox(b, z)];
    if (toB < toA) visit(b, toB);
    visit(a, toA);
    if (toB >= toA) visit(b, toB);
  };
  visit(tree, 0);
  return least;
}
