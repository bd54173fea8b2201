import { abs } from "../../numerics/complex";
import { type Control, checkpoint } from "../../numerics/control";
import type { ChebyshevArc } from "./chebyshev-arc";
import { addPowers, momentsOf } from "./moments";
import { type Strip, stripsOf } from "./strips";

/** Multiplications for each moment of each arc in a row. Only `work` depends on it. */
const MOMENT_WORK = 8;

/** Which of the coefficients φ_kn are unknowns, once symmetry has been used. */
export interface Symmetry {
  /** Groups of arcs that share their coefficients. The first of each is collocated. */
  readonly orbits: readonly (readonly number[])[];
  /** 2 if each arc is its own mirror image, so that odd n and half the points drop out; else 1. */
  readonly stride: 1 | 2;
}

/** The collocation equations, and last the normalisation π Σ φ_k0 = 1. */
export interface Equations {
  /** The matrix, less the singular terms that each arc has in its own columns. */
  readonly strips: readonly Strip[];
  readonly rhs: Float64Array;
  /** How many of the paper's equations each row stands for. */
  readonly multiplicity: Float64Array;
  /** The collocation angles α_m of one arc. Each orbit has this many rows and unknowns. */
  readonly angles: Float64Array;
  readonly stride: number;
  /** Roughly, the multiplications that making them took. */
  readonly work: number;
}

/** Adds a multiple of the singular terms −π cos(nα) / n, with −π for n = 0. */
export function addSingularTerms(
  angle: number,
  stride: number,
  factor: number,
  columns: Float64Array,
): void {
  columns[0] -= factor * Math.PI;
  addPowers(
    Math.cos(stride * angle),
    Math.sin(stride * angle),
    (-factor * Math.PI) / stride,
    columns,
  );
}

export const unknownsPerOrbit = (symmetry: Symmetry, nu: number): number =>
  Math.floor(nu / symmetry.stride) + 1;

export function assemble(
  arcs: ChebyshevArc[],
  symmetry: Symmetry,
  nu: number,
  control: Control,
): Equations {
  const { orbits, stride } = symmetry;
  const block = unknownsPerOrbit(symmetry, nu);
  const size = orbits.length * block;
  const angleOf = (m: number): number => ((m + 0.5) * Math.PI) / (nu + 1);
  const angles = Float64Array.from({ length: block }, (_, m) => angleOf(m));
  const rhs = new Float64Array(size + 1).fill(1);
  const multiplicity = new Float64Array(size + 1).fill(1);
  const moments = arcs.map((arc) => momentsOf(arc, nu, stride));
  let work = 0;
  let progress = 0;

  const strips = orbits.flatMap((orbit, own) => {
    const arc = arcs[orbit[0]];
    angles.forEach((angle, m) => {
      rhs[own * block + m] = Math.log(abs(arc.point(angle)));
      // A point on the mirror line is its own image, and counts once.
      multiplicity[own * block + m] = orbit.length * (2 * m === nu ? 1 : stride);
    });
    const rowAt = (m: number): Float64Array => {
      const row = new Float64Array(size);
      const z = arc.point(angleOf(m));
      orbits.forEach((sources, k) => {
        const columns = row.subarray(k * block, (k + 1) * block);
        for (const source of sources) {
          // A segment's singular terms are all that it has, but for a constant.
          if (arcs[source] === arc && arc.curve.kind === "segment") {
            columns[0] += Math.PI * (1 + Math.log(arc.curve.length / 4));
            continue;
          }
          moments[source](z, columns);
          if (arcs[source] === arc) addSingularTerms(angleOf(m), stride, -1, columns);
        }
      });
      work += MOMENT_WORK * arcs.length * (nu + 1);
      progress = Math.max(progress, (own * block + m) / size);
      checkpoint(control, progress);
      return row;
    };
    return stripsOf(rowAt, own * block, block, stride === 2);
  });
  const normalisation = new Float64Array(size);
  orbits.forEach((orbit, k) => (normalisation[k * block] = Math.PI * orbit.length));
  strips.push({ first: size, last: size + 1, rows: [normalisation] });
  return { strips, rhs, multiplicity, angles, stride, work };
}
