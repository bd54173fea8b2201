// The paper's coefficients C: for a target z and an arc ζ, the integrals
//     C_n = ∫₀^π cos nθ · log|z − ζ| dθ,    n = 0 … ν.
// Segments and domes get all of them in O(ν) steps, with no quadrature in n.

import {
  type Complex,
  ONE,
  ZERO,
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
import { cosineSums } from "../../numerics/cosine-transform";
import { gaussLegendre } from "../../numerics/gauss-legendre";
import { basePanels, panelsFor } from "./arc-quadrature";
import type { ChebyshevArc } from "./chebyshev-arc";

/** The square of a term that is far below the rounding of a matrix entry. */
const NEGLIGIBLE_SQUARE = 1e-38;
/** A forward recurrence may magnify rounding by e to this power, which costs under two digits. */
const MAX_LOG_GROWTH = 4;
/** Each backward step damps the starting error by |z|², so 19 / log|z| steps damp it by e^(−38). */
const MILLER_LEAD = 19;

/** Adds C_n for the target z to `row`: for every n up to ν, or for the even ones. */
export type Moments = (z: Complex, row: Float64Array) => void;

/** For the segment [−1, 1]: log|z − cos θ| = −log|2w| − 2 Σ Re(wⁿ) cos nθ / n, z = (w + 1/w)/2. */
function addSegmentMoments(z: Complex, stride: number, row: Float64Array): void {
  const inverse = add(z, mul(sqrt(sub(z, ONE)), sqrt(add(z, ONE))));
  row[0] += Math.PI * Math.log(abs(inverse) / 2);
  const step = div(ONE, stride === 1 ? inverse : mul(inverse, inverse));
  addPowers(step.x, step.y, -Math.PI / stride, row);
}

/** Adds factor · Re(wᵏ) / k to row[k], until the powers are negligible. */
export function addPowers(wx: number, wy: number, factor: number, row: Float64Array): void {
  let x = factor * wx;
  let y = factor * wy;
  for (let k = 1; k < row.length && x * x + y * y > NEGLIGIBLE_SQUARE; k++) {
    row[k] += x / k;
    const next = x * wx - y * wy;
    y = x * wy + y * wx;
    x = next;
  }
}

/**
 * Im ∫ s / sinh s ds from 0 to `end`, for |Im end| ≤ π/2, by Gauss panels. It is a sum of
 * dilogarithms.
 */
function sinhIntegral(end: Complex): number {
  if (abs(end) === 0) return 0;
  // The integral is odd in `end`. For Re end ≥ 0, the exponentials below lose no digits.
  if (end.x < 0) return -sinhIntegral(scale(end, -1));
  const { nodes, weights } = gaussLegendre(16);
  const panels = Math.ceil(abs(end) / 2);
  const square = mul(end, end);
  let sum = 0;
  for (let k = 0; k < panels; k++) {
    for (let j = 0; j < nodes.length; j++) {
      const share = (k + (nodes[j] + 1) / 2) / panels;
      const grown = Math.expm1(share * end.x);
      const sinh = (grown + grown / (grown + 1)) / 2;
      const x = sinh * Math.cos(share * end.y);
      const y = (grown + 1 - sinh) * Math.sin(share * end.y);
      sum += (weights[j] * share * (square.y * x - square.x * y)) / (x * x + y * y);
    }
  }
  return sum / (2 * panels);
}

/**
 * J ← a J + b / d for `steps` steps, with d starting at `divisor` and moving by `change`. Writes x
 * and y of the last J's to `out`, as many as it has room for.
 */
function recur(
  a: Complex,
  b: Complex,
  start: Complex,
  divisor: number,
  change: number,
  steps: number,
  out: Float64Array,
): void {
  const { x: ax, y: ay } = a;
  const { x: bx, y: by } = b;
  let { x, y } = start;
  for (let at = out.length - 2 * steps; at < out.length; at += 2, divisor += change) {
    const share = 1 / divisor;
    const next = ax * x + (bx * share - ay * y);
    y = ax * y + (by * share + ay * x);
    x = next;
    if (at < 0) continue;
    out[at] = x;
    out[at + 1] = y;
  }
}

/**
 * For the half circle u = e^{iθ}. By parts, C_n = Im(J_n − J_{−n}) / 2n with the Cauchy moments
 * J_n = ∫ uⁿ du / (z − u). For even n they obey J_{n+2} = z² J_n + 2z/(n + 1), with an extra −iπ
 * at n = −2, and the odd ones follow from them. A target inside the circle is first reflected in it.
 */
function domeMoments(nu: number, stride: number): Moments {
  const count = Math.ceil(nu / 2);
  const above = new Float64Array(2 * count);
  const below = new Float64Array(2 * count);
  return (target, row) => {
    const radius = abs(target);
    // From the centre, log|z − u| = 0 on the whole dome.
    if (radius < 1e-17) return;
    const z = radius < 1 ? scale(target, 1 / radius ** 2) : target;
    const inverse = div(ONE, z);
    const before = sub(ONE, inverse);
    const after = add(ONE, inverse);
    // A target can round onto an end; J_0 is infinite there, but cancels.
    const size = (w: Complex): number => Math.max(abs(w), Number.EPSILON);
    const first = complex(Math.log(size(before) / size(after)), arg(before) - arg(after));
    row[0] += Math.PI * Math.log(Math.max(radius, 1)) - sinhIntegral(first);

    // Run forwards, the recurrence magnifies errors by |z|ⁿ. If that is too much, it is run backwards
    // from zero, at an n so large that the error of that start dies away (Miller's method).
    const growth = Math.abs(Math.log(radius));
    const upwards = growth * nu < MAX_LOG_GROWTH;
    const inverseSquare = mul(inverse, inverse);
    const backwardSource = scale(inverse, -2);
    const top = count + Math.ceil(MILLER_LEAD / growth);
    if (upwards) recur(mul(z, z), scale(z, 2), first, 1, 2, count, above);
    else recur(inverseSquare, backwardSource, ZERO, 2 * top + 1, -2, top, above);
    const shifted = complex(first.x, first.y + Math.PI);
    recur(inverseSquare, backwardSource, shifted, -1, -2, count, below);

    addEvenMoments(above, upwards, below, stride, row);
    if (stride === 1) addOddMoments(above, upwards, below, shifted, inverse, row);
  };
}

/** `above` holds J_2, J_4, …, or the same backwards; `below` holds J_{−2}, J_{−4}, … */
function addEvenMoments(
  above: Float64Array,
  inOrder: boolean,
  below: Float64Array,
  stride: number,
  row: Float64Array,
): void {
  const spacing = stride === 1 ? 2 : 1;
  for (let k = 1; k * spacing < row.length; k++) {
    const positive = above[inOrder ? 2 * k - 1 : above.length - 2 * k + 1];
    row[k * spacing] += (positive - below[2 * k - 1]) / (4 * k);
  }
}

/** For odd n, J_n = J_{n+1} / z; but J_{−1} comes from `shifted`, which is J_0 + iπ. */
function addOddMoments(
  above: Float64Array,
  inOrder: boolean,
  below: Float64Array,
  shifted: Complex,
  inverse: Complex,
  row: Float64Array,
): void {
  for (let n = 1; n < row.length; n += 2) {
    const at = inOrder ? n - 1 : above.length - n - 1;
    const x = above[at] - (n === 1 ? shifted.x : below[n - 3]);
    const y = above[at + 1] - (n === 1 ? shifted.y : below[n - 2]);
    row[n] += (x * inverse.y + y * inverse.x) / (2 * n);
  }
}

/** For any other curve: Gauss panels graded towards the target, summed for all n at once. */
function quadratureMoments(arc: ChebyshevArc, nu: number, stride: number): Moments {
  const base = basePanels(arc, nu);
  const closest = Number.EPSILON * arc.curve.length;
  return (z, row) => {
    const angles: number[] = [];
    const terms: number[] = [];
    for (const panel of panelsFor(arc, base, z)) {
      panel.points.forEach((point, j) => {
        angles.push(panel.angles[j]);
        terms.push(panel.weights[j] * Math.log(Math.max(distance(z, point), closest)));
      });
    }
    const sums = cosineSums(new Float64Array(angles), new Float64Array(terms), nu + 1);
    for (let k = 0; k < row.length; k++) row[k] += sums[k * stride];
  };
}

/** `stride` is 1 for every n, or 2 for the even ones. */
export function momentsOf(arc: ChebyshevArc, nu: number, stride: number): Moments {
  const { curve } = arc;
  if (curve.kind !== "segment" && !arc.isDome) return quadratureMoments(arc, nu, stride);
  // Move the chord to [−1, 1]. An anticlockwise dome then lies below it, and is mirrored up.
  const half = scale(sub(curve.end, curve.start), 0.5);
  const middle = add(arc.origin, half);
  const mirrored = curve.kind === "arc" && curve.bulge > 0;
  const addMoments: Moments = arc.isDome
    ? domeMoments(nu, stride)
    : (z, row) => addSegmentMoments(z, stride, row);
  return (z, row) => {
    const local = div(sub(z, middle), half);
    addMoments(mirrored ? conj(local) : local, row);
    row[0] += Math.PI * Math.log(abs(half));
  };
}
