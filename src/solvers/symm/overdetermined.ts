// Least squares for n + 1 equations M x ≈ b in n unknowns, in O(n²) steps.
//
// The residual can only lie along the one vector w with wᵀM = 0. Give M an extra column e of ones
// (zero in the normalisation row): the square matrix B = [M e] is regular even where the boundary
// has capacity 1. Then Bᵀw = (0, …, 0, 1) yields w, and b less its residual is solved exactly.

import { type Control, checkpoint, stage } from "../../numerics/control";
import { CosineTransform } from "../../numerics/cosine-transform";
import { addTransposedProduct, multiply } from "../../numerics/dense";
import { type Operator, gmres } from "../../numerics/gmres";
import { ConvergenceError } from "../../numerics/input";
import { leastSquares } from "../../numerics/least-squares";
import { addMultiple, innerProduct, norm, total } from "../../numerics/vector";
import type { Equations } from "./equations";

/** Up to this many unknowns, a QR factorisation is as quick. */
const DIRECT_LIMIT = 80;
const TOLERANCE = 1e-15;
const MAX_ITERATIONS = 1000;

export interface Fit {
  readonly unknowns: Float64Array;
  /** The 2-norm of the residual of all the paper's equations. */
  readonly residual: number;
  /** Roughly, the multiplications made. */
  readonly work: number;
}

export function solveDirectly({ rows, rhs, multiplicity }: Equations): Omit<Fit, "residual"> {
  const weights = multiplicity.map(Math.sqrt);
  const unknowns = leastSquares(
    rows.map((row, i) => row.map((entry) => entry * weights[i])),
    rhs.map((entry, i) => entry * weights[i]),
  );
  if (!unknowns) throw new ConvergenceError("Symm's equations are singular here. Try another ν.");
  return { unknowns, work: rows.length ** 3 };
}

/** On its own arc, C_n ≈ −π cos(nα)/n. These invert that on every arc, and its transpose. */
function preconditioners({ angles, stride }: Equations): [Operator, Operator] {
  const block = angles.length;
  const transform = new CosineTransform(block);
  const phases = angles.map((angle) => stride * angle);
  const gains = angles.map((_, n) => -Math.max(2 * stride * n, 1) / (Math.PI * block));
  const amplify: Operator = (part) => part.map((entry, n) => entry * gains[n]);
  const onEachArc =
    (operator: Operator): Operator =>
    (x) => {
      const y = x.slice();
      for (let i = 0; i + block < x.length; i += block)
        y.set(operator(x.subarray(i, i + block)), i);
      return y;
    };
  return [
    onEachArc((part) => amplify(transform.sums(phases, part))),
    onEachArc((part) => transform.values(amplify(part), phases)),
  ];
}

export function solveIteratively(equations: Equations, control: Control): Omit<Fit, "residual"> {
  const { rows, rhs, multiplicity } = equations;
  const size = rows.length - 1;
  const bordered: Operator = (x) => {
    const product = multiply(rows, x);
    for (let i = 0; i < size; i++) product[i] += x[size];
    return product;
  };
  const transposed: Operator = (y) => {
    const product = new Float64Array(size + 1);
    addTransposedProduct(product, rows, y);
    product[size] = total(y.subarray(0, size));
    return product;
  };

  let work = 0;
  const solve = (
    apply: Operator,
    b: Float64Array,
    precondition: Operator,
    part: Control,
  ): Float64Array => {
    const { solution, residual, iterations } = gmres(apply, b, {
      tolerance: TOLERANCE,
      maxIterations: MAX_ITERATIONS,
      precondition,
      onIteration: (_, left) => checkpoint(part, Math.min(1, Math.log(left) / Math.log(TOLERANCE))),
    });
    if (!(residual < 1e-12)) {
      throw new ConvergenceError(`Symm's equations did not converge in ${iterations} iterations.`);
    }
    work += iterations * size ** 2;
    return solution;
  };

  const [inverse, inverseTransposed] = preconditioners(equations);
  const last = rhs.map((_, i) => (i === size ? 1 : 0));
  const w = solve(transposed, last, inverseTransposed, stage(control, 0, 0.5));
  const direction = w.map((entry, i) => entry / multiplicity[i]);
  const consistent = rhs.slice();
  addMultiple(consistent, -innerProduct(w, rhs) / innerProduct(w, direction), direction);
  const unknowns = solve(bordered, consistent, inverse, stage(control, 0.5, 1)).subarray(0, size);
  return { unknowns, work };
}

export function fit(equations: Equations, control: Control): Fit {
  const { rows, rhs, multiplicity } = equations;
  const { unknowns, work } =
    rows.length <= DIRECT_LIMIT ? solveDirectly(equations) : solveIteratively(equations, control);
  const misfit = rhs.map(
    (b, i) => Math.sqrt(multiplicity[i]) * (innerProduct(rows[i], unknowns) - b),
  );
  return { unknowns, residual: norm(misfit), work };
}
