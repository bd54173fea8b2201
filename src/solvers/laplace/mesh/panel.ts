import { fitBend, preimage } from "../../../geometry/panels/bend";
import { Panel, focalSum } from "../../../geometry/panels/panel";
import type { Subcurve } from "../../../geometry/panels/subcurve";
import {
  type Complex,
  ONE,
  ZERO,
  abs,
  add,
  complex,
  div,
  log,
  mul,
  polar,
  scale,
  sub,
} from "../../../numerics/complex";
import { type FinePoint, difference } from "../../../numerics/fine-point";
import { unitRule } from "../../../numerics/legendre";
import { type Polynomial, deflated, polynomialValue } from "../../../numerics/polynomial";
import type { Basis, IntervalPoint } from "./basis";
import { MAX_NODES } from "./integrals/kernel";
import { isNudged, logRatio, subtended } from "./nudge";

/** A vertex, near which the solution goes like the distance to the power `exponent`. */
export interface Corner {
  readonly exponent: number;
  /** The basis there is polynomial in the distance to this power. */
  readonly power: number;
  /** What that basis misses falls as the length to this power. Infinity if it misses nothing. */
  readonly smoothness: number;
  /** False where the solution passes through unaffected, as between two arcs of one circle. */
  readonly isSingular: boolean;
}

/** A point z, as (z − root) / chord and (z − tip) / chord. */
export class PanelTarget {
  x = 0;
  y = 0;
  beyondX = 0;
  beyondY = 0;
  /** For a point of the panel itself, its parameter. Otherwise NaN. */
  r = NaN;
  /** 1 or −1 to put the point on the left or right of the panel, if rounding cannot tell. */
  side = 0;

  aim(panel: LaplacePanel, rootX: number, rootY: number, tipX: number, tipY: number): this {
    const { x, y } = panel.inverseChord;
    this.x = rootX * x - rootY * y;
    this.y = rootX * y + rootY * x;
    this.beyondX = tipX * x - tipY * y;
    this.beyondY = tipX * y + tipY * x;
    this.r = NaN;
    this.side = 0;
    return this;
  }

  at(panel: LaplacePanel, z: FinePoint): this {
    const fromRoot = difference(z, panel.subcurve.root);
    const fromTip = difference(z, panel.subcurve.tip);
    return this.aim(panel, fromRoot.x, fromRoot.y, fromTip.x, fromTip.y);
  }
}

/** An arc from 0 to 1 is r / (a + br), with a + b = 1. It is infinite at r = `pole`. */
interface Circular {
  readonly a: Complex;
  readonly b: Complex;
  readonly pole: IntervalPoint;
}

/** Beyond this focal sum, plain quadrature serves a bent panel. */
const REMOTE = 2.2;
/** An accuracy that is past rounding error. */
const EXACT = 1e-17;

/**
 * How many point charges look like a density, from a diameter's distance. There each further one
 * gains a factor of 2 + √3, so 0.74 are needed for each factor of e.
 */
export const nodesFor = (accuracy: number): number =>
  Math.max(4, Math.min(MAX_NODES, 2 * Math.ceil(-0.37 * Math.log(accuracy))));

const zeta: IntervalPoint = { x: 0, y: 0, beyond: 0 };
const probe = new PanelTarget();

/**
 * A panel that carries `order` basis densities, with their potentials at any point. Those on a curve
 * are the potentials on the straight interval 0 ≤ r ≤ 1, taken at the complex ζ for which z(ζ) is
 * the target, plus a smooth correction.
 */
export class LaplacePanel extends Panel {
  readonly circular?: Circular;
  private atInfinity?: Float64Array;

  constructor(
    subcurve: Subcurve,
    /** Its place in the list of edges. */
    readonly edge: number,
    readonly basis: Basis,
    readonly order: number,
    /** The error allowed in the potential of a unit density. */
    readonly accuracy: number,
    readonly corner?: Corner,
  ) {
    const { curve, t, dt } = subcurve;
    super(subcurve, curve.kind === "parametric" ? fitBend(curve, t, dt).bend : undefined);
    if (curve.kind !== "arc") return;
    const turn = (curve.sweep * dt) / 4;
    this.circular = {
      a: polar(1, turn),
      b: complex(2 * Math.sin(turn / 2) ** 2, -Math.sin(turn)),
      pole: { x: 0.5, y: -0.5 / Math.tan(turn / 2), beyond: -0.5 },
    };
  }

  get isStraight(): boolean {
    return !this.circular && !this.bend;
  }

  /** Writes z(r) less the nearer end, which keeps it accurate there. A straight panel makes no object on the way. */
  writeOffset(r: number, offsets: Float64Array, at: number): void {
    if (this.isStraight) {
      const along = r > 0.5 ? r - 1 : r;
      offsets[at] = along * this.chord.x;
      offsets[at + 1] = along * this.chord.y;
      return;
    }
    const { x, y } = r > 0.5 ? this.offsetFromTip(r) : this.offset(r);
    offsets[at] = x;
    offsets[at + 1] = y;
  }

  override offset(r: number): Complex {
    if (!this.circular) return super.offset(r);
    return div(scale(this.chord, r), add(this.circular.a, scale(this.circular.b, r)));
  }

  /** z(r) − tip, to full relative accuracy. */
  private offsetFromTip(r: number): Complex {
    const { circular, bend, chord } = this;
    const straight = scale(chord, r - 1);
    if (circular) return div(mul(straight, circular.a), add(circular.a, scale(circular.b, r)));
    return bend ? mul(straight, polynomialValue(deflated(bend.position, ONE), r)) : straight;
  }

  override velocity(r: number): Complex {
    if (!this.circular) return super.velocity(r);
    const below = add(this.circular.a, scale(this.circular.b, r));
    return div(mul(this.chord, this.circular.a), mul(below, below));
  }

  override foot(z: FinePoint): number {
    const { x, y } = this.preimage(z);
    if (!this.circular) return Math.max(0, Math.min(1, x));
    // The circle's radii are the circles through ζ and the pole that are centred on the real axis.
    const height = Math.abs(this.circular.pole.y);
    const angle = Math.atan2(2 * (x - 0.5) * height, height * height - (x - 0.5) ** 2 - y * y);
    return Math.max(0, Math.min(1, 0.5 + height * Math.tan(angle / 2)));
  }

  /** The complex r at which the panel, continued off the real line, passes through a nearby z. */
  preimage(z: FinePoint): Complex {
    this.pullBack(probe.at(this, z), zeta);
    return complex(zeta.x, zeta.y);
  }

  /** The parameters of `count` Gauss nodes in the basis's own variable. */
  nodes(count: number): Float64Array {
    return this.basis.nodes(count);
  }

  /** The basis's own variable u at r. */
  variable(r: number): number {
    return this.basis.power === 1 ? r : r ** this.basis.power;
  }

  /** ds/du at r, where s is arc length and u the basis's own variable. */
  speed(r: number): number {
    const { power } = this.basis;
    return (
      (this.isStraight ? this.length : abs(this.velocity(r))) *
      (power === 1 ? 1 : r ** (1 - power) / power)
    );
  }

  /** The share of the length that belongs to the j-th of the panel's own nodes. */
  spacing(j: number): number {
    return unitRule(this.order).weights[j] * this.speed(this.nodes(this.order)[j]);
  }

  /** Sets ζ for a target. For a bent panel, returns the Q(r) with z(r) − z = (r − ζ) Q(r). */
  pullBack(target: PanelTarget, to: IntervalPoint): Polynomial | undefined {
    let { x, y, beyondX, beyondY } = target;
    let quotient: Polynomial | undefined;
    if (target.r >= 0) {
      to.x = target.r;
      to.y = target.side * EXACT * Math.min(target.r, 1 - target.r);
      to.beyond = target.r - 1;
      return this.bend && deflated(this.bend.position, complex(target.r));
    }
    if (this.circular) {
      const { a, b } = this.circular;
      // The offset keeps the far side of the circle, where ζ is infinite, from dividing by zero.
      const belowX = 1 - b.x * x + b.y * y + 1e-30;
      const belowY = -b.x * y - b.y * x;
      const factor = 1 / (belowX * belowX + belowY * belowY);
      const p = (a.x * belowX + a.y * belowY) * factor;
      const q = (a.y * belowX - a.x * belowY) * factor;
      x = target.x * p - target.y * q;
      y = target.x * q + target.y * p;
      beyondX = (target.beyondX * belowX + target.beyondY * belowY) * factor;
      beyondY = (target.beyondY * belowX - target.beyondX * belowY) * factor;
    } else if (this.bend && focalSum(target, complex(beyondX, beyondY)) < REMOTE) {
      quotient = deflated(this.bend.position, preimage(this.bend, complex(x, y)));
      ({ x, y } = div(target, polynomialValue(quotient, 0)));
      ({ x: beyondX, y: beyondY } = div(complex(beyondX, beyondY), polynomialValue(quotient, 1)));
    }
    if (target.side !== 0 && isNudged(x, y) && Math.abs(y) < 1e-6 * x) {
      y = target.side * Math.max(Math.abs(y), EXACT * x);
    }
    to.x = x;
    to.y = x < 0.5 ? y : beyondY;
    to.beyond = beyondX;
    return quotient;
  }

  /**
   * The pairs ∫ p_k(u) log((z − z(r)) / (z − root)) du, and then log((z − tip) / (z − root)) if that is
   * asked for. They last until the next call on any panel.
   */
  potentials(target: PanelTarget, accuracy: number, withRatio: boolean): Float64Array {
    const { order, basis, circular } = this;
    const atPole = circular && (this.atInfinity ??= this.polePotentials(circular.pole));
    const quotient = this.pullBack(target, zeta);
    const row = this.bend
      ? this.bentPotentials(target, quotient, accuracy)
      : basis.potentials(zeta, order, accuracy);
    if (withRatio) {
      const rest = quotient ? smoothLogarithm(quotient)(1) : ZERO;
      row[2 * order] = logRatio(zeta.x, zeta.y, zeta.beyond) + rest.x;
      row[2 * order + 1] = subtended(zeta.x, zeta.y, zeta.beyond) + rest.y;
    }
    if (atPole) for (let i = 0; i < atPole.length; i++) row[i] -= atPole[i];
    return row;
  }

  /** The pairs ∫ p_k(u) du / (z − z(r)) likewise, in units of 1 / chord. */
  slopes(target: PanelTarget, accuracy: number): Float64Array {
    const { order, basis, bend, circular } = this;
    const quotient = this.pullBack(target, zeta);
    if (bend && !quotient) {
      const kernel = (r: number): Complex =>
        div(ONE, sub(target, polynomialValue(bend.position, r)));
      basis.zeros();
      return basis.addSmooth(kernel, order, nodesFor(accuracy));
    }
    const row = basis.slopes(zeta, order, accuracy);
    if (!bend && !circular) return row;
    const stretch = this.inverseSpeed(zeta);
    if (circular) {
      const { x, y } = div(ONE, sub(zeta, circular.pole));
      row[0] -= x;
      row[1] -= y;
    }
    for (let k = 0; k < 2 * order; k += 2) {
      ({ x: row[k], y: row[k + 1] } = mul(stretch, complex(row[k], row[k + 1])));
    }
    if (!quotient) return row;
    const second = deflated(quotient, zeta);
    const rest = (r: number): Complex =>
      div(polynomialValue(second, r), polynomialValue(quotient, r));
    return basis.addSmooth((r) => mul(stretch, rest(r)), order, nodesFor(accuracy));
  }

  /** dζ/dz, with z in units of the chord. */
  inverseSpeed({ x, y }: Complex): Complex {
    if (this.bend) return div(ONE, polynomialValue(this.bend.slope, x, y));
    if (!this.circular) return ONE;
    const below = add(this.circular.a, mul(this.circular.b, complex(x, y)));
    return div(mul(below, below), this.circular.a);
  }

  /** With no quotient the target is remote, and the whole integrand is smooth. */
  private bentPotentials(
    target: PanelTarget,
    quotient: Polynomial | undefined,
    accuracy: number,
  ): Float64Array {
    const { order, basis, bend } = this;
    if (quotient) {
      basis.potentials(zeta, order, accuracy);
      return basis.addSmooth(smoothLogarithm(quotient), order, nodesFor(accuracy));
    }
    const inverse = div(ONE, target);
    const integrand = (r: number): Complex =>
      log(sub(ONE, mul(polynomialValue(bend!.position, r), inverse)));
    basis.zeros();
    return basis.addSmooth(integrand, order, nodesFor(accuracy));
  }

  private polePotentials(pole: IntervalPoint): Float64Array {
    const { order } = this;
    const row = this.basis.potentials(pole, order, EXACT).slice(0, 2 * order + 2);
    row[2 * order] = 0;
    row[2 * order + 1] = subtended(pole.x, pole.y, pole.beyond);
    return row;
  }
}

/** log(Q(r) / Q(0)): what a bend adds to the straight interval's logarithm. */
function smoothLogarithm(quotient: Polynomial): (r: number) => Complex {
  const inverse = div(ONE, polynomialValue(quotient, 0));
  return (r) => log(mul(polynomialValue(quotient, r), inverse));
}
