import type { Curve } from "../../geometry/boundary";
import {
  type Complex,
  ONE,
  abs,
  complex,
  div,
  mul,
  scale,
  sqrt,
  sub,
} from "../../numerics/complex";
import { type FinePoint, difference, shifted } from "../../numerics/fine-point";
import { type Polynomial, deflated, polynomialValue } from "../../numerics/polynomial";
import { type Basis, addPairs, remoteness } from "./basis";
import { type Bend, fitBend, preimage } from "./bend";

/** A vertex of the boundary, near which the map behaves like (z − vertex)^exponent. */
export interface Corner {
  /** π over the interior angle. */
  readonly exponent: number;
  readonly basis: Basis;
  /** Between straight sides the basis holds the whole singularity; otherwise its first term. */
  readonly straight: boolean;
}

/** Part of a piece, from parameter t at `root` to t + dt at `tip`. Only a root can be a vertex. */
export interface Stretch {
  readonly piece: number;
  readonly curve: Curve;
  readonly t: number;
  readonly dt: number;
  readonly root: FinePoint;
  readonly tip: FinePoint;
  /** 1 if going from root to tip is going anticlockwise round the region, else −1. */
  readonly direction: number;
  /** How far the curve as it is held may be from the curve that was meant. */
  readonly blur: number;
}

/** The integrand's factor beside the basis: √(dz/dr) for a half-density, dz/dr for a function. */
export type Element = "half-density" | "function";

const scratch = new Float64Array(64);

/**
 * A stretch z(r), 0 ≤ r ≤ 1, with the functions that the solution is built from there.
 * Neighbours share their end points exactly, so the boundary has no gaps at any scale.
 */
export class Panel {
  readonly chord: Complex;
  readonly length: number;
  /** The centre and radius of a disk that holds the panel. */
  readonly centre: FinePoint;
  readonly radius: number;
  readonly basis: Basis;
  private readonly bend?: Bend;
  private readonly inverseChord: Complex;
  private readonly rootOfChord: Complex;

  constructor(
    readonly stretch: Stretch,
    private readonly smooth: Basis,
    readonly corner?: Corner,
  ) {
    const { curve, t, dt, root, tip, direction } = stretch;
    this.chord = difference(tip, root);
    this.length = abs(this.chord);
    this.centre = shifted(root, scale(this.chord, 0.5));
    this.radius = this.length / 2;
    this.basis = corner?.basis ?? smooth;
    this.bend = curve.kind === "segment" ? undefined : fitBend(curve, t, dt).bend;
    this.inverseChord = div(ONE, this.chord);
    this.rootOfChord = sqrt(scale(this.chord, direction));
  }

  /** z(r) − root. */
  offset(r: number): Complex {
    return mul(this.chord, this.bend ? polynomialValue(this.bend.position, r) : complex(r));
  }

  point(r: number): FinePoint {
    return r === 1 ? this.stretch.tip : shifted(this.stretch.root, this.offset(r));
  }

  /** A square root of the anticlockwise velocity. Either will do, if the panel keeps to it. */
  rootOfVelocity(r: number): Complex {
    const { rootOfChord, bend } = this;
    return bend ? mul(rootOfChord, polynomialValue(bend.rootOfSlope, r)) : rootOfChord;
  }

  /** The r of the point nearest to z. Exact in the limit as z comes to the panel. */
  foot(z: FinePoint): number {
    const local = mul(difference(z, this.stretch.root), this.inverseChord);
    const near = this.bend && remoteness(local, sub(local, ONE)) < 2;
    return Math.max(0, Math.min(1, (near ? preimage(this.bend, local) : local).x));
  }

  /** How far the panel may be from its true place. On a curve, rounding adds up from the ends. */
  get blur(): number {
    const { curve, t, dt, blur } = this.stretch;
    if (curve.kind === "segment") return blur + Number.EPSILON * this.length;
    return blur + (Number.EPSILON * curve.length * (1 - Math.abs(t) + Math.abs(dt))) / 2;
  }

  /** The half at the root, then the half at the tip. */
  halves(): [Panel, Panel] {
    const { stretch, smooth } = this;
    // With its share of the chord's rounding, the middle of a straight panel is exact.
    const misfit = difference(stretch.tip, shifted(stretch.root, this.chord));
    const middle = shifted(this.point(0.5), scale(misfit, 0.5));
    const dt = stretch.dt / 2;
    return [
      new Panel({ ...stretch, dt, tip: middle }, smooth, this.corner),
      new Panel({ ...stretch, t: stretch.t + dt, dt, root: middle }, smooth),
    ];
  }

  basisFor(element: Element): Basis {
    return element === "function" ? this.basis.unweighted : this.basis;
  }

  /** What `cauchy` leaves out: its integrals are to be multiplied by this. */
  cauchyFactor(element: Element): Complex {
    return element === "function"
      ? complex(this.stretch.direction)
      : mul(this.rootOfChord, this.inverseChord);
  }

  /**
   * Writes ∫ φ_k(r) element(r) dr / (z(r) − z) to `out` as pairs, for the point z that lies
   * `fromRoot` from the root and `fromTip` from the tip, however close it is to the panel.
   */
  cauchy(element: Element, fromRoot: Complex, fromTip: Complex, out: Float64Array): void {
    const basis = this.basisFor(element);
    const local = mul(fromRoot, this.inverseChord);
    const beyond = mul(fromTip, this.inverseChord);
    const { bend } = this;
    if (!bend) {
      basis.cauchy(local, beyond, out);
      return;
    }
    const numerator = element === "function" ? bend.slope : bend.rootOfSlope;
    if (remoteness(local, beyond) >= 2.2) {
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
  const [pSlope, qSlope] = [deflated(p, zeta), deflated(q, zeta)];
  for (let j = 0; j < basis.nodes.length; j++) {
    const r = basis.nodes[j];
    const rise = sub(polynomialValue(pSlope, r), mul(residue, polynomialValue(qSlope, r)));
    setPair(scratch, j, div(rise, polynomialValue(q, r)));
  }
  addPairs(out, scratch, basis.weights);
}
