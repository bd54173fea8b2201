import { type Complex, complex, scale } from "../../../../numerics/complex";
import { type FinePoint, shifted } from "../../../../numerics/fine-point";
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

  /** From a point to a charge's centre. */
  offset(from: FinePoint, slot: number): Complex {
    const { table } = this;
    const at = WIDTH * slot;
    return complex(
      table[at] - from.x + (table[at + 2] - from.fineX),
      table[at + 1] - from.y + (table[at + 3] - from.fineY),
    );
  }

  separation(a: number, b: number): number {
    return separationIn(this.table, a, b);
  }

  /** Makes the charge that has the centre and the energy of two others, of which b has the share q. */
  mix(slot: number, a: number, b: number, q: number): void {
    const { table } = this;
    const p = 1 - q;
    const i = WIDTH * a;
    const j = WIDTH * b;
    const ofEach = -p * p * Math.log(2 * table[i + 4]) - q * q * Math.log(2 * table[j + 4]);
    const energy = ofEach + 2 * p * q * energyIn(table, a, b);
    const from = { x: table[i], y: table[i + 1], fineX: table[i + 2], fineY: table[i + 3] };
    const centre = shifted(from, scale(this.offset(from, b), q));
    this.set(slot, centre, Math.exp(-energy) / 2, p * p * table[i + 5] + q * q * table[j + 5]);
  }
}
