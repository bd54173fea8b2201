import { type Complex, abs, angleBetween, mul, polar, scale } from "../../../numerics/complex";
import { type FinePoint, difference } from "../../../numerics/fine-point";
import type { Cluster } from "../../../numerics/cluster-tree";
import { zeros } from "../../../numerics/vector";
import { smoothNodes } from "./basis";
import { type LaplacePanel, PanelTarget } from "./panel";
import { NUDGE, squareOf } from "./nudge";
import { cornerOf, sideOf } from "./sides";
import type { Face } from "../problem/face";

/** An end is approached from inside the region, at this angle to the panel or half the corner's. */
const APPROACH = 0.5;

export const approachIn = (cornerAngle: number): number => Math.min(APPROACH, cornerAngle / 2);

const target = new PanelTarget();

/** Points on one face of a panel. The parameters 0 and 1, if present, come first and last. */
export class Samples {
  readonly side: number;
  /** The x and y of each point, measured from the panel's nearer end, which keeps them accurate there. */
  private readonly offsets: Float64Array;

  constructor(
    readonly panel: LaplacePanel,
    readonly face: Face,
    readonly parameters: Float64Array,
    private readonly unit: number,
  ) {
    const side = (this.side = sideOf(panel, face));
    const nudge = (velocity: Complex, angle: number): Complex =>
      mul(scale(velocity, unit / abs(velocity)), polar(NUDGE, angle));
    this.offsets = zeros(2 * parameters.length);
    parameters.forEach((r, j) => {
      let offset: Complex;
      if (r === 0) {
        const opening = cornerOf(panel, face)?.angle ?? Math.PI;
        offset = nudge(panel.velocity(0), side * approachIn(opening));
      } else if (r === 1) offset = nudge(panel.velocity(1), Math.PI - side * APPROACH);
      else offset = r > 0.5 ? panel.offsetFromTip(r) : panel.offset(r);
      this.offsets[2 * j] = offset.x;
      this.offsets[2 * j + 1] = offset.y;
    });
  }

  get count(): number {
    return this.parameters.length;
  }

  /** The j-th point as a source panel sees it. The result is valid until the next call. */
  target(source: LaplacePanel, j: number): PanelTarget {
    const r = this.parameters[j];
    const base = r > 0.5 ? this.panel.subcurve.tip : this.panel.subcurve.root;
    const { root, tip } = source.subcurve;
    const x = this.offsets[2 * j];
    const y = this.offsets[2 * j + 1];
    target.aim(
      source,
      base.x - root.x + (base.fineX - root.fineX) + x,
      base.y - root.y + (base.fineY - root.fineY) + y,
      base.x - tip.x + (base.fineX - tip.fineX) + x,
      base.y - tip.y + (base.fineY - tip.fineY) + y,
    );
    // At the tip of a cusp, the region lies between this panel and the other.
    if (r === 0) target.side = -this.side;
    if (source === this.panel) {
      target.side = this.side;
      if (r > 0 && r < 1) target.r = r;
    }
    return target;
  }

  /** Writes the points from `start` on, in the variable of a leaf's multipole series: (z − centre) / radius. */
  writePlaces({ centre, radius }: Cluster, places: Float64Array, start: number): void {
    const root = difference(this.panel.subcurve.root, centre);
    const tip = difference(this.panel.subcurve.tip, centre);
    for (let j = 0; j < this.count; j++) {
      const base = this.parameters[j] > 0.5 ? tip : root;
      places[start + 2 * j] = (base.x + this.offsets[2 * j]) / radius;
      places[start + 2 * j + 1] = (base.y + this.offsets[2 * j + 1]) / radius;
    }
  }

  /** log(|z − point| / unit) at the j-th sample. */
  logDistance(point: FinePoint, j: number): number {
    const { x, y } = this.from(point, j);
    return Math.log(squareOf(x, y)) / 2;
  }

  /** How much arg(z − point) turns from the root to the j-th sample, along the panel. */
  turnAbout(point: FinePoint, j: number): number {
    const turn = angleBetween(this.from(point, 0), this.from(point, j));
    // Only a curve can turn by more than π about a point, and then the principal angle is still large.
    if (Math.abs(turn) < 2 || this.panel.subcurve.curve.kind === "segment") return turn;
    const side = Math.sign(this.panel.preimage(point).y);
    return turn * side < 0 ? turn + 2 * Math.PI * side : turn;
  }

  private from(point: FinePoint, j: number): Complex {
    const base = this.parameters[j] > 0.5 ? this.panel.subcurve.tip : this.panel.subcurve.root;
    return {
      x: (base.x - point.x + (base.fineX - point.fineX) + this.offsets[2 * j]) / this.unit,
      y: (base.y - point.y + (base.fineY - point.fineY) + this.offsets[2 * j + 1]) / this.unit,
    };
  }
}

/** The parameters with both ends added. */
export function withEnds(parameters: ArrayLike<number>): Float64Array {
  const all = zeros(parameters.length + 2);
  all.set(parameters, 1);
  all[all.length - 1] = 1;
  return all;
}

/** Writes where a panel's point charges stand in its leaf, from `start` on: at so many nodes, and then at its root and its tip. */
export function writeChargePlaces(
  panel: LaplacePanel,
  count: number,
  withEnds: boolean,
  { centre, radius }: Cluster,
  places: Float64Array,
  start: number,
): void {
  const nodes = smoothNodes(count);
  const root = difference(panel.subcurve.root, centre);
  for (let j = 0; j < (withEnds ? count + 2 : count); j++) {
    const { x, y } = panel.offset(j < count ? nodes[j] : j - count);
    places[start + 2 * j] = (root.x + x) / radius;
    places[start + 2 * j + 1] = (root.y + y) / radius;
  }
}
