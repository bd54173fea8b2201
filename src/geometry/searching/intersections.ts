// Where do curves meet? Two nodes of a strip tree whose boxes overlap are halved until both are
// flat, and are then compared as segments. The boxes of nodes that share an end always overlap, so
// those are compared by their directions instead.

import {
  type Complex,
  add,
  angleBetween,
  cross,
  distance,
  dot,
  scale,
  sub,
} from "../../numerics/complex";
import { type Cell, type StripNode, halvesOf, isFlat, separated } from "./strip-tree";

/** A point of one of the curves. */
export interface CurvePoint {
  readonly piece: number;
  readonly t: number;
}

// The sides of a cusp cannot be told apart near its tip, and with rounded data they even cross
// there. So a loop is ignored if it is this short and this thin, relative to the pieces that form
// it. Both are empirical.
export const TIP_LENGTH = 0.1;
export const TIP_WIDTH = 1e-8;

/** A cell that turns from its chord by less than a right angle cannot meet itself. In radians, with a margin. */
const SAFE_SPREAD = 1;

const size = (node: StripNode): number => node.halfLength + node.halfWidth;

/** The piece and the parameter of z, which lies this far along the cell's chord. */
function curvePointIn({ curve, piece, from, to }: Cell, fraction: number, z: Complex): CurvePoint {
  // A flat cell may be long, and run at an uneven speed.
  const foot = curve.kind === "parametric" ? curve.footBetween(z, from, to) : undefined;
  return { piece, t: foot?.t ?? from + fraction * (to - from) };
}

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

/**
 * A search for the points where curves meet. It calls `onMeeting` for each pair of points that
 * coincide. If that returns a value, the search stops and returns it; if undefined, it goes on.
 */
export class IntersectionSearch<Found> {
  constructor(
    private readonly resolution: number,
    private readonly onMeeting: (
      here: CurvePoint,
      there: CurvePoint,
      at: Complex,
    ) => Found | undefined,
  ) {}

  /** Searches one node for meetings with itself. */
  within(node: StripNode): Found | undefined {
    if (this.flat(node) || (!node.halves && node.spread < SAFE_SPREAD)) return undefined;
    const [first, second] = halvesOf(node);
    const inside = this.within(first) ?? this.within(second);
    if (inside) return inside;
    return "scattered" in node ? this.apart(first, second) : this.joined(first, second);
  }

  /** Searches two nodes of which the first ends where the second starts. */
  joined(a: StripNode, b: StripNode): Found | undefined {
    let halveFirst = Boolean(a.halves);
    if (!a.halves && !b.halves) {
      if (this.flat(a) && this.flat(b)) return this.pointOn(a, 0, b) ?? this.pointOn(b, 1, a);
      // Each cell lies in a cone about its chord, from the shared end. Separate cones cannot meet.
      const opening = Math.PI - Math.abs(angleBetween(a.axis, b.axis));
      if (opening > 2 * (a.spread + b.spread)) return undefined;
      halveFirst = this.flat(b) || (!this.flat(a) && a.spread > b.spread);
    } else if (a.halves && b.halves) halveFirst = size(a) > size(b);
    const [first, second] = halvesOf(halveFirst ? a : b);
    return halveFirst
      ? (this.apart(first, b) ?? this.joined(second, b))
      : (this.apart(a, second) ?? this.joined(a, first));
  }

  /** Searches two nodes that should have no point in common. */
  private apart(a: StripNode, b: StripNode): Found | undefined {
    if (separated(a, b, 2 * this.resolution)) return undefined;
    if (this.flat(a) && this.flat(b)) return this.chordsMeet(a as Cell, b as Cell);
    const halveFirst = this.flat(b) || (!this.flat(a) && size(a) > size(b));
    const [first, second] = halvesOf(halveFirst ? a : b);
    const other = halveFirst ? b : a;
    return this.apart(first, other) ?? this.apart(second, other);
  }

  private flat(node: StripNode): boolean {
    return isFlat(node, this.resolution);
  }

  private chordsMeet(a: Cell, b: Cell): Found | undefined {
    const alongA = crossing(a, b);
    const alongB = crossing(b, a);
    // For collinear chords, rounding alone picks the sides, so a crossing is confirmed by distance.
    if (!Number.isNaN(alongA + alongB)) {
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
  private pointOn(a: Cell, along: number, b: Cell): Found | undefined {
    const at = add(a.start, scale(sub(a.end, a.start), along));
    const { fraction, gap } = project(at, b);
    if (gap > this.resolution + a.halfWidth + b.halfWidth) return undefined;
    return this.onMeeting(curvePointIn(a, along, at), curvePointIn(b, fraction, at), at);
  }
}
