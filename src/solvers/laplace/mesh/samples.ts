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

/** Changes a point's offset from the panel's nearer end into (z − centre) / radius. */
function moveIntoLeaf(
  { subcurve }: LaplacePanel,
  r: number,
  { centre, radius }: Cluster,
  places: Float64Array,
  at: number,
): void {
  const { x, y } = difference(r > 0.5 ? subcurve.tip : subcurve.root, centre);
  places[at] = (x + places[at]) / radius;
  places[at + 1] = (y + places[at + 1]) / radius;
}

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
    this.offsets = zeros(2 * parameters.length);
    for (let j = 0; j < parameters.length; j++) {
      const r = parameters[j];
      if (r === 0) this.nudge(j, side * approachIn(cornerOf(panel, face)?.angle ?? Math.PI));
      else if (r === 1) this.nudge(j, Math.PI - side * APPROACH);
      else panel.writeOffset(r, this.offsets, 2 * j);
    }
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

  /** Writes the points from `start` on, in the variable of a leaf's multipole series. */
  writePlaces(leaf: Cluster, places: Float64Array, start: number): void {
    for (let j = 0; j < this.count; j++) {
      places[start + 2 * j] = this.offsets[2 * j];
      places[start + 2 * j + 1] = this.offsets[2 * j + 1];
      moveIntoLeaf(this.panel, this.parameters[j], leaf, places, start + 2 * j);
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

  /** Puts the j-th point, which is an end, just beside it at this angle to the panel. */
  private nudge(j: number, angle: number): void {
    const velocity = this.panel.velocity(this.parameters[j]);
    const { x, y } = mul(scale(velocity, this.unit / abs(velocity)), polar(NUDGE, angle));
    this.offsets[2 * j] = x;
    this.offsets[2 * j + 1] = y;
  }

  private from(point: FinePoint, j: number): Complex {
    const base = this.parameters[j] > 0.5 ? this.panel.subcurve.tip : this.panel.subcurve.root;
    return {
      x: (base.x - point.x + (base.fineX - point.fineX) + this.offsets[2 * j]) / this.unit,
      y: (base.y - point.y + (base.fineY - point.fineY) + this.offsets[2 * j + 1]) / this.unit,
    };
  }
}

/** Writes where a panel's point charges stand in its leaf, from `start` on: at so many nodes, and then at its root and its tip. */
export function writeChargePlaces(
  panel: LaplacePanel,
  count: number,
  withEnds: boolean,
  leaf: Cluster,
  places: Float64Array,
  start: number,
): void {
  const nodes = smoothNodes(count);
  for (let j = 0; j < (withEnds ? count + 2 : count); j++) {
    const r = j < count ? nodes[j] : j - count;
    panel.writeOffset(r, places, start + 2 * j);
    moveIntoLeaf(panel, r, leaf, places, start + 2 * j);
  }
}
