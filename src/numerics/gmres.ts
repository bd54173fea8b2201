import { addMultiple, innerProduct, norm } from "./vector";

/** A linear map that returns a new vector. */
export type Operator = (x: Float64Array) => Float64Array;

export interface GmresOptions {
  /** On the residual's norm, relative to the right-hand side's. */
  readonly tolerance: number;
  readonly maxIterations: number;
  /** An approximate inverse. It is applied on the right, so residuals keep their meaning. It may use one array for all its results. */
  readonly precondition?: Operator;
  readonly onIteration?: (iteration: number, residual: number) => void;
}

export interface GmresResult {
  readonly solution: Float64Array;
  /** The relative residual by the recurrence, which can fall below the true one near 1e-16. */
  readonly residual: number;
  readonly iterations: number;
}

function scaleBy(vector: Float64Array, factor: number): Float64Array {
  for (let k = 0; k < vector.length; k++) vector[k] *= factor;
  return vector;
}

/** Takes a multiple of one vector from the target, and returns the overlap of what is left with another. */
function overlapAfter(
  target: Float64Array,
  factor: number,
  taken: Float64Array,
  other: Float64Array,
): number {
  let overlap = 0;
  for (let k = 0; k < target.length; k++) {
    const left = target[k] - factor * taken[k];
    target[k] = left;
    overlap += left * other[k];
  }
  return overlap;
}

/** Modified Gram–Schmidt, with one sweep over the vector for each of the basis. Adds the overlaps to `column`. */
function orthogonalise(
  vector: Float64Array,
  basis: readonly Float64Array[],
  column: Float64Array,
): void {
  let overlap = innerProduct(basis[0], vector);
  basis.forEach((taken, i) => {
    column[i] += overlap;
    overlap = overlapAfter(vector, overlap, taken, basis[i + 1] ?? taken);
  });
}

/** Solves apply(x) = rhs by GMRES without restarts (Saad and Schultz, 1986). */
export function gmres(apply: Operator, rhs: Float64Array, options: GmresOptions): GmresResult {
  const { tolerance, maxIterations, precondition = (x) => x, onIteration } = options;
  const size = norm(rhs);
  if (size === 0) return { solution: new Float64Array(rhs.length), residual: 0, iterations: 0 };
  const basis: Float64Array[] = [scaleBy(rhs.slice(), 1 / size)];
  const triangle: Float64Array[] = [];
  const rotations: [number, number][] = [];
  const projected = [size];
  // Modified Gram–Schmidt loses orthogonality as the residual nears rounding level. A second pass
  // restores it.
  const passes = tolerance > 1e-10 ? 1 : 2;
  let residual = 1;

  for (let j = 0; j < maxIterations && residual > tolerance; j++) {
    const next = apply(precondition(basis[j]));
    const column = new Float64Array(j + 1);
    for (let pass = 0; pass < passes; pass++) orthogonalise(next, basis, column);
    const below = norm(next);
    rotations.forEach(([c, s], i) => {
      [column[i], column[i + 1]] = [
        c * column[i] + s * column[i + 1],
        c * column[i + 1] - s * column[i],
      ];
    });
    const pivot = Math.hypot(column[j], below);
    if (!(pivot > 0)) break;
    const c = column[j] / pivot;
    const s = below / pivot;
    column[j] = pivot;
    rotations.push([c, s]);
    triangle.push(column);
    projected.push(-s * projected[j]);
    projected[j] *= c;
    basis.push(scaleBy(next, 1 / below));
    residual = Math.abs(projected[j + 1]) / size;
    onIteration?.(j + 1, residual);
  }

  const combination = new Float64Array(rhs.length);
  for (let j = triangle.length - 1; j >= 0; j--) {
    const weight = projected[j] / triangle[j][j];
    for (let i = 0; i < j; i++) projected[i] -= weight * triangle[j][i];
    addMultiple(combination, weight, basis[j]);
  }
  return { solution: precondition(combination).slice(), residual, iterations: triangle.length };
}
