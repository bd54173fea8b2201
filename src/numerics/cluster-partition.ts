// Divides a cluster tree's members in two, again and again, across the wider side of their box.

import type { Complex } from "./complex";
import { type FinePoint, shifted } from "./fine-point";

/** What a tree holds: something that lies along a chord, in the disk on that chord. */
export interface Member {
  readonly centre: FinePoint;
  readonly radius: number;
  readonly chord: Complex;
}

/** How members lie along one axis. */
class Axis {
  readonly coarse: Float64Array;
  readonly fine: Float64Array;
  readonly halfChords: Float64Array;
  /** The least and greatest centre in the last `scan`, measured from the centre of its first member. */
  low = NaN;
  high = NaN;

  constructor(count: number) {
    [this.coarse, this.fine, this.halfChords] = [0, 1, 2].map(() => new Float64Array(count));
  }

  between(origin: number, member: number): number {
    return this.coarse[member] - this.coarse[origin] + (this.fine[member] - this.fine[origin]);
  }

  /**
   * Sets `low` and `high` for a range of members. Returns the middle of their extent, measured
   * likewise.
   */
  scan(order: Int32Array, from: number, to: number): number {
    let low = Infinity;
    let high = -Infinity;
    let lowest = Infinity;
    let highest = -Infinity;
    for (let i = from; i < to; i++) {
      const position = this.between(order[from], order[i]);
      const half = this.halfChords[order[i]];
      if (position < low) low = position;
      if (position > high) high = position;
      if (position - half < lowest) lowest = position - half;
      if (position + half > highest) highest = position + half;
    }
    this.low = low;
    this.high = high;
    return (lowest + highest) / 2;
  }
}

/** The members in flat arrays, and an order of them in which each cluster's are together. */
export class Partition {
  private readonly across: Axis;
  private readonly up: Axis;
  private readonly radii: Float64Array;
  private readonly order: Int32Array;
  private readonly spare: Int32Array;

  constructor(private readonly members: readonly Member[]) {
    const across = new Axis(members.length);
    const up = new Axis(members.length);
    [this.across, this.up, this.radii] = [across, up, new Float64Array(members.length)];
    members.forEach(({ centre, chord, radius }, k) => {
      across.coarse[k] = centre.x;
      across.fine[k] = centre.fineX;
      across.halfChords[k] = Math.abs(chord.x) / 2;
      up.coarse[k] = centre.y;
      up.fine[k] = centre.fineY;
      up.halfChords[k] = Math.abs(chord.y) / 2;
      this.radii[k] = radius;
    });
    this.order = new Int32Array(members.length).map((_, k) => k);
    this.spare = new Int32Array(members.length);
  }

  indices(from: number, to: number): number[] {
    return to - from === 1 ? [this.order[from]] : Array.from(this.order.subarray(from, to));
  }

  centre(from: number, to: number): FinePoint {
    const { order } = this;
    if (to - from === 1) return this.members[order[from]].centre;
    const offset = { x: this.across.scan(order, from, to), y: this.up.scan(order, from, to) };
    return shifted(this.members[order[from]].centre, offset);
  }

  radius(from: number, to: number, { x, y, fineX, fineY }: FinePoint): number {
    const { across, up, order, radii } = this;
    let radius = 0;
    for (let i = from; i < to; i++) {
      const k = order[i];
      const dx = across.coarse[k] - x + (across.fine[k] - fineX);
      const dy = up.coarse[k] - y + (up.fine[k] - fineY);
      radius = Math.max(radius, Math.sqrt(dx * dx + dy * dy) + radii[k]);
    }
    return radius;
  }

  /**
   * After `centre`, puts first those below the middle of the wider axis. Returns where the rest
   * start.
   */
  halve(from: number, to: number): number {
    const { across, up, order, spare } = this;
    const axis = across.high - across.low > up.high - up.low ? across : up;
    const middle = (axis.low + axis.high) / 2;
    const origin = order[from];
    let cut = from;
    let above = 0;
    for (let i = from; i < to; i++) {
      // Members that all have one centre are dealt out in turn.
      const isAbove = middle > axis.low ? axis.between(origin, order[i]) >= middle : (i - from) % 2;
      if (isAbove) spare[above++] = order[i];
      else order[cut++] = order[i];
    }
    for (let i = 0; i < above; i++) order[cut + i] = spare[i];
    return cut;
  }
}
