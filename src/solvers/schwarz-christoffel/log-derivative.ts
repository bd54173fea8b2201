/**
 * Prevertices outside a run of sides, three numbers for each: its exponent, its angle past the run's
 * end, and its angle before the run's start. Objects would spend more time in allocation than in sums.
 */
export type Sources = number[];

/** Most angles here are small, and the series is quicker than Math.sin. */
function sine(angle: number): number {
  if (angle > 0.05) return Math.sin(angle);
  const s = angle * angle;
  return angle * (1 - s * (1 / 6 - s * (1 / 120 - s * (1 / 5040 - s * (1 / 362880)))));
}

const cosine = (angle: number, itsSine: number): number =>
  angle < 1 ? Math.sqrt(1 - itsSine * itsSine) : Math.cos(angle);

/**
 * log |f′| at a few points of a run that lie closer to each other than to any other prevertex.
 * Points are known by their angles to both ends of the run, so that they are exact near either.
 */
export class LogDerivative {
  readonly values: Float64Array;
  /** For each point, the sine and cosine of half its angle from the start; then the same to the end. */
  private readonly halfAngles: Float64Array;
  private readonly products: Float64Array;
  /** The middle point's angle from the start, less that to the end. */
  private lean: number = 0;

  constructor(count: number) {
    this.values = new Float64Array(count);
    this.halfAngles = new Float64Array(4 * count);
    this.products = new Float64Array(count).fill(1);
  }

  /** Sets point j, and the part of its value that is known already. */
  place(j: number, fromStart: number, toEnd: number, value: number): void {
    const { halfAngles, values } = this;
    const other = 2 * (j + values.length);
    values[j] = value;
    halfAngles[2 * j] = sine(fromStart / 2);
    halfAngles[2 * j + 1] = cosine(fromStart / 2, halfAngles[2 * j]);
    halfAngles[other] = sine(toEnd / 2);
    halfAngles[other + 1] = cosine(toEnd / 2, halfAngles[other]);
    if (j === values.length >> 1) this.lean = fromStart - toEnd;
  }

  /** Adds the sources' terms. Factors with one exponent share a logarithm while their product is in range. */
  add(sources: Sources): void {
    const { halfAngles, products } = this;
    let first = 0;
    for (let k = 0; k < sources.length; k += 3) {
      // Going the short way round, sin(a + b) = sin a cos b + cos a sin b has no cancellation.
      const isAhead = sources[k + 1] < sources[k + 2] + this.lean;
      const angle = sources[isAhead ? k + 1 : k + 2] / 2;
      const sin = 2 * sine(angle);
      const cos = 2 * cosine(angle, sin / 2);
      const at = isAhead ? 2 * products.length : 0;
      const size = products[0] * (sin + cos * halfAngles[at]);
      if (k > first && (sources[k] !== sources[first] || k - first >= 300 || size < 1e-150)) {
        this.takeLogarithms(sources[first]);
        first = k;
      }
      for (let j = 0; j < products.length; j++) {
        products[j] *= sin * halfAngles[at + 2 * j + 1] + cos * halfAngles[at + 2 * j];
      }
    }
    if (sources.length > 0) this.takeLogarithms(sources[first]);
  }

  private takeLogarithms(exponent: number): void {
    const { products, values } = this;
    for (let j = 0; j < products.length; j++) {
      values[j] += exponent * Math.log(products[j]);
      products[j] = 1;
    }
  }
}
