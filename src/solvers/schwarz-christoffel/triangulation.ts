// A polygon's Delaunay triangulation, with its sides cut until no triangle along them is long and
// thin. Then each pair of triangles is shaped much as its prevertices are.

import { type Complex, add, angleBetween, distance, dot, scale, sub } from "../../numerics/complex";
import { earsOf } from "./ears";

/** A side is cut while it is this many times as long as its distance from the vertex that faces it. */
const SLENDER = 2;
/**
 * An edge is flipped if the angles that face it add up to π and this, so rounding cannot flip it
 * back.
 */
const FLIP_MARGIN = 1e-9;
/** The exponent α − 1 of an angle of 60°. Cutting the sides of a sharper one might never end. */
const SHARP = -2 / 3;

/** The edges that follow and precede one, round its triangle. */
export const following = (edge: number): number => (edge % 3 === 2 ? edge - 2 : edge + 1);
export const preceding = (edge: number): number => (edge % 3 === 0 ? edge + 2 : edge - 1);

/** Anticlockwise triangles on numbered points, of which the polygon's own vertices come first. */
export class Triangulation {
  readonly points: Complex[];
  /** The point at which each edge starts. Triangle t has the edges 3t to 3t + 2. */
  readonly starts: number[] = [];
  /** The same edge in the next triangle, or −1 on the boundary. */
  readonly twins: number[] = [];
  /** The edge that runs along the boundary from each point. */
  private readonly sides: number[];

  /** `exponents` are α − 1, for interior angles απ. */
  constructor(
    vertices: readonly Complex[],
    private readonly exponents: readonly number[],
  ) {
    this.points = [...vertices];
    this.sides = vertices.map(() => -1);
  }

  /** The next point along the boundary. */
  next(point: number): number {
    return this.starts[following(this.sides[point])];
  }

  /** Fills the polygon. False if rounding prevents that. */
  fill(advance: (fraction: number) => void): boolean {
    const ears = earsOf(this.points, this.exponents, (fraction) => advance(fraction / 2));
    // Put back in the opposite order, from coarse to fine, each ear needs only a few flips (Chew).
    ears?.reverse().forEach(([a, b, c], k) => {
      if (k % 256 === 0) advance((1 + k / ears.length) / 2);
      this.improve([this.addEar(a, b, c)]);
    });
    return ears !== undefined;
  }

  /** Cuts the sides. False if that takes more than `most` points. */
  refine(most: number, tick: () => void): boolean {
    for (let count = 0; count < this.points.length;) {
      tick();
      count = this.points.length;
      for (let a = 0; a < count; a++) {
        if (this.isSlender(a, this.next(a))) this.cut(a, this.next(a));
        if (this.points.length > most) return false;
      }
    }
    return true;
  }

  private setEdge(edge: number, start: number, twin: number): void {
    this.starts[edge] = start;
    this.twins[edge] = twin;
    if (twin < 0) this.sides[start] = edge;
    else this.twins[twin] = edge;
  }

  /** Builds a triangle on the side from a to c, and returns its edge from c to a. */
  private addEar(a: number, b: number, c: number): number {
    const first = this.starts.length;
    const base = this.sides[a];
    this.setEdge(first, a, -1);
    this.setEdge(first + 1, b, -1);
    this.setEdge(first + 2, c, base);
    return first + 2;
  }

  /** Swaps a diagonal for the other, and adds to the list the two edges that then face its apex. */
  private flip(edge: number, toCheck: number[]): void {
    const { starts, twins } = this;
    const twin = twins[edge];
    const before = preceding(edge);
    const beyond = preceding(twin);
    const outsideBefore = twins[before];
    const outsideBeyond = twins[beyond];
    this.setEdge(edge, starts[beyond], outsideBeyond);
    this.setEdge(twin, starts[before], outsideBefore);
    this.setEdge(before, starts[before], beyond);
    toCheck.push(edge, following(twin));
  }

  /** The angle that faces an edge. */
  private angle(edge: number): number {
    const { points, starts } = this;
    const apex = points[starts[preceding(edge)]];
    return Math.abs(
      angleBetween(sub(points[starts[edge]], apex), sub(points[starts[following(edge)]], apex)),
    );
  }

  /** Lawson's flips, starting from edges that face a new point. */
  private improve(toCheck: number[]): void {
    for (let edge = toCheck.pop(); edge !== undefined; edge = toCheck.pop()) {
      const twin = this.twins[edge];
      if (twin >= 0 && this.angle(edge) + this.angle(twin) >= Math.PI + FLIP_MARGIN)
        this.flip(edge, toCheck);
    }
  }

  private isSharp(k: number): boolean {
    return this.exponents[k] < SHARP;
  }

  private isSlender(a: number, b: number): boolean {
    const c = this.starts[preceding(this.sides[a])];
    const p = this.points[a];
    const q = this.points[b];
    const r = this.points[c];
    const length = distance(p, q);
    // No cutting would fatten the tip of a spike, so it is left as one isosceles triangle.
    let tip: Complex | undefined;
    if (this.next(c) === a && this.isSharp(a)) tip = p;
    else if (this.next(b) === c && this.isSharp(b)) tip = q;
    if (tip && Math.abs(distance(tip, r) / length - 1) < 1e-6) return false;
    const along = Math.max(0, Math.min(1, dot(sub(r, p), sub(q, p)) / length ** 2));
    return length > SLENDER * distance(r, add(p, scale(sub(q, p), along)));
  }

  private cut(a: number, b: number): void {
    const p = this.points[a];
    const q = this.points[b];
    // A power of two from a spike's tip, so that its two sides come to be cut alike (after Ruppert).
    const length = distance(p, q);
    const shell = 2 ** Math.round(Math.log2(length / 2)) / length;
    const share = this.isSharp(a) ? shell : this.isSharp(b) ? 1 - shell : 0.5;
    const m = this.points.push(add(p, scale(sub(q, p), share))) - 1;
    // An ear of no area, which one flip removes.
    const toCheck: number[] = [];
    this.flip(this.addEar(a, m, b), toCheck);
    this.improve(toCheck);
  }
}
