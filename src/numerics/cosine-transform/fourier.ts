// The fast Fourier transform. It is our own so that it can be portable: see ../portable.ts. With
// fft.js, a first solve of Symm's method at ν = 1200 takes half as long again, while V8 compiles it.

import type { i32 } from "../portable";

/** Pairs: exp(−2πik / size), for k below half the size. Each is a product of a few exact ones. */
function rootsOf(size: i32): Float64Array {
  const roots = new Float64Array(size);
  roots[0] = 1;
  for (let known = 2; known < size; known *= 2) {
    const cos = Math.cos((Math.PI * known) / size);
    const sin = Math.sin((Math.PI * known) / size);
    for (let k = 0; k < known; k += 2) {
      roots[known + k] = roots[k] * cos + roots[k + 1] * sin;
      roots[known + k + 1] = roots[k + 1] * cos - roots[k] * sin;
    }
  }
  return roots;
}

/** The transform of complex pairs, in Stockham's order, which needs no sorting. It overwrites them. */
function transformed(pairs: Float64Array, roots: Float64Array): Float64Array {
  const half = pairs.length >> 1;
  let from = pairs;
  let to: Float64Array = new Float64Array(pairs.length);
  for (let span = 2; span <= half; span *= 2) {
    for (let start = 0; start < half; start += span) {
      const cos = roots[2 * start];
      const sin = roots[2 * start + 1];
      for (let k = start; k < start + span; k += 2) {
        const x = from[k];
        const y = from[k + 1];
        const u = from[k + half];
        const v = from[k + half + 1];
        to[k + start] = x + u;
        to[k + start + 1] = y + v;
        to[k + start + span] = (x - u) * cos - (y - v) * sin;
        to[k + start + span + 1] = (x - u) * sin + (y - v) * cos;
      }
    }
    const spare = from;
    from = to;
    to = spare;
  }
  return from;
}

/**
 * Σ_j values[j] cos(2πjk / size), for k up to half the size, a power of two. It overwrites the
 * values.
 */
export function evenSpectrum(values: Float64Array): Float64Array {
  const size = values.length;
  const roots = rootsOf(size);
  // The even and the odd values go through together, as the two parts of complex numbers.
  const both = transformed(values, roots);
  const spectrum = new Float64Array((size >> 1) + 1);
  spectrum[0] = both[0] + both[1];
  spectrum[size >> 1] = both[0] - both[1];
  for (let k = 2; k < size; k += 2) {
    const odd =
      roots[k] * (both[k + 1] + both[size - k + 1]) + roots[k + 1] * (both[k] - both[size - k]);
    spectrum[k >> 1] = (both[k] + both[size - k] + odd) / 2;
  }
  return spectrum;
}
