import { chebyshevValue } from "../../numerics/chebyshev";
import { type Panel, basePanels } from "./arc-quadrature";
import type { ChebyshevArc } from "./chebyshev-arc";

/**
 * The density σ times the quadrature weight, at the nodes of panels. Each is found when first
 * needed.
 */
export class Masses {
  private readonly bases: Panel[][] = [];
  private readonly known = new WeakMap<Panel, Float64Array>();

  constructor(
    readonly arcs: readonly ChebyshevArc[],
    readonly coefficients: readonly Float64Array[],
  ) {}

  /** A piece's panels, before any is halved towards a target. */
  base(piece: number): Panel[] {
    return (this.bases[piece] ??= basePanels(this.arcs[piece], this.coefficients[piece].length));
  }

  on(piece: number, panel: Panel): Float64Array {
    if (!this.known.has(panel)) {
      const phi = this.coefficients[piece];
      this.known.set(
        panel,
        panel.angles.map((angle, j) => panel.weights[j] * chebyshevValue(phi, Math.cos(angle))),
      );
    }
    return this.known.get(panel)!;
  }
}
