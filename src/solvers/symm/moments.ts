// The paper's coefficients C: for a target z and an arc ζ, the integrals
//     C_n = ∫₀^π cos nθ · log|z − ζ| dθ,    n = 0 … ν.
// Segments and domes get all of them in O(ν) steps, with no quadrature in n.

import {
  type Complex,
  ONE,
  abs,
  add,
  arg,
  complex,
  conj,
  distance,
  div,
  mul,
  scale,
  sqrt,
  sub,
} from "../../numerics/complex";
import { CosineTransform } from "../../numerics/cosine-transform";
import { gaussLegendre } from "../../numerics/gauss-legendre";
import { basePanels, panelsFor } from "./arc-quadrature";
import type { ChebyshevArc } from "./chebyshev-arc";

/** Writes C_0 … C_ν for the target z into `out`. */
export type Moments = (z: Complex, out: Float64Array) => void;

/** For the segment [−1, 1]: log|z − cos θ| = −log|2w| − 2 Σ Re(wⁿ) cos nθ / n, z = (w + 1/w)/2. */
function segmentMoments(z: Complex, out: Float64Array): void {
  const inverse = add(z, mul(sqrt(sub(z, ONE)), sqrt(add(z, ONE))));
  const { x: wx, y: wy } = div(ONE, inverse);
  out[0] = Math.PI * Math.log(abs(inverse) / 2);
  const count = Math.min(out.length, 2 + 45 / Math.abs(Math.log(abs(inverse))));
  let x = wx;
  let y = wy;
  let n = 1;
  for (; n < count; n++) {
    out[n] = (-Math.PI * x) / n;
    const next = x * wx - y * wy;
    y = x * wy + y * wx;
    x = next;
  }
  out.fill(0, n);
}

/** Im ∫ s / sinh s ds from 0 to `end`, for |Im end| ≤ π/2: a dilogarithm in disguise. */
function sinhIntegral(end: Complex): number {
  const { nodes, weights } = gaussLegendre(16);
  const panels = Math.ceil(abs(end) / 2);
  let sum = 0;
  for (let k = 0; k < panels; k++) {
    for (let j = 0; j < nodes.length; j++) {
      const s = scale(end, (k + (nodes[j] + 1) / 2) / panels);
      const sinh = complex(Math.sinh(s.x) * Math.cos(s.y), Math.cosh(s.x) * Math.sin(s.y));
      sum += (weights[j] * mul(end, div(s, sinh)).y) / (2 * panels);
    }
  }
  return sum;
}

/** ∫ uⁿ du over the upper half circle from 1 to −1, for n ≠ −1. */
const powerIntegral = (n: number): number => (n & 1 ? 0 : -2 / (n + 1));

/** out[n] = Im J_n for n ≥ 1, by J_{n+1} = z J_n − ∫uⁿ du from J_0. Errors grow as |z|ⁿ. */
function recurUpwards(z: Complex, first: Complex, out: Float64Array): void {
  const { x: zx, y: zy } = z;
  let { x, y } = first;
  for (let n = 0; n < out.length - 1; n++) {
    const next = zx * x - zy * y - powerIntegral(n);
    out[n + 1] = y = zx * y + zy * x;
    x = next;
  }
}

/** The same downwards, from so high up that the unknown start has died away (Miller's method). */
function recurDownwards(inverse: Complex, extra: number, out: Float64Array): void {
  const { x: vx, y: vy } = inverse;
  let x = 0;
  let y = 0;
  for (let n = out.length + extra; n > 0; n--) {
    const shifted = x + powerIntegral(n);
    x = vx * shifted - vy * y;
    y = vx * y + vy * shifted;
    if (n < out.length) out[n] = y;
  }
}

/** Turns out[n] = Im J_n into Im(J_n − J_{−n}) / 2n, carrying the recurrence on below 0. */
function subtractNegativePowers(inverse: Complex, first: Complex, out: Float64Array): void {
  const { x: vx, y: vy } = inverse;
  let x = first.x;
  let y = first.y + Math.PI; // ∫du/u = iπ
  for (let n = 1; n < out.length; n++) {
    const shifted = n === 1 ? x : x + powerIntegral(-n);
    x = vx * shifted - vy * y;
    y = vx * y + vy * shifted;
    out[n] = (out[n] - y) / (2 * n);
  }
}

/**
 * For the half circle u = e^{iθ}. By parts, C_n = Im(J_n − J_{−n}) / 2n with the Cauchy moments
 * J_n = ∫ uⁿ du / (z − u). A target inside the circle is first reflected in it.
 */
function domeMoments(target: Complex, out: Float64Array): void {
  const radius = abs(target);
  if (radius < 1e-17) return void out.fill(0);
  const z = radius < 1 ? scale(target, 1 / radius ** 2) : target;
  const inverse = div(ONE, z);
  const [before, after] = [sub(ONE, inverse), add(ONE, inverse)];
  // A target can round onto an end; J_0 is infinite there, but cancels.
  const size = (w: Complex): number => Math.max(abs(w), Number.EPSILON);
  const first = complex(Math.log(size(before) / size(after)), arg(before) - arg(after));

  const growth = Math.abs(Math.log(radius));
  if (growth * out.length < 4) recurUpwards(z, first, out);
  else recurDownwards(inverse, Math.ceil(37 / growth), out);
  subtractNegativePowers(inverse, first, out);
  out[0] = Math.PI * Math.log(Math.max(radius, 1)) - sinhIntegral(first);
}

/** For any other curve: Gauss panels graded towards the target, summed for all n at once. */
function quadratureMoments(arc: ChebyshevArc, nu: number): Moments {
  const base = basePanels(arc, nu);
  const transform = new CosineTransform(nu + 1);
  const closest = Number.EPSILON * arc.curve.length;
  return (z, out) => {
    const angles: number[] = [];
    const terms: number[] = [];
    for (const panel of panelsFor(arc, base, z)) {
      panel.points.forEach((point, j) => {
        angles.push(panel.angles[j]);
        terms.push(panel.weights[j] * Math.log(Math.max(distance(z, point), closest)));
      });
    }
    out.set(transform.sums(angles, terms));
  };
}

export function momentsOf(arc: ChebyshevArc, nu: number): Moments {
  const { curve } = arc;
  if (curve.kind !== "segment" && !arc.isDome) return quadratureMoments(arc, nu);
  // Move the chord to [−1, 1]. An anticlockwise dome then lies below it, and is mirrored up.
  const half = scale(sub(curve.end, curve.start), 0.5);
  const middle = add(arc.origin, half);
  return (z, out) => {
    const local = div(sub(z, middle), half);
    if (curve.kind === "arc") domeMoments(curve.bulge > 0 ? conj(local) : local, out);
    else segmentMoments(local, out);
    out[0] += Math.PI * Math.log(abs(half));
  };
}
