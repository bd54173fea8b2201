// The parts of the preconditioner. A stencil is a combination of a few nearby charges, whose total is
// 0 and whose electrostatic energy is 1.

import { type Complex, scale } from "../../../numerics/complex";
import { type FinePoint, difference, shifted } from "../../../numerics/fine-point";

const WIDTH = 6;

/** Unit charges, each spread over a small disk, and known by its slot in the vector of nodes and clusters. */
export class PointCharges {
  /** For each: its centre as a fine point, its spread, and an addition to its energy with itself. */
  private readonly table: Float64Array;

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

  centre(slot: number): FinePoint {
    const { table } = this;
    const at = WIDTH * slot;
    return { x: table[at], y: table[at + 1], fineX: table[at + 2], fineY: table[at + 3] };
  }

  extraEnergy(slot: number): number {
    return this.table[WIDTH * slot + 5];
  }

  /** From a point to a charge's centre. */
  offset(from: FinePoint, slot: number): Complex {
    return difference(this.centre(slot), from);
  }

  separation(a: number, b: number): number {
    const { table } = this;
    const i = WIDTH * a;
    const j = WIDTH * b;
    const x = table[i] - table[j] + (table[i + 2] - table[j + 2]);
    const y = table[i + 1] - table[j + 1] + (table[i + 3] - table[j + 3]);
    return Math.sqrt(x * x + y * y);
  }

  /**
   * The mutual energy −log(distance), with the spreads added to the distance. That keeps it positive
   * definite, and linear in a small gap, as the energy of two close layers is.
   */
  energy(a: number, b: number): number {
    const { table } = this;
    const spread = table[WIDTH * a + 4] + table[WIDTH * b + 4];
    return (a === b ? table[WIDTH * a + 5] : 0) - Math.log(this.separation(a, b) + spread);
  }

  /** Makes the charge that has the centre and the energy of two others, of which b has the share q. */
  mix(slot: number, a: number, b: number, q: number): void {
    const p = 1 - q;
    const ownEnergy = (other: number): number => -Math.log(2 * this.table[WIDTH * other + 4]);
    const energy = p * p * ownEnergy(a) + 2 * p * q * this.energy(a, b) + q * q * ownEnergy(b);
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

/** A smaller pivot than this, beside the anchor's own energy, may be all rounding. */
const LEAST_PIVOT = 1e-9;
const MOST_CHARGES = 64;
const factor = new Float64Array(MOST_CHARGES * MOST_CHARGES);
const first = new Float64Array(MOST_CHARGES);
const second = new Float64Array(MOST_CHARGES);

export class Stencils {
  /** For each stencil: its charges' count, its rows' count, its anchor's slot, and its charges' slots. */
  private readonly layout: number[] = [];
  /** Row after row, the weight of each (charge − anchor). The rows of a triangle grow by one. */
  private weights = new Float32Array(1024);
  private filled = 0;

  constructor(private readonly charges: PointCharges) {}

  /** Adds the last `fresh` rows of the inverse Cholesky factor of the charges' energies. */
  add(
    slots: readonly number[],
    fresh: number,
    anchor: number,
    toAnchor: (slot: number) => number,
  ): void {
    const { charges } = this;
    const n = slots.length;
    const ofAnchor = charges.energy(anchor, anchor);
    const leastPivot = LEAST_PIVOT * (1 + charges.extraEnergy(anchor));
    this.layout.push(n, fresh, anchor);
    for (let i = 0; i < n; i++) {
      this.layout.push(slots[i]);
      first[i] = toAnchor(slots[i]);
      for (let j = 0; j <= i; j++) {
        let sum = charges.energy(slots[i], slots[j]) - first[i] - first[j] + ofAnchor;
        for (let k = 0; k < j; k++) sum -= factor[i * n + k] * factor[j * n + k];
        // The diagonal is held inverted.
        factor[i * n + j] =
          j < i ? sum * factor[j * n + j] : 1 / Math.sqrt(Math.max(sum, leastPivot));
      }
    }
    if (this.filled + fresh * n > this.weights.length) {
      const larger = new Float32Array(2 * (this.filled + fresh * n));
      larger.set(this.weights);
      this.weights = larger;
    }
    for (let i = n - fresh; i < n; i++) {
      for (let j = i; j >= 0; j--) {
        let sum = j === i ? 1 : 0;
        for (let k = j + 1; k <= i; k++) sum -= factor[k * n + j] * second[k];
        this.weights[this.filled + j] = second[j] = sum * factor[j * n + j];
      }
      this.filled += i + 1;
    }
  }

  /** The sum over all the rows z of z (z · values). */
  apply(values: Float64Array): Float64Array {
    const { layout, weights } = this;
    const result = new Float64Array(values.length);
    for (let at = 0, entry = 0; at < layout.length;) {
      const n = layout[at++];
      const fresh = layout[at++];
      const anchor = layout[at++];
      for (let j = 0; j < n; j++) {
        first[j] = values[layout[at + j]] - values[anchor];
        second[j] = 0;
      }
      for (let length = n - fresh + 1; length <= n; entry += length++) {
        let amount = 0;
        for (let j = 0; j < length; j++) amount += weights[entry + j] * first[j];
        for (let j = 0; j < length; j++) second[j] += weights[entry + j] * amount;
      }
      let total = 0;
      for (let j = 0; j < n; j++) {
        result[layout[at++]] += second[j];
        total += second[j];
      }
      result[anchor] -= total;
    }
    return result;
  }
}

/** Keeps the `count` slots that are offered with the least distances. */
export class Nearest {
  readonly kept: number[] = [];
  private readonly distances: number[] = [];

  constructor(private readonly count: number) {}

  offer(item: number, distance: number): void {
    const { kept, distances, count } = this;
    if (kept.length === count && distance >= distances[count - 1]) return;
    let i = Math.min(kept.length, count - 1);
    for (; i > 0 && distances[i - 1] > distance; i--) {
      kept[i] = kept[i - 1];
      distances[i] = distances[i - 1];
    }
    kept[i] = item;
    distances[i] = distance;
  }
}
