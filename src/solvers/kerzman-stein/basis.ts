import { focalSum } from "../../geometry/panels/panel";
import { type Complex, complex } from "../../numerics/complex";
import {
  legendreCauchy,
  legendreCoefficients,
  legendreValues,
  unitRule,
} from "../../numerics/legendre";

/** Nodes that carry a corner's functions to distant points, and that resolve them on [½, 1]. */
const CORNER_NODES = 32;
/** With u = v⁸, this many Gauss nodes in v integrate a corner's functions to rounding error. */
const GRADED_NODES = 128;
const GRADING = 8;
/**
 * Gauss quadrature of 1 / (r − ζ) is used outside an ellipse with foci 0 and 1. Given are the sums
 * of the distances to them: for any basis, and for CORNER_NODES nodes, whose error there is
 * 2.2^(−64).
 */
const FAR = 2;
const FAR_FOR_CORNER_NODES = 4 / 3;

/**
 * The functions φ_k(r) = √(du/dr) p_k(u), u = r^power, which are orthonormal on 0 ≤ r ≤ 1.
 * Away from corners the power is 1, and they are the Legendre polynomials. With `weighted` false
 * the square root is left out.
 */
export class Basis {
  /** ∫ φ_k g dr = Σ_j weights[j · size + k] g(nodes[j]), for smooth g. */
  readonly nodes: Float64Array;
  readonly weights: Float64Array;
  private halves?: { inner: Float64Array; outerWeights: Float64Array; outerSeries: Float64Array };
  private plain?: Basis;

  constructor(
    readonly size: number,
    readonly power: number = 1,
    private readonly weighted: boolean = true,
  ) {
    const { nodes, weights } = unitRule(power === 1 ? size : CORNER_NODES);
    const projection = power === 1 ? undefined : this.projection();
    this.nodes = nodes;
    this.weights = new Float64Array(nodes.length * size);
    nodes.forEach((r, j) => {
      const row = legendreValues(r, nodes.length, weights[j]);
      if (!projection) this.weights.set(row, j * size);
      else addRows(this.weights.subarray(j * size, (j + 1) * size), row, projection);
    });
  }

  /** The same polynomials in u, for functions such as the map itself that carry no weight. */
  get unweighted(): Basis {
    return (this.plain ??= this.power === 1 ? this : new Basis(this.size, this.power, false));
  }

  /** √(du/dr), the factor that all the functions share. */
  weight(r: number): number {
    return this.weighted ? Math.sqrt(this.power) * r ** ((this.power - 1) / 2) : 1;
  }

  /** Writes ∫ φ_k(r) dr / (r − ζ) to `out` as pairs, for any ζ off [0, 1]. `beyond` is ζ − 1. */
  cauchy(zeta: Complex, beyond: Complex, out: Float64Array): void {
    if (focalSum(zeta, beyond) >= FAR) {
      addPairs(out.fill(0), reciprocals(this.nodes, zeta), this.weights);
      return;
    }
    if (this.power === 1) {
      legendreCauchy(zeta, beyond, out);
      return;
    }
    // The functions are smooth on the outer half, and the inner half is a small copy of the whole.
    //
    //     corner  0 |-- inner: recurse, with ζ → 2ζ --|-- outer: Legendre series --| 1
    const { inner, outerWeights, outerSeries } = (this.halves ??= this.halve());
    const middle = zeta.x < 0.75 ? doubled(zeta, -1) : doubled(beyond, 1);
    const end = doubled(beyond, 0);
    this.cauchy(doubled(zeta, 0), middle, out);
    for (let k = this.size - 1; k >= 0; k--) {
      let re = 0;
      let im = 0;
      for (let j = 0; j <= k; j++) {
        re += inner[j * this.size + k] * out[2 * j];
        im += inner[j * this.size + k] * out[2 * j + 1];
      }
      out[2 * k] = re;
      out[2 * k + 1] = im;
    }
    if (focalSum(middle, end) >= FAR_FOR_CORNER_NODES) {
      addPairs(out, reciprocals(this.nodes, middle), outerWeights);
    } else {
      legendreCauchy(middle, end, scratch);
      addPairs(out, scratch, outerSeries);
    }
  }

  /** ∫ p_j(r) φ_k(r) dr, by rows j. */
  private projection(): Float64Array {
    const matrix = new Float64Array(CORNER_NODES * this.size);
    const { nodes, weights } = unitRule(GRADED_NODES);
    nodes.forEach((v, i) => {
      const u = v ** GRADING;
      const r = u ** (1 / this.power);
      const dr = (weights[i] * GRADING * r) / (v * this.power);
      const functions = legendreValues(u, this.size, this.weight(r) * dr);
      addOuterProduct(matrix, legendreValues(r, CORNER_NODES), functions);
    });
    return matrix;
  }

  /**
   * The functions on the inner half in terms of themselves; and on the outer, at nodes and as
   * series.
   */
  private halve(): NonNullable<Basis["halves"]> {
    const { size, power } = this;
    const inner = new Float64Array(size * size);
    const shrink = this.weight(0.5) / this.weight(1);
    const rule = unitRule(size);
    rule.nodes.forEach((u, j) => {
      const half = legendreValues(u / 2 ** power, size, shrink);
      addOuterProduct(inner, legendreValues(u, size, rule.weights[j]), half);
    });
    const { nodes, weights } = unitRule(CORNER_NODES);
    const values = Array.from(nodes, (x) =>
      legendreValues(((1 + x) / 2) ** power, size, this.weight((1 + x) / 2)),
    );
    const outerWeights = new Float64Array(CORNER_NODES * size);
    const outerSeries = new Float64Array(CORNER_NODES * size);
    for (let k = 0; k < size; k++) {
      legendreCoefficients(values.map((row) => row[k])).forEach((c, j) => {
        outerSeries[j * size + k] = c;
        outerWeights[j * size + k] = weights[j] * values[j][k];
      });
    }
    return { inner, outerWeights, outerSeries };
  }
}

const scratch = new Float64Array(2 * CORNER_NODES);

const doubled = (z: Complex, plus: number): Complex => complex(2 * z.x + plus, 2 * z.y);

/** 1 / (r − ζ) at each node, as pairs, valid until the next call. */
function reciprocals(nodes: Float64Array, zeta: Complex): Float64Array {
  for (let j = 0; j < nodes.length; j++) {
    const x = nodes[j] - zeta.x;
    const inverse = 1 / (x * x + zeta.y * zeta.y);
    scratch[2 * j] = x * inverse;
    scratch[2 * j + 1] = zeta.y * inverse;
  }
  return scratch;
}

/** Adds a complex row vector times a real matrix to `out`. Complex entries are pairs. */
export function addPairs(out: Float64Array, row: Float64Array, matrix: Float64Array): void {
  const size = out.length >> 1;
  for (let k = 0; k < size; k++) {
    let re = 0;
    let im = 0;
    for (let i = k, j = 0; i < matrix.length; i += size, j += 2) {
      re += matrix[i] * row[j];
      im += matrix[i] * row[j + 1];
    }
    out[2 * k] += re;
    out[2 * k + 1] += im;
  }
}

function addRows(out: Float64Array, row: Float64Array, matrix: Float64Array): void {
  for (let j = 0, i = 0; j < row.length; j++) {
    for (let k = 0; k < out.length; k++) out[k] += row[j] * matrix[i++];
  }
}

function addOuterProduct(matrix: Float64Array, column: Float64Array, row: Float64Array): void {
  for (let j = 0, i = 0; j < column.length; j++) {
    for (let k = 0; k < row.length; k++) matrix[i++] += column[j] * row[k];
  }
}
