import { type Complex, scale } from "../../../../numerics/complex";
import { type FinePoint, difference, shifted } from "../../../../numerics/fine-point";
import { WIDTH, energyIn, separationIn } from "./energy";

/** Unit charges, each spread over a small disk, and known by its slot in the vector of nodes and clusters. */
export class PointCharges {
  readonly table: Float64Array;

  constructor(count: number) {
    this.table = new Float64Array(WIDTH * count);
  }

  set(slot: number, centre: FinePoint, spread: number, extra: number): void {
    const { table } = this;
    let at = WIDTH * slot;
    table[at++] = centre.x;
    table[at++] = centre.y;
    table[at++] = centre.fineX;
    table[at++] = centre.fineY;
    table[at++] = spread;
    table[at] = extra;
  }

  private centre(slot: number): FinePoint {
    const { table } = this;
    const at = WIDTH * slot;
    return { x: table[at], y: table[at + 1], fineX: table[at + 2], fineY: table[at + 3] };
  }

  private extraEnergy(slot: number): number {
    return this.table[WIDTH * slot + 5];
  }

  /** From a point to a charge's centre. */
  offset(from: FinePoint, slot: number): Complex {
    return difference(this.centre(slot), from);
  }

  separation(a: number, b: number): number {
    return separationIn(this.table, a, b);
  }

  /** Makes the charge that has the centre and the energy of two others, of which b has the share q. */
  mix(slot: number, a: number, b: number, q: number): void {
    const p = 1 - q;
    const ownEnergy = (other: number): number => -Math.log(2 * this.table[WIDTH * other + 4]);
    const energy = p * p * ownEnergy(a) + 2 * p * q * energyIn(this.table, a, b) + q * q * ownEnergy(b);
    const from = this.centre(a);
    const centre = shifted(from, scale(this.offset(from, b), q));
    this.set(
      slot,
      centre,
      Math.exp(-energy) / 2,
      p * p * this.extraEnergy(a) + q * q * this.extraEnergy(b),
    );
  }
}

