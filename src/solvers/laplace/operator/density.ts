import { type Complex, ZERO } from "../../../numerics/complex";
import {
  legendreIntegral,
  legendreSum,
  legendreValues,
  unitRule,
} from "../../../numerics/legendre";
import { zeros } from "../../../numerics/vector";
import type { IntervalPoint } from "../mesh/basis";
import { Joukowski, TERMS } from "../mesh/integrals/joukowski";
import { RECIPROCALS } from "../mesh/integrals/plain";
import { type LaplacePanel, type PanelTarget, nodesFor } from "../mesh/panel";

/** A complex number that is added to in place. */
export interface Sum {
  x: number;
  y: number;
}

/** By their lengths, series that have been released. One pass over a long outline would otherwise leave much garbage. */
const spareSeries: (Float64Array | undefined)[] = [];
const joukowski = new Joukowski();
const zeta: IntervalPoint = { x: 0, y: 0, beyond: 0 };

/**
 * What one panel adds to an analytic function F: ∫ c(u) log((z − z(r)) / (z − root)) du, less
 * `tip` times log((z − tip) / (z − root)), plus `charge` times log(z − root). A real c is a layer of
 * charge, and an imaginary one a layer of vortices. With c = dΨ/du and `tip` = Ψ(1), the first two
 * terms are the Cauchy integral of Ψ.
 */
export class Density {
  /** Σ |c_k|. */
  readonly strength: number = 0;
  /** The error allowed for a unit of that strength. */
  readonly accuracy: number;
  /** The s_m of the layer's potential Σ 2 s_m v^m / m, as pairs. */
  private series?: Float64Array;
  private atInfinity: Sum = ZERO;

  constructor(
    readonly panel: LaplacePanel,
    readonly re: Float64Array,
    readonly im: Float64Array | undefined,
    readonly tip: Complex,
    readonly charge: number,
    allowedError: number,
  ) {
    for (let k = 0; k < re.length; k++) this.strength += Math.abs(re[k]) + Math.abs(im?.[k] ?? 0);
    const size = this.strength + Math.abs(tip.x) + Math.abs(tip.y);
    this.accuracy = Math.max(1e-17, Math.min(0.01, allowedError / size));
  }

  get isEmpty(): boolean {
    return this.strength === 0 && this.tip.x === 0 && this.tip.y === 0 && this.charge === 0;
  }

  /** Adds the single-valued part, which is all but the term in `charge`. */
  addValue(target: PanelTarget, sum: Sum): void {
    const { panel, tip } = this;
    if (this.isRemote(target, false)) {
      this.addSeries(false, this.accuracy, sum);
      sum.x -= this.atInfinity.x;
      sum.y -= this.atInfinity.y;
      return;
    }
    const hasTip = tip.x !== 0 || tip.y !== 0;
    const row = panel.potentials(target, this.accuracy, hasTip);
    this.addRow(row, sum);
    if (!hasTip) return;
    const x = row[2 * panel.order];
    const y = row[2 * panel.order + 1];
    sum.x -= tip.x * x - tip.y * y;
    sum.y -= tip.x * y + tip.y * x;
  }

  /** Adds ∫ c(u) du / (z − z(r)). In F′, the terms from the ends cancel with the neighbours'. */
  addSlope(target: PanelTarget, sum: Sum): void {
    const { panel } = this;
    const part = { x: 0, y: 0 };
    if (this.isRemote(target, true)) {
      this.addSeries(true, this.accuracy, part);
      const { x, y } = part;
      const stretch = panel.inverseSpeed(zeta);
      const mass = { x: this.re[0], y: this.im?.[0] ?? 0 };
      const inverse = 1 / (target.x * target.x + target.y * target.y);
      part.x = x * stretch.x - y * stretch.y + (mass.x * target.x + mass.y * target.y) * inverse;
      part.y = x * stretch.y + y * stretch.x + (mass.y * target.x - mass.x * target.y) * inverse;
    } else {
      this.addRow(panel.slopes(target, this.accuracy), part);
    }
    const { x, y } = panel.inverseChord;
    sum.x += part.x * x - part.y * y;
    sum.y += part.x * y + part.y * x;
  }

  /** Frees the series, which is made again if it is needed. */
  release(): void {
    if (this.series) spareSeries[this.series.length] = this.series;
    this.series = undefined;
  }

  /** How many point charges stand for it, besides those at its root and its tip. */
  get pointCharges(): number {
    return nodesFor(this.accuracy);
  }

  /** Writes those charges from `start` on, and then the two at the ends. */
  writeCharges(charges: Float64Array, start: number): void {
    const { panel, re, im, tip, pointCharges: count } = this;
    const lumped = panel.basis.lumped(re, im, count);
    for (let k = 0; k < 2 * count; k++) charges[start + k] = lumped[k];
    const root = start + 2 * count;
    charges[root] = tip.x - re[0] + this.charge;
    charges[root + 1] = tip.y - (im?.[0] ?? 0);
    charges[root + 2] = -tip.x;
    charges[root + 3] = -tip.y;
  }

  private isRemote(target: PanelTarget, withRate: boolean): boolean {
    if (this.panel.bend) return false;
    if (!this.series) this.expand();
    this.panel.pullBack(target, zeta);
    return joukowski.moveTo(zeta.x, zeta.y, zeta.beyond, withRate);
  }

  private expand(): void {
    const { panel, re, im } = this;
    // Each term gains at least 1/0.43, which is e^(1/1.19).
    const terms = Math.min(TERMS, 2 + Math.ceil(-1.19 * Math.log(this.accuracy)));
    const series = (this.series = spareSeries[2 * terms] ?? zeros(2 * terms));
    spareSeries[2 * terms] = undefined;
    const found = panel.basis.series(re, im, terms);
    for (let k = 0; k < series.length; k++) series[k] = found[k];
    if (!panel.circular) return;
    const { x, y, beyond } = panel.circular.pole;
    joukowski.moveTo(x, y, beyond, false);
    this.addSeries(false, this.accuracy, (this.atInfinity = { x: 0, y: 0 }));
  }

  /** By Horner's rule. The series of log(1 − 1/ζ) has s_m = −2 for odd m. */
  private addSeries(derivative: boolean, accuracy: number, sum: Sum): void {
    const series = this.series!;
    const { x, y } = joukowski;
    const tipX = derivative ? 0 : 2 * this.tip.x;
    const tipY = derivative ? 0 : 2 * this.tip.y;
    let re = 0;
    let im = 0;
    for (let m = Math.min(series.length >> 1, joukowski.termsFor(accuracy)) - 1; m > 0; m--) {
      const factor = derivative ? 2 : 2 * RECIPROCALS[m];
      const a = re + factor * (series[2 * m] + (m & 1) * tipX);
      const b = im + factor * (series[2 * m + 1] + (m & 1) * tipY);
      re = a * x - b * y;
      im = a * y + b * x;
    }
    sum.x += derivative ? re * joukowski.rateX - im * joukowski.rateY : re;
    sum.y += derivative ? re * joukowski.rateY + im * joukowski.rateX : im;
  }

  private addRow(row: Float64Array, sum: Sum): void {
    const { re, im } = this;
    let x = 0;
    let y = 0;
    for (let k = 0; k < re.length; k++) {
      const b = im ? im[k] : 0;
      x += re[k] * row[2 * k] - b * row[2 * k + 1];
      y += re[k] * row[2 * k + 1] + b * row[2 * k];
    }
    sum.x += x;
    sum.y += y;
  }
}

const projections: Float64Array[] = [];

/** Row j: the weight of the j-th Gauss node in ∫ p_k′ g du. */
function projection(order: number): Float64Array {
  const { nodes, weights } = unitRule(order);
  const matrix = new Float64Array(order * order);
  nodes.forEach((u, j) => {
    const values = legendreValues(u, order, weights[j]);
    for (let k = 1; k < order; k++) {
      for (let i = k - 1; i >= 0; i -= 2) {
        matrix[j * order + k] += 2 * Math.sqrt((2 * k + 1) * (2 * i + 1)) * values[i];
      }
    }
  });
  return matrix;
}

/** The coefficients of dg/du on a panel. The first is exactly g(1) − g(0). */
export function derivativeOf(panel: LaplacePanel, g: (r: number) => number): Float64Array {
  const { order } = panel;
  const matrix = (projections[order] ??= projection(order));
  const start = g(0);
  const c = legendreValues(1, order, g(1) - start);
  panel.nodes(order).forEach((r, j) => {
    const rise = g(r) - start;
    for (let k = 1; k < order; k++) c[k] -= matrix[j * order + k] * rise;
  });
  return c;
}

/** The inverse of that: the amount of a density between the root and r. */
export function integralOf(panel: LaplacePanel, c: Float64Array): (r: number) => number {
  const integral = legendreIntegral(c);
  return (r) => legendreSum(integral, panel.variable(r));
}
