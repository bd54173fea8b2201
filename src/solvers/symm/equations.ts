import { abs } from "../../numerics/complex";
import { type Control, checkpoint } from "../../numerics/control";
import type { ChebyshevArc } from "./chebyshev-arc";
import { momentsOf } from "./moments";

/** Which of the coefficients φ_kn are unknowns, once symmetry has been used. */
export interface Layout {
  /** Groups of arcs that share their coefficients. The first of each is collocated. */
  readonly orbits: readonly (readonly number[])[];
  /** 2 if each arc is its own mirror image, so that odd n and half the points drop out; else 1. */
  readonly stride: 1 | 2;
}

/** The collocation equations, and last the normalisation π Σ φ_k0 = 1. */
export interface Equations {
  readonly rows: Float64Array[];
  readonly rhs: Float64Array;
  /** How many of the paper's equations each row stands for. */
  readonly multiplicity: Float64Array;
  /** The collocation angles α_m of one arc. Each orbit has this many rows and unknowns. */
  readonly angles: Float64Array;
  readonly stride: number;
}

export const unknownsPerOrbit = (layout: Layout, nu: number): number =>
  Math.floor(nu / layout.stride) + 1;

export function assemble(
  arcs: ChebyshevArc[],
  layout: Layout,
  nu: number,
  control: Control,
): Equations {
  const { orbits, stride } = layout;
  const block = unknownsPerOrbit(layout, nu);
  const size = orbits.length * block;
  const angles = Float64Array.from({ length: block }, (_, m) => ((m + 0.5) * Math.PI) / (nu + 1));
  const storage = new Float64Array((size + 1) * size);
  const rows = Array.from({ length: size + 1 }, (_, i) =>
    storage.subarray(i * size, (i + 1) * size),
  );
  const rhs = new Float64Array(size + 1).fill(1);
  const multiplicity = new Float64Array(size + 1).fill(1);
  const moments = arcs.map((arc) => momentsOf(arc, nu, stride));

  for (let i = 0; i < size; i++) {
    const [orbit, m] = [orbits[Math.floor(i / block)], i % block];
    const z = arcs[orbit[0]].point(angles[m]);
    orbits.forEach((sources, k) => {
      const columns = rows[i].subarray(k * block, (k + 1) * block);
      for (const source of sources) moments[source](z, columns);
    });
    rhs[i] = Math.log(abs(z));
    multiplicity[i] = orbit.length * (2 * m === nu ? 1 : stride);
    checkpoint(control, i / size);
  }
  orbits.forEach((orbit, k) => (rows[size][k * block] = Math.PI * orbit.length));
  return { rows, rhs, multiplicity, angles, stride };
}
