import { type Cluster, SEPARATION } from "../cluster-tree";
import { type Complex, complex } from "../complex";
import { type FinePoint, difference } from "../fine-point";
import { MAX_TERMS } from "./series";

/** The factors of the moments in the series of the field, and of the potential. */
const OF_FIELD = new Float64Array(MAX_TERMS).fill(1);
const OF_POTENTIAL = OF_FIELD.map((_, m) => (m === 0 ? 0 : -1 / m));
/** What a series of so many terms neglects, at the nearest point that it serves. */
const NEGLECTED = Float64Array.from({ length: MAX_TERMS + 1 }, (_, terms) => SEPARATION ** terms);

/** Every cluster's moments, for the sums at a single point that is far from the cluster. */
export class Expansions {
  constructor(
    private readonly starts: Int32Array,
    private readonly moments: Float64Array,
  ) {}

  /** Σ q / (z_j − z) over the cluster's charges. */
  field({ index, centre, radius }: Cluster, z: FinePoint): Complex {
    const offset = difference(z, centre);
    const scale = 1 / (offset.x * offset.x + offset.y * offset.y);
    const x = offset.x * scale;
    const y = -offset.y * scale;
    const sum = this.sum(index, x * radius, y * radius, OF_FIELD);
    return complex(y * sum.y - x * sum.x, -x * sum.y - y * sum.x);
  }

  /** Σ q log((z − z_j) / (z − centre)): the potential, less that of the whole charge at the centre. */
  potential({ index, centre, radius }: Cluster, z: FinePoint): Complex {
    const offset = difference(z, centre);
    const scale = radius / (offset.x * offset.x + offset.y * offset.y);
    return this.sum(index, offset.x * scale, -offset.y * scale, OF_POTENTIAL);
  }

  /** Σ factor_m M_m (x + iy)^m. The even and odd terms are summed apart, so that neither waits for the other. */
  private sum(index: number, x: number, y: number, factors: Float64Array): Complex {
    const { moments } = this;
    const start = this.starts[index];
    const held = (this.starts[index + 1] - start) >> 1;
    // A point that is farther off needs fewer terms for the same error.
    const square = x * x + y * y;
    let terms = 2;
    for (let size = square; size > NEGLECTED[held] && terms < held; size *= square) terms += 2;

    const squareX = x * x - y * y;
    const squareY = 2 * x * y;
    let evenX = 0;
    let evenY = 0;
    let oddX = 0;
    let oddY = 0;
    for (let m = terms - 2, at = start + 2 * m; m >= 0; m -= 2, at -= 4) {
      const nextEven = evenX * squareX - evenY * squareY + moments[at] * factors[m];
      evenY = evenX * squareY + evenY * squareX + moments[at + 1] * factors[m];
      evenX = nextEven;
      const nextOdd = oddX * squareX - oddY * squareY + moments[at + 2] * factors[m + 1];
      oddY = oddX * squareY + oddY * squareX + moments[at + 3] * factors[m + 1];
      oddX = nextOdd;
    }
    return complex(evenX + oddX * x - oddY * y, evenY + oddX * y + oddY * x);
  }
}
