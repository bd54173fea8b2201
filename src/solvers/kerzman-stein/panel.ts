import { fitBend, preimage } from "../../geometry/panels/bend";
import { Panel, focalSum } from "../../geometry/panels/panel";
import type { Subcurve } from "../../geometry/panels/subcurve";
import { type Complex, complex, div, mul, scale, sqrt, sub } from "../../numerics/complex";
import { type Polynomial, deflated, polynomialValue } from "../../numerics/polynomial";
import { type Basis, addPairs } from "./basis";

/** A vertex of the boundary, near which the map behaves like (z − vertex)^exponent. */
export interface Corner {
  /** π over the interior angle. */
  readonly exponent: number;
  readonly basis: Basis;
  /** Between straight sides the basis holds the whole singularity; otherwise its first term. */
  readonly straight: boolean;
}

/**
 * What a series stands for. In a Cauchy integral, a half-density such as ψ takes the factor
 * √(dz/dr), and a function dz/dr.
 */
export type DensityKind = "half-density" | "function";

/**
 * Outside the ellipse with this sum of distances to a curved panel's ends, in chords, its own nodes
 * suffice.
 */
const FAR_FROM_CURVED = 2.2;

const scratch = new Float64Array(64);

/** A panel with the functions that Szegő's kernel is built from there. */
export class SzegoPanel extends Panel {
  readonly basis: Basis;
  private readonly rootOfChord: Complex;

  constructor(
    subcurve: Subcurve,
    private readonly smooth: Basis,
    readonly corner?: Corner,
  ) {
    const { curve, t, dt, direction } = subcurve;
    super(subcurve, curve.kind === "segment" ? undefined : fitBend(curve, t, dt).bend);
    this.basis = corner?.basis ?? smooth;
    this.rootOfChord = sqrt(scale(this.chord, direction));
  }

  /** A square root of the anticlockwise velocity. Either will do, if the panel keeps to it. */
  rootOfVelocity(r: number): Complex {
    const { rootOfChord, bend } = this;
    return bend ? mul(rootOfChord, polynomialValue(bend.rootOfSlope, r)) : rootOfChord;
  }

  /** The half at the root, then the half at the tip. */
  halves(): [SzegoPanel, SzegoPanel] {
    const [inner, outer] = this.halfSubcurves();
    return [new SzegoPanel(inner, this.smooth, this.corner), new SzegoPanel(outer, this.smooth)];
  }

  basisFor(kind: DensityKind): Basis {
    return kind === "function" ? this.basis.unweighted : this.basis;
  }

  /** What `cauchy` leaves out: its integrals are to be multiplied by this. */
  cauchyFactor(kind: DensityKind): Complex {
    return kind === "function"
      ? complex(this.subcurve.direction)
      : mul(this.rootOfChord, this.inverseChord);
  }

  /**
   * Writes ∫ φ_k(r) g(r) dr / (z(r) − z) to `out` as pairs, with g the factor of its kind. The
   * point z lies `fromRoot` from the root and `fromTip` from the tip, however close to the panel.
   */
  cauchy(kind: DensityKind, fromRoot: Complex, fromTip: Complex, out: Float64Array): void {
    const basis = this.basisFor(kind);
    const local = mul(fromRoot, this.inverseChord);
    const beyond = mul(fromTip, this.inverseChord);
    const { bend } = this;
    if (!bend) {
      basis.cauchy(local, beyond, out);
      return;
    }
    const numerator = kind === "function" ? bend.slope : bend.rootOfSlope;
    if (focalSum(local, beyond) >= FAR_FROM_CURVED) {
      basis.nodes.forEach((r, j) => {
        const gap = sub(polynomialValue(bend.position, r), local);
        setPair(scratch, j, div(polynomialValue(numerator, r), gap));
      });
      addPairs(out.fill(0), scratch, basis.weights);
      return;
    }
    // The integrand is a pole, as on a straight panel, plus a smooth part.
    const zeta = preimage(bend, local);
    const quotient = deflated(bend.position, zeta);
    const start = div(local, polynomialValue(quotient, 0));
    basis.cauchy(start, div(beyond, polynomialValue(quotient, 1)), out);
    const residue = ratioAt(numerator, quotient, zeta);
    for (let k = 0; k < basis.size; k++) {
      setPair(out, k, mul(residue, complex(out[2 * k], out[2 * k + 1])));
    }
    addSmoothPart(basis, numerator, quotient, zeta, out);
  }

  /** As `cauchy` for a half-density, at the panel's own point r, leaving out the pole there. */
  cauchyOnPanel(r: number, out: Float64Array): void {
    out.fill(0);
    if (!this.bend) return;
    const { position, rootOfSlope } = this.bend;
    addSmoothPart(this.basis, rootOfSlope, deflated(position, complex(r)), complex(r), out);
  }
}

const ratioAt = (p: Polynomial, q: Polynomial, { x, y }: Complex): Complex =>
  div(polynomialValue(p, x, y), polynomialValue(q, x, y));

export function setPair(pairs: Float64Array, index: number, value: Complex): void {
  pairs[2 * index] = value.x;
  pairs[2 * index + 1] = value.y;
}

/** Adds ∫ φ_k(r) (h(r) − h(ζ)) dr / (r − ζ) for h = p / q, without subtracting close values. */
function addSmoothPart(
  basis: Basis,
  p: Polynomial,
  q: Polynomial,
  zeta: Complex,
  out: Float64Array,
): void {
  const residue = ratioAt(p, q, zeta);
  const pSlope = deflated(p, zeta);
  const qSlope = deflated(q, zeta);
  for (let j = 0; j < basis.nodes.length; j++) {
    const r = basis.nodes[j];
    const rise = sub(polynomialValue(pSlope, r), mul(residue, polynomialValue(qSlope, r)));
    setPair(scratch, j, div(rise, polynomialValue(q, r)));
  }
  addPairs(out, scratch, basis.weights);
}
