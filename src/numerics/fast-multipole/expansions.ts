import type { Cluster } from "../cluster-tree";
import { type Complex, complex } from "../complex";
import { type FinePoint, difference } from "../fine-point";
import { MAX_TERMS } from "./series";

const RECIPROCALS = Float64Array.from({ length: MAX_TERMS }, (_, k) => 1 / k);

/** Every cluster's moments, for the sums at a single point that is far from the cluster. */
export class Expansions {
  constructor(
    private readonly starts: Int32Array,
    private readonly moments: Float64Array,
    /** A term that is below this share of the first is left out. */
    private readonly accuracy: number,
  ) {}

  /** Σ q / (z_j − z) over the cluster's charges. */
  field({ index, centre, radius }: Cluster, z: FinePoint): Complex {
    const { moments } = this;
    const offset = difference(z, centre);
    const scale = 1 / (offset.x * offset.x + offset.y * offset.y);
    const inverse = complex(offset.x * scale, -offset.y * scale);
    const x = inverse.x * radius;
    const y = inverse.y * radius;
    const start = this.starts[index];
    let re = 0;
    let im = 0;
    for (let at = start + 2 * this.termsFor(index, x * x + y * y) - 2; at >= start; at -= 2) {
      const next = re * x - im * y + moments[at];
      im = re * y + im * x + moments[at + 1];
      re = next;
    }
    return complex(inverse.y * im - inverse.x * re, -inverse.x * im - inverse.y * re);
  }

  /** Σ q log((z − z_j) / (z − centre)): the potential, less that of the whole charge at the centre. */
  potential({ index, centre, radius }: Cluster, z: FinePoint): Complex {
    const { moments } = this;
    const offset = difference(z, centre);
    const scale = radius / (offset.x * offset.x + offset.y * offset.y);
    const x = offset.x * scale;
    const y = -offset.y * scale;
    const start = this.starts[index];
    let re = 0;
    let im = 0;
    for (let m = this.termsFor(index, radius * scale) - 1; m > 0; m--) {
      const a = re + moments[start + 2 * m] * RECIPROCALS[m];
      const b = im + moments[start + 2 * m + 1] * RECIPROCALS[m];
      re = a * x - b * y;
      im = a * y + b * x;
    }
    return complex(-re, -im);
  }

  /** How many terms of a cluster's series matter, where its variable has this squared size. */
  private termsFor(index: number, square: number): number {
    const held = (this.starts[index + 1] - this.starts[index]) >> 1;
    let terms = 2;
    for (let size = square; size > this.accuracy && terms < held; size *= square) terms += 2;
    return terms;
  }
}
