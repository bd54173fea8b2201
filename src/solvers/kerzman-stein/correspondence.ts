import { type Complex, ZERO, add, arg, dot, mul, polar } from "../../numerics/complex";
import {
  legendreCoefficients,
  legendreIntegral,
  legendreSum,
  unitRule,
} from "../../numerics/legendre";
import { innerProduct } from "../../numerics/vector";
import { seriesValue } from "./cauchy-integral";
import type { SzegoPanel } from "./panel";
import type { Szego } from "./szego";

export const TURN = 2 * Math.PI;

/** A point of the boundary: a panel's index in the mesh, and the basis's variable u on it. */
export interface PanelPoint {
  readonly panel: number;
  readonly u: number;
}

/**
 * The angle θ on the circle to which each boundary point goes. It is found by adding up the
 * harmonic measure |ψ|², so it never runs backwards, and is as accurate where ψ is tiny as elsewhere.
 */
export class Correspondence {
  readonly panels: readonly SzegoPanel[];
  /** Each panel's harmonic measure. */
  readonly masses: number[];
  /** θ where each panel starts, going anticlockwise, and where the last one ends. */
  readonly angles: Float64Array;
  /** The measure between a panel's root and u, as a series. */
  private readonly partial: Float64Array[];

  constructor(
    private readonly szego: Szego,
    tick: () => void,
  ) {
    this.panels = szego.tree.members;
    this.masses = szego.density.map(({ re, im }) => innerProduct(re, re) + innerProduct(im, im));
    const size = this.panels[0].basis.size;
    const { nodes, weights } = unitRule(2 * size);
    this.partial = this.panels.map((_, panel) =>
      legendreIntegral(legendreCoefficients(nodes.map((u) => this.density({ panel, u })))),
    );
    this.angles = new Float64Array(this.panels.length + 1);
    // Compensated summation, so that the last angles are as accurate as the first.
    let [total, lost] = [0, 0];
    this.masses.forEach((mass, i) => {
      const sum = total + mass;
      lost += total - sum + mass;
      total = sum;
      this.angles[i + 1] = total + lost;
    });
    this.angles = this.angles.map((measure) => TURN * (measure / (total + lost)));

    // With f′(at) > 0, ψ² = i e^{iθ} |ψ|². Averaging this fixes the one constant in θ.
    let mean = ZERO;
    szego.density.forEach((series, panel) => {
      tick();
      let sum = ZERO;
      nodes.forEach((u, j) => {
        const psi = seriesValue(series, u);
        sum = add(sum, mul(mul(psi, psi), polar(weights[j], -this.angle({ panel, u }))));
      });
      mean = add(mean, sum);
    });
    const rotation = arg(mul(mean, { x: 0, y: -1 }));
    this.angles = this.angles.map((angle) => angle + rotation);
  }

  /** Harmonic measure per unit of u. */
  density({ panel, u }: PanelPoint): number {
    const psi = seriesValue(this.szego.density[panel], u);
    return dot(psi, psi);
  }

  angle({ panel, u }: PanelPoint): number {
    const swept = u === 0 ? 0 : TURN * legendreSum(this.partial[panel], u);
    const forwards = this.panels[panel].subcurve.direction > 0;
    return forwards ? this.angles[panel] + swept : this.angles[panel + 1] - swept;
  }

  image(point: PanelPoint): Complex {
    return polar(1, this.angle(point));
  }

  /** The boundary point that goes to this angle. */
  pointAtAngle(angle: number): PanelPoint {
    const theta = angle - TURN * Math.floor((angle - this.angles[0]) / TURN);
    let panel = 0;
    let last = this.panels.length - 1;
    while (panel < last) {
      const middle = (panel + last + 1) >> 1;
      if (this.angles[middle] <= theta) panel = middle;
      else last = middle - 1;
    }
    const { direction } = this.panels[panel].subcurve;
    // Bisection, to the last of a double's 53 bits.
    let [low, high] = [0, 1];
    for (let step = 0; step < 56; step++) {
      const u = (low + high) / 2;
      if (direction * (this.angle({ panel, u }) - theta) < 0) low = u;
      else high = u;
    }
    return { panel, u: low };
  }
}
