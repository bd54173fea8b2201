// Least squares for n + 1 equations M x ≈ b in n unknowns, in a few dozen products with M.
//
// The residual can only lie along the one vector w with wᵀM = 0. Give M an extra column e of ones
// (zero in the normalisation row): the square matrix B = [M e] is regular even where the boundary
// has capacity 1. Then Bᵀw = (0, …, 0, 1) yields w, and b less its residual is solved exactly.

import { type Control, checkpoint, stage } from "../../numerics/control";
import { cosineSums, cosineValues } from "../../numerics/cosine-transform";
import { type Operator, gmres } from "../../numerics/gmres";
import { ConvergenceError } from "../../numerics/input";
import { leastSquares } from "../../numerics/least-squares";
import { addMultiple, innerProduct, norm, total } from "../../numerics/vector";
import { type Equations, addSingularTerms } from "./equations";
import { addTransposedStrips, multiplyStrips } from "./strips";

/** Up to this many unknowns, a QR factorisation is as quick. */
const DIRECT_LIMIT = 80;
/** GMRES aims at rounding level, and has failed if its relative residual stays above ACCEPTABLE. */
const TOLERANCE = 1e-15;
const ACCEPTABLE = 1e-12;
/** Multiplications for each unknown in a cosine transform. */
const TRANSFORM_WORK = 100;
const MAX_ITERATIONS = 1000;

export interface Fit {
  readonly unknowns: Float64Array;
  /** The 2-norm of the residual of all the paper's equations. */
  readonly residual: number;
  /** Roughly, the multiplications made. */
  readonly work: number;
}

/** For systems so small that no row is interpolated. */
export function solveDirectly({ strips, rhs, multiplicity, angles, stride }: Equations): Fit {
  const block = angles.length;
  const weights = multiplicity.map(Math.sqrt);
  const rows = strips
    .flatMap((strip) => strip.rows)
    .map((smooth, i) => {
      const row = smooth.slice();
      const m = i % block;
      if (i < row.length)
        addSingularTerms(angles[m], stride, 1, row.subarray(i - m, i - m + block));
      return row.map((entry) => entry * weights[i]);
    });
  const weighted = rhs.map((entry, i) => entry * weights[i]);
  const unknowns = leastSquares(rows, weighted);
  if (!unknowns) throw new ConvergenceError("Symm's equations are singular here. Try another ν.");
  const residual = norm(weighted.map((b, i) => innerProduct(rows[i], unknowns) - b));
  return { unknowns, residual, work: rows.length ** 3 };
}

/** The inverse of the singular terms, which is a cosine transform on each arc, and its transpose. */
function singularInverses({ angles, stride, multiplicity }: Equations): [Operator, Operator] {
  const block = angles.length;
  const phases = angles.map((angle) => stride * angle);
  const counts = multiplicity.subarray(0, block);
  const scale = -1 / (Math.PI * total(counts));
  const gains = angles.map((_, n) => scale * Math.max(2 * stride * n, 1));
  const onEachArc =
    (operator: Operator): Operator =>
    (x) => {
      const y = x.slice();
      for (let i = 0; i + block < x.length; i += block)
        y.set(operator(x.subarray(i, i + block)), i);
      return y;
    };
  return [
    onEachArc((part) => times(gains, cosineSums(phases, times(counts, part), block))),
    onEachArc((part) => times(counts, cosineValues(times(gains, part), phases))),
  ];
}

function times(a: Float64Array, b: Float64Array): Float64Array {
  const product = new Float64Array(a.length);
  for (let k = 0; k < a.length; k++) product[k] = a[k] * b[k];
  return product;
}

/** The unknowns here are the singular terms' values, so that M is the identity plus the smooth part. */
export function solveIteratively(equations: Equations, control: Control): Fit {
  const { strips, rhs, multiplicity } = equations;
  const size = rhs.length - 1;
  const [inverse, inverseTransposed] = singularInverses(equations);
  const bordered: Operator = (x) => {
    const product = new Float64Array(size + 1);
    multiplyStrips(strips, inverse(x), product);
    for (let i = 0; i < size; i++) product[i] += x[i] + x[size];
    return product;
  };
  const transposed: Operator = (y) => {
    const smooth = new Float64Array(size + 1);
    addTransposedStrips(smooth, strips, y);
    const product = inverseTransposed(smooth);
    addMultiple(product, 1, y.subarray(0, size));
    product[size] = total(y.subarray(0, size));
    return product;
  };
  const stored = strips.reduce(
    (sum, { rows, interpolation }) => sum + rows.length * (size + (interpolation?.length ?? 0)),
    0,
  );

  let work = 0;
  const solve = (apply: Operator, b: Float64Array, part: Control): Float64Array => {
    const { solution, residual, iterations } = gmres(apply, b, {
      tolerance: TOLERANCE,
      maxIterations: MAX_ITERATIONS,
      onIteration: (_, left) => checkpoint(part, Math.min(1, Math.log(left) / Math.log(TOLERANCE))),
    });
    if (!(residual < ACCEPTABLE)) {
      throw new ConvergenceError(`Symm's equations did not converge in ${iterations} iterations.`);
    }
    work += iterations * (stored + TRANSFORM_WORK * size);
    return solution;
  };

  // Find w. With rows weighted by multiplicity, the least residual lies along w / multiplicity.
  const last = rhs.map((_, i) => (i === size ? 1 : 0));
  const w = solve(transposed, last, stage(control, 0, 0.5));
  const direction = w.map((entry, i) => entry / multiplicity[i]);
  const consistent = rhs.slice();
  const along = innerProduct(w, rhs);
  const square = innerProduct(w, direction);
  addMultiple(consistent, -along / square, direction);
  const unknowns = inverse(solve(bordered, consistent, stage(control, 0.5, 1))).subarray(0, size);
  return { unknowns, residual: Math.abs(along) / Math.sqrt(square), work };
}

export const fit = (equations: Equations, control: Control): Fit =>
  equations.rhs.length <= DIRECT_LIMIT
    ? solveDirectly(equations)
    : solveIteratively(equations, control);
