// Does a closed chain meet itself? Stretches whose boxes overlap are halved until both are flat,
// and then compared as segments. Stretches that share an end are compared by direction.

import {
  type Complex,
  abs,
  add,
  angleBetween,
  cross,
  distance,
  dot,
  scale,
  sub,
} from "../numerics/complex";
import { gaussLegendre } from "../numerics/gauss-legendre";
import type { Boundary } from "./boundary";
import {
  type Cell,
  type Stretch,
  cellsOf,
  halvesOf,
  isFlat,
  separated,
  stretchOf,
} from "./stretch";

export type Contact =
  | { readonly kind: "no area" }
  | { readonly kind: "meeting" | "overlap"; readonly pieces: number[]; readonly at: Complex };

/** A point of the chain. */
interface Place {
  readonly piece: number;
  readonly t: number;
}

// The sides of a cusp cannot be told apart near its tip, and with rounded data they even cross
// there. So a loop is let pass if it is this short and this thin, beside the pieces that form it.
const TIP_LENGTH = 0.1;
const TIP_WIDTH = 1e-8;

const size = (stretch: Stretch): number => stretch.halfLength + stretch.halfWidth;

const placeIn = ({ piece, from, to }: Cell, fraction: number): Place => ({
  piece,
  t: from + fraction * (to - from),
});

/** How far along a cell's chord, from 0 to 1, it comes nearest to z, and how near. */
function project(z: Complex, { start, end }: Cell): { fraction: number; gap: number } {
  const chord = sub(end, start);
  const fraction = Math.max(0, Math.min(1, dot(sub(z, start), chord) / dot(chord, chord) || 0));
  return { fraction, gap: distance(z, add(start, scale(chord, fraction))) };
}

/** How far along a's chord it passes from one side of b's line to the other; NaN if nowhere. */
function crossing(a: Cell, b: Cell): number {
  const [before, after] = [a.start, a.end].map((z) => cross(b.axis, sub(z, b.start)));
  return Math.sign(before) * Math.sign(after) < 0 ? before / (before - after) : NaN;
}

class Search {
  constructor(private readonly shape: Boundary) {}

  within(stretch: Stretch): Contact | undefined {
    // A curve that keeps within a right angle of one direction cannot come back.
    if (this.flat(stretch) || (!stretch.halves && stretch.spread < 1)) return undefined;
    const [first, second] = halvesOf(stretch);
    return this.within(first) ?? this.within(second) ?? this.joined(first, second);
  }

  /** For stretches of which the first ends where the second starts. */
  joined(a: Stretch, b: Stretch): Contact | undefined {
    let halveFirst = Boolean(a.halves);
    if (!a.halves && !b.halves) {
      if (this.flat(a) && this.flat(b)) return this.pointOn(a, 0, b) ?? this.pointOn(b, 1, a);
      const opening = Math.PI - Math.abs(angleBetween(a.axis, b.axis));
      if (opening > 2 * (a.spread + b.spread)) return undefined;
      halveFirst = this.flat(b) || (!this.flat(a) && a.spread > b.spread);
    } else if (a.halves && b.halves) halveFirst = size(a) > size(b);
    const [first, second] = halvesOf(halveFirst ? a : b);
    return halveFirst
      ? (this.apart(first, b) ?? this.joined(second, b))
      : (this.apart(a, second) ?? this.joined(a, first));
  }

  /** For stretches that should have no point in common. */
  private apart(a: Stretch, b: Stretch): Contact | undefined {
    if (separated(a, b, 2 * this.shape.resolution)) return undefined;
    if (this.flat(a) && this.flat(b)) return this.chordsMeet(a as Cell, b as Cell);
    const halveFirst = this.flat(b) || (!this.flat(a) && size(a) > size(b));
    const [first, second] = halvesOf(halveFirst ? a : b);
    const other = halveFirst ? b : a;
    return this.apart(first, other) ?? this.apart(second, other);
  }

  private flat(stretch: Stretch): boolean {
    return isFlat(stretch, this.shape.resolution);
  }

  private chordsMeet(a: Cell, b: Cell): Contact | undefined {
    const [alongA, alongB] = [crossing(a, b), crossing(b, a)];
    // On one line, rounding alone picks the sides: so confirm a crossing by its distance.
    if (alongA + alongB >= 0) {
      const contact = this.pointOn(a, alongA, b);
      if (contact) return contact;
    }
    return (
      this.pointOn(a, 0, b) ??
      this.pointOn(a, 1, b) ??
      this.pointOn(b, 0, a) ??
      this.pointOn(b, 1, a)
    );
  }

  /** The contact, if any, that the point this far along a's chord makes with b. */
  private pointOn(a: Cell, along: number, b: Cell): Contact | undefined {
    const at = add(a.start, scale(sub(a.end, a.start), along));
    const { fraction, gap } = project(at, b);
    if (gap > this.shape.resolution + a.halfWidth + b.halfWidth) return undefined;
    const [here, there] = [placeIn(a, along), placeIn(b, fraction)];
    const loops = [this.loop(here, there, at), this.loop(there, here, at)];
    if (loops.includes("tip")) return undefined;
    const kind = loops.includes("sliver") ? "overlap" : "meeting";
    return { kind, pieces: [a.piece, b.piece], at };
  }

  /** The kind of loop that the chain makes from one place on to another, both at z. */
  private loop(from: Place, to: Place, z: Complex): "tip" | "sliver" | "wide" {
    const { pieces, resolution } = this.shape;
    const [first, last] = [pieces[from.piece], pieces[to.piece]];
    const direct = from.piece === to.piece && from.t <= to.t;
    if (!direct && to.piece !== (from.piece + 1) % pieces.length) return "wide";
    const parts = direct
      ? [{ curve: first, low: from.t, high: to.t }]
      : [
          { curve: first, low: from.t, high: 1 },
          { curve: last, low: -1, high: to.t },
        ];
    const { nodes, weights } = gaussLegendre(16);
    let [length, area] = [0, 0];
    for (const { curve, low, high } of parts) {
      nodes.forEach((node, k) => {
        const t = low + ((high - low) * (node + 1)) / 2;
        const step = scale(curve.derivative(t), (weights[k] * (high - low)) / 2);
        length += abs(step);
        area += cross(sub(curve.point(t), z), step) / 2;
      });
    }
    const shorter = Math.min(first.length, last.length);
    if (Math.abs(area) > (TIP_WIDTH * shorter + 4 * resolution) * length) return "wide";
    return length <= TIP_LENGTH * shorter ? "tip" : "sliver";
  }
}

/**
 * A place where the chain meets itself, if there is one. Segments meet if they come within the
 * shape's resolution; curved pieces, also within about 1e-13 of their length.
 */
export function findContact(shape: Boundary): Contact | undefined {
  const cells = cellsOf(shape.pieces);
  const [{ start, axis }] = cells;
  const inLine = (cell: Cell): boolean =>
    cell.halfWidth + Math.abs(cross(axis, sub(cell.end, start))) <= shape.resolution;
  if (cells.every(inLine)) return { kind: "no area" };
  // In three parts, any two share just one end.
  while (cells.length < 3) cells.push(...(halvesOf(cells.pop()!) as readonly Cell[]));
  const cut = (k: number): number => Math.round((k * cells.length) / 3);
  const thirds = [0, 1, 2].map((k) => stretchOf(cells, cut(k), cut(k + 1)));
  const search = new Search(shape);
  for (const [k, third] of thirds.entries()) {
    const contact = search.within(third) ?? search.joined(third, thirds[(k + 1) % 3]);
    if (contact) return contact;
  }
  return undefined;
}
