import type { i32 } from "../../../numerics/portable";
import { NEGLIGIBLE, logAdd } from "../logarithms";
import { Cluster, SEPARATION } from "./clusters";
import { Series } from "./series";

/** Two intervals are not well separated if log(gap / the greater width) is below this. */
const LEAST_GAP = Math.log((1 / SEPARATION - 1) / 2);

/** The sides of an interval. */
export const LEFT = 1;
export const RIGHT = -1;

function inUnits(logarithm: number, unit: number): number {
  return logarithm === unit ? 1 : logarithm === -Infinity ? 0 : Math.exp(logarithm - unit);
}

/** A cluster on one side of an interval, and how far it is from the nearer end. */
export class Neighbour {
  side: i32 = LEFT;
  logGap: number = 0;

  constructor(public cluster: Cluster) {}
}

/**
 * A part of the line: a series for the prevertices that are far from it, and a list of those that
 * are not.
 */
export class Interval {
  logWidth: number = 0;
  readonly far: Series;
  /** The first `count` are in use. The rest are kept, since intervals are used again. */
  readonly near: Neighbour[] = [];
  count: i32 = 0;
  /** Roughly, the arithmetic operations of all its uses. */
  work: number = 0;

  constructor(small: number) {
    this.far = new Series(small);
  }

  /**
   * Becomes a part of `whole`. The numbers are the logarithms of the widths before, of, and after
   * the part.
   */
  becomePart(whole: Interval, before: number, logWidth: number, after: number): void {
    this.logWidth = logWidth;
    this.count = 0;
    const radius = inUnits(logWidth, whole.logWidth);
    this.far.restrict(whole.far, 2 * inUnits(before, whole.logWidth) + radius - 1, radius);
    this.work += whole.far.length * whole.far.length;
    for (let k = 0; k < whole.count; k++) {
      const neighbour = whole.near[k];
      const further = neighbour.side === LEFT ? before : after;
      this.take(neighbour.cluster, neighbour.side, logAdd(neighbour.logGap, further));
    }
  }

  /** Adds a cluster to the series if it is far enough, or else its halves, or lists it. */
  take(cluster: Cluster, side: i32, logGap: number): void {
    if (cluster.strength === 0 || this.addIfFar(cluster, side, logGap)) return;
    if (cluster.left && cluster.logWidth + Math.LN2 > this.logWidth) {
      const closer = side === LEFT ? cluster.right! : cluster.left!;
      const between = cluster.line.logGaps[cluster.left!.last];
      const beyond = logAdd(logAdd(logGap, closer.logWidth), between);
      this.take(closer, side, logGap);
      this.take(side === LEFT ? cluster.left! : cluster.right!, side, beyond);
      return;
    }
    if (this.count === this.near.length) this.near.push(new Neighbour(cluster));
    const neighbour = this.near[this.count++];
    neighbour.cluster = cluster;
    neighbour.side = side;
    neighbour.logGap = logGap;
  }

  /** Whether the only prevertices near it are its own ends. */
  isClear(): boolean {
    for (let k = 0; k < this.count; k++) {
      if (this.near[k].logGap !== -Infinity || this.near[k].cluster.left) return false;
    }
    return true;
  }

  /** Σ β_j over the near prevertices on one side. */
  exponentOn(side: i32): number {
    let sum: number = 0;
    for (let k = 0; k < this.count; k++) {
      if (this.near[k].side === side) sum += this.near[k].cluster.exponent;
    }
    return sum;
  }

  /** log ∫ |f′| over an interval that is clear. */
  logIntegral(): number {
    const atStart = this.exponentOn(LEFT);
    const atEnd = this.exponentOn(RIGHT);
    this.work += this.far.length * (this.far.length + 20);
    return (1 + atStart + atEnd) * this.logWidth + this.far.logIntegral(atStart, atEnd);
  }

  /**
   * If all near clusters lie at one end, and are tiny beside the interval, then |f′| is a pure
   * power over most of it. This is the logarithm of the share of its width where that fails; 0 if
   * there is no such part.
   */
  emptyDepth(): number {
    if (this.far.length > 1) return 0;
    let reach = -Infinity;
    for (let k = 0; k < this.count; k++) {
      const neighbour = this.near[k];
      if (neighbour.side !== this.near[0].side) return 0;
      reach = Math.max(reach, Math.max(neighbour.logGap, neighbour.cluster.logWidth));
    }
    return Math.min(0, Math.ceil(reach - NEGLIGIBLE - this.logWidth));
  }

  private addIfFar(cluster: Cluster, side: i32, logGap: number): boolean {
    const wider = this.logWidth > cluster.logWidth ? this.logWidth : cluster.logWidth;
    if (logGap < wider + LEAST_GAP) return false;
    const unit = wider > logGap ? wider : logGap;
    const own = inUnits(this.logWidth, unit) / 2;
    const other = inUnits(cluster.logWidth, unit) / 2;
    const distance = own + other + inUnits(logGap, unit);
    if (own + other > SEPARATION * distance) return false;
    const toUnits = side / distance;
    this.work +=
      100 + this.far.add(cluster, unit + Math.log(distance), own * toUnits, other * toUnits);
    return true;
  }
}
