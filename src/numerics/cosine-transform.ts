import FFT from "fft.js";

/** Grid points on each side of a node that its Gaussian reaches; enough for 14 digits. */
const SPREAD = 15;

/**
 * Cosine series of a fixed length at any angles in [0, π], in n log n steps: the non-uniform FFT
 * by Gaussian gridding (Greengard and Lee, SIAM Review 46, 2004).
 */
export class CosineTransform {
  private readonly size: number;
  private readonly fft: FFT;
  private readonly spectrum: Float64Array;
  /** The Gaussian is exp(−sharpness · d²) at a distance of d grid steps. */
  private readonly sharpness: number;
  private readonly gaussianAtSteps: Float64Array;
  private readonly deconvolution: Float64Array;
  private readonly bump: Float64Array = new Float64Array(2 * SPREAD);

  constructor(readonly terms: number) {
    this.size = 2 ** Math.ceil(Math.log2(Math.max(4 * terms, 4 * SPREAD)));
    this.fft = new FFT(this.size);
    this.spectrum = new Float64Array(2 * this.size);
    const sharpness = (Math.PI * (1 - terms / this.size)) / SPREAD;
    this.sharpness = sharpness;
    this.gaussianAtSteps = this.bump.map((_, k) => Math.exp(-sharpness * (k + 1 - SPREAD) ** 2));
    this.deconvolution = Float64Array.from(
      { length: terms },
      (_, n) =>
        Math.sqrt(sharpness / Math.PI) * Math.exp(((Math.PI * n) / this.size) ** 2 / sharpness),
    );
  }

  /** Σ_j weights[j] cos(n angles[j]), for each n below `terms`. */
  sums(angles: ArrayLike<number>, weights: ArrayLike<number>): Float64Array {
    const { bump, size } = this;
    const grid = new Float64Array(size);
    for (let j = 0; j < angles.length; j++) {
      const first = this.placeBump(angles[j]);
      for (let k = 0; k < bump.length; k++) grid[(first + k) & (size - 1)] += weights[j] * bump[k];
    }
    this.fft.realTransform(this.spectrum, grid);
    return this.deconvolution.map((factor, n) => factor * this.spectrum[2 * n]);
  }

  /** Σ_n coefficients[n] cos(n angles[j]), for each j. The transpose of `sums`. */
  values(coefficients: ArrayLike<number>, angles: Float64Array): Float64Array {
    const { bump, size, spectrum } = this;
    const padded = new Float64Array(size);
    this.deconvolution.forEach((factor, n) => (padded[n] = factor * coefficients[n]));
    this.fft.realTransform(spectrum, padded);
    return angles.map((angle) => {
      const first = this.placeBump(angle);
      let sum = 0;
      for (let k = 0; k < bump.length; k++) {
        const index = Math.abs(first + k);
        sum += bump[k] * spectrum[2 * Math.min(index, size - index)];
      }
      return sum;
    });
  }

  /** Samples the Gaussian about an angle into `bump`, and returns the first grid index. */
  private placeBump(angle: number): number {
    const position = (angle * this.size) / (2 * Math.PI);
    const offset = position - Math.floor(position);
    const ratio = Math.exp(2 * this.sharpness * offset);
    let factor = Math.exp(-this.sharpness * offset * (offset + 2 * (SPREAD - 1)));
    for (let k = 0; k < this.bump.length; k++, factor *= ratio) {
      this.bump[k] = factor * this.gaussianAtSteps[k];
    }
    return Math.floor(position) + 1 - SPREAD;
  }
}
