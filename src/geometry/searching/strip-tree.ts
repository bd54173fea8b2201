// A strip tree (Ballard, 1981): a binary tree over a chain of curves, in which each node holds a
// part of the chain in a tilted box. The stored leaves are called cells. A search may go on below
// them, halving a cell on demand until it is as flat as needed.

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

// Both keep a cell close to a cubic, and both are empirical.
const CELLS_PER_SUBINTERVAL = 8;
const WIDEST_ARC_CELL = Math.PI / 4;
/**
 * A cell is flat once its width is this share of its curve's length, or its range of parameters is
 * this narrow. Halving further would only chase rounding errors, or take too long where two curves
 * run side by side.
 */
export const FLATNESS = 1e-13;
const NARROWEST_CELL = 1e-12;
/** A box whose half-width is this share of its distance gives that distance to three digits. */
const THIN_BOX = 1 / 2000;

function cell(curve: Curve, piece: number, from: number, to: number): Cell {
  const start = curve.point(from);
  const end = curve.point(to);
  const chord = curve.chord(from, to - from);
  const length = abs(chord);
  const axis = length > 0 ? scale(chord, 1 / length) : ONE;
  let halfLength = length / 2;
  let halfWidth = 0;
  let spread = 0;
  if (curve.kind !== "segment") {
    // The cubic with the same ends and tangents lies within its Bézier control polygon. The curve
    // is furthest from that cubic near the middle, so twice the deviation there is added.
    const [first, last] = [from, to].map((t) => scale(curve.derivative(t), (to - from) / 3));
    const cubicMiddle = add(scale(chord, 1 / 2), scale(sub(first, last), 3 / 8));
    const deviation = 2 * distance(curve.chord(from, (to - from) / 2), cubicMiddle);
    const overshoot = (leg: Complex): number => Math.abs(dot(axis, leg) - length / 2);
    halfLength = Math.max(length / 2, overshoot(first), overshoot(last)) + deviation;
    halfWidth = Math.max(Math.abs(cross(axis, first)), Math.abs(cross(axis, last))) + deviation;
    const legs = [first, sub(chord, add(first, last)), last];
    spread = Math.max(...legs.map((leg) => Math.abs(angleBetween(axis, leg))));
  }
  const centre = add(start, scale(chord, 1 / 2));
  return { centre, axis, halfLength, halfWidth, curve, piece, from, to, start, end, spread };
}

/** Into how many cells each subinterval of a curve is cut. A segment or an arc has one subinterval. */
function cellsPerSubinterval(curve: Curve): number {
  if (curve.kind === "segment") return 1;
  if (curve.kind === "arc") return Math.ceil(Math.abs(curve.sweep) / WIDEST_ARC_CELL);
  return CELLS_PER_SUBINTERVAL;
}

/** The cells of the whole chain, in order. */
export function cellsOf(pieces: readonly Curve[]): Cell[] {
  const cells: Cell[] = [];
  pieces.forEach((curve, piece) => {
    const breaks = curve.kind === "parametric" ? curve.breaks : [-1, 1];
    const parts = cellsPerSubinterval(curve);
    for (let j = 1; j < breaks.length; j++) {
      const at = (k: number): number => (breaks[j - 1] * (parts - k) + breaks[j] * k) / parts;
      for (let k = 0; k < parts; k++) cells.push(cell(curve, piece, at(k), at(k + 1)));
    }
  });
  return cells;
}

export function halvesOf(node: StripNode): readonly [StripNode, StripNode] {
  if (node.halves) return node.halves;
  const { curve, piece, from, to } = node;
  return [cell(curve, piece, from, (from + to) / 2), cell(curve, piece, (from + to) / 2, to)];
}

/** Half the length of a box's projection on the unit vector (x, y). */
function halfProjection({ axis, halfLength, halfWidth }: Box, x: number, y: number): number {
  return (
    halfLength * Math.abs(axis.x * x + axis.y * y) + halfWidth * Math.abs(axis.x * y - axis.y * x)
  );
}

/**
 * The axis for a box round some nodes: from their start to the farthest of their ends. Unlike the
 * chord, this keeps the box narrow round a nearly closed chain or a bundle of spikes.
 */
function axisOf(nodes: readonly StripNode[], first: number, last: number): Complex {
  const origin = nodes[first].start;
  let farthest = origin;
  let most = 0;
  for (let k = first; k < last; k++) {
    const { end } = nodes[k];
    const square = (end.x - origin.x) ** 2 + (end.y - origin.y) ** 2;
    if (square <= most) continue;
    farthest = end;
    most = square;
  }
  return most > 0 ? scale(sub(farthest, origin), 1 / distance(farthest, origin)) : ONE;
}

/** The middle and half the length of the nodes' projection on (x, y), measured from their start. */
function extent(
  nodes: readonly StripNode[],
  first: number,
  last: number,
  x: number,
  y: number,
): [middle: number, half: number] {
  const origin = nodes[first].start;
  let low = 0;
  let high = 0;
  for (let k = first; k < last; k++) {
    const { centre } = nodes[k];
    const middle = (centre.x - origin.x) * x + (centre.y - origin.y) * y;
    const half = halfProjection(nodes[k], x, y);
    low = Math.min(low, middle - half);
    high = Math.max(high, middle + half);
  }
  return [(low + high) / 2, (high - low) / 2];
}

/** A box round nodes `first` up to, but without, `last`. */
export function boxRound(nodes: readonly StripNode[], first = 0, last = nodes.length): Box {
  const axis = axisOf(nodes, first, last);
  const [along, halfLength] = extent(nodes, first, last, axis.x, axis.y);
  const [across, halfWidth] = extent(nodes, first, last, -axis.y, axis.x);
  const centre = add(nodes[first].start, mul(axis, complex(along, across)));
  return { centre, axis, halfLength, halfWidth };
}

/** The tree over cells `first` up to, but without, `last`. */
export function treeOfChain(cells: readonly Cell[], first = 0, last = cells.length): StripNode {
  if (last - first === 1) return cells[first];
  const middle = (first + last) >> 1;
  const halves = [treeOfChain(cells, first, middle), treeOfChain(cells, middle, last)] as const;
  // The children come first, because V8 optimises a long loop badly if it has never seen it end.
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

/** Whether two boxes are more than `gap` apart along one of their four axes (the separating axis test). */
export function separated(a: Box, b: Box, gap: number): boolean {
  const dx = b.centre.x - a.centre.x;
  const dy = b.centre.y - a.centre.y;
  const along = (x: number, y: number): boolean =>
    Math.abs(dx * x + dy * y) > halfProjection(a, x, y) + halfProjection(b, x, y) + gap;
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

/** Whether a node is a cell that its chord may stand for. */
export function isFlat(node: StripNode, resolution: number): boolean {
  if (node.halves) return false;
  const isThin = node.halfWidth <= Math.max(resolution, FLATNESS * node.curve.length);
  return isThin || node.to - node.from < NARROWEST_CELL;
}

/** The change in arg(point − z) along a node, for z well off it. */
export function turnAbout(node: StripNode, z: Complex, resolution: number): number {
  // From outside its box, a part subtends the same angle as its chord. The margin is needed because
  // the chord may lie along a side of the box, from where rounding would choose between π and −π.
  if (distanceToBox(node, z) > 4 * resolution || isFlat(node, resolution)) {
    return angleBetween(sub(node.start, z), sub(node.end, z));
  }
  const [first, second] = halvesOf(node);
  return turnAbout(first, z, resolution) + turnAbout(second, z, resolution);
}

/**
 * The distance from z to the curves: a lower bound that is good to three digits. Once the distance
 * is known to be below `floor`, the search stops and returns some value below `floor`.
 */
export function distanceTo(tree: StripNode, z: Complex, floor: number, resolution: number): number {
  let least = Infinity;
  const visit = (node: StripNode, gap: number): void => {
    if (gap >= least || least < floor) return;
    if (!node.halves && node.curve.kind === "arc") {
      least = Math.min(least, node.curve.nearest(z).distance);
      return;
    }
    if (!node.halves && (node.halfWidth <= THIN_BOX * gap || isFlat(node, resolution))) {
      least = gap;
      return;
    }
    const [a, b] = halvesOf(node);
    const toA = distanceToBox(a, z);
    const toB = distanceToBox(b, z);
    if (toB < toA) visit(b, toB);
    visit(a, toA);
    if (toB >= toA) visit(b, toB);
  };
  visit(tree, 0);
  return least;
}
