import { type Complex, abs, complex, conj, mul, scale } from "../../numerics/complex";

/** A point of the strip, with the derivative dτ/dz there. */
export interface StripPoint {
  readonly tau: Complex;
  readonly slope: Complex;
  /** (T − |Re τ|, π/2 − |Im τ|), which can keep digits near a vertex that τ itself has lost. */
  readonly toVertex: Complex;
}

/**
 * The symmetric map between a shape and the strip |Im τ| ≤ π/2.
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

/** This far from both ends their effect, e^(−2 · distance), is below rounding, and τ = πz/2. */
const FAR = 20;

/** The point of the strip's first quadrant at which s = e^(T − τ). */
export function stripPoint(T: number, s: Complex, slope: Complex): StripPoint {
  const toVertex = complex(
    Math.min(T, Math.log(abs(s))),
    Math.atan2(Math.max(0, s.x), Math.abs(s.y)),
  );
  return {
    tau: complex(T - toVertex.x, Math.atan2(Math.abs(s.y), Math.max(0, s.x))),
    slope,
    toVertex,
  };
}

/** The map of the whole shape, from that of its first quadrant, by the two mirror symmetries. */
export function wholeStrip(quadrant: StripMap): StripMap {
  const { T } = quadrant;
  const fold = (z: Complex): Complex => complex(Math.abs(z.x), Math.abs(z.y));
  const like = (model: Complex, z: Complex): Complex =>
    complex(model.x < 0 ? -z.x : z.x, model.y < 0 ? -z.y : z.y);
  return {
    T,
    toStrip(z) {
      const plain = scale(z, Math.PI / 2);
      if (T - Math.abs(plain.x) > FAR) {
        const toVertex = complex(T - Math.abs(plain.x), (Math.PI / 2) * (1 - Math.abs(z.y)));
        return { tau: plain, slope: complex(Math.PI / 2), toVertex };
      }
      const { tau, slope, toVertex } = quadrant.toStrip(fold(z));
      return { tau: like(z, tau), slope: z.x < 0 === z.y < 0 ? slope : conj(slope), toVertex };
    },
    fromStrip({ x, y }) {
      const tau = complex(x, Math.max(-Math.PI / 2, Math.min(y, Math.PI / 2)));
      if (T - Math.abs(x) > FAR) return scale(tau, 2 / Math.PI);
      return like(tau, quadrant.fromStrip(fold(tau)));
    },
  };
}

/** The map of a whole shape after it is turned a quarter turn anticlockwise and scaled. */
export function turned(map: StripMap, factor: number): StripMap {
  return {
    T: map.T,
    toStrip(z) {
      const point = map.toStrip(complex(z.y / factor, -z.x / factor));
      return { ...point, slope: scale(mul(point.slope, complex(0, -1)), 1 / factor) };
    },
    fromStrip: (tau) => mul(map.fromStrip(tau), complex(0, factor)),
  };
}
