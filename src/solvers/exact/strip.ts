import { type Complex, complex, conj, mul, scale } from "../../numerics/complex";

/** A point of the strip, with the derivative dτ/dz there. */
export interface StripPoint {
  readonly tau: Complex;
  readonly slope: Complex;
}

/**
 * The symmetric map between a shape and the strip |Im τ| ≤ π/2, for the first quadrant of each.
 * Unlike the disk, the strip does not crowd the far ends of a long shape together.
 */
export interface StripMap {
  /** The vertices go to ±T ± iπ/2. */
  readonly T: number;
  toStrip(z: Complex): StripPoint;
  fromStrip(tau: Complex): Complex;
}

/** The middle of an end has τ = ∞. This close to it, in s = e^(T − τ), is as good. */
export const NEAREST_TO_END = 1e-20;

/** The nearest point of the strip's first quadrant. */
export const clampToQuadrant = (tau: Complex): Complex =>
  complex(Math.max(0, tau.x), Math.min(Math.max(0, tau.y), Math.PI / 2));

/** The map of the whole shape, from that of its first quadrant, by the two mirror symmetries. */
export function unfolded(quadrant: StripMap): StripMap {
  const fold = (z: Complex): Complex => complex(Math.abs(z.x), Math.abs(z.y));
  const like = (model: Complex, z: Complex): Complex =>
    complex(model.x < 0 ? -z.x : z.x, model.y < 0 ? -z.y : z.y);
  return {
    T: quadrant.T,
    toStrip(z) {
      const { tau, slope } = quadrant.toStrip(fold(z));
      return { tau: like(z, tau), slope: z.x < 0 === z.y < 0 ? slope : conj(slope) };
    },
    fromStrip: (tau) => like(tau, quadrant.fromStrip(clampToQuadrant(fold(tau)))),
  };
}

/** The map of a whole shape after it is turned a quarter turn anticlockwise and scaled. */
export function turned(map: StripMap, factor: number): StripMap {
  return {
    T: map.T,
    toStrip(z) {
      const { tau, slope } = map.toStrip(complex(z.y / factor, -z.x / factor));
      return { tau, slope: scale(mul(slope, complex(0, -1)), 1 / factor) };
    },
    fromStrip: (tau) => mul(map.fromStrip(tau), complex(0, factor)),
  };
}
