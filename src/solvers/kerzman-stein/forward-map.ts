import type { Boundary } from "../../geometry/regions/boundary";
import { formatPoint } from "../../geometry/curves/curve";
import {
  type Complex,
  ZERO,
  abs,
  complex,
  distance,
  div,
  mul,
  scale,
  sub,
} from "../../numerics/complex";
import { type FinePoint, difference, finePoint } from "../../numerics/fine-point";
import { InputError } from "../../numerics/input";
import { unitRule } from "../../numerics/legendre";
import { cauchyIntegral, seriesThrough, seriesValue } from "./cauchy-integral";
import { type Correspondence, TURN } from "./correspondence";
import { type Szego } from "./szego";

/** A value and its estimated absolute error. */
export interface ComplexWithError extends Complex {
  readonly error: number;
}

/**
 * The Cauchy integral of f + 2 has a real part from 1 to 3 inside the region, and is 0 outside. So
 * the one integral gives f and also tells whether the point is inside.
 */
const OFFSET = complex(2);
/** A corner this close to straight is taken to be smooth, as its vertices were rounded. */
const NEARLY_STRAIGHT = 1e-9;

/** The point of a panel that is nearest to some z. */
interface Foot {
  readonly panel: number;
  readonly r: number;
  readonly distance: number;
}

/** Where a point is. `feet` has the nearby panels, nearest first; the rest are beyond `clearance`. */
interface Location {
  readonly feet: Foot[];
  readonly clearance: number;
  /** The map's value, unless the point counts as being on the boundary. */
  readonly interior?: Complex;
}

/** The map f to the disk and its derivative, as Cauchy integrals of their boundary values. */
export class ForwardMap {
  private readonly offsetValue: (z: FinePoint) => Complex;
  private kernel?: (z: FinePoint) => Complex;
  /** On each panel, how far the series for f is from e^{iθ}. */
  private readonly fitErrors: number[] = [];
  /**
   * How far a smooth curve may be from its true place. Near a cusp, that shows even in distant
   * panels.
   */
  private readonly positionError: number;

  constructor(
    private readonly shape: Boundary,
    private readonly szego: Szego,
    private readonly circle: Correspondence,
    private readonly angleError: number,
  ) {
    const values = circle.panels.map(({ basis }, panel) => {
      const series = seriesThrough(
        Array.from(unitRule(basis.size).nodes, (u) => circle.image({ panel, u })),
      );
      const fitError = (u: number): number =>
        distance(seriesValue(series, u), circle.image({ panel, u }));
      this.fitErrors.push(Math.max(fitError(0), fitError(1)));
      series.re[0] += OFFSET.x;
      return series;
    });
    this.positionError = shape.pieces.some(({ kind }) => kind === "parametric")
      ? shape.resolution
      : 0;
    this.offsetValue = cauchyIntegral(szego.tree, "function", values);
  }

  value(z: Complex): ComplexWithError {
    const { feet, clearance, interior } = this.locate(z);
    const [foot] = feet;
    let error = this.angleError;
    for (const { panel } of feet) error = Math.max(error, this.angleError + this.fitErrors[panel]);
    // Where the two sides of a slit are within rounding of each other, either may be meant.
    for (const other of feet.slice(1)) {
      const rounding = 2 * this.circle.panels[other.panel].positionError + Number.EPSILON * abs(z);
      if (other.distance > rounding) continue;
      error = Math.max(error, this.angleError + distance(this.imageOf(foot), this.imageOf(other)));
    }
    if (interior) {
      const size = abs(interior);
      error += Math.abs(1 - size * size) * Math.min(1, this.positionError / clearance);
      if (foot) {
        // By Schwarz's lemma, |f′| is at most (1 − |f|²) / distance.
        const { positionError } = this.circle.panels[foot.panel];
        error +=
          foot.distance > positionError
            ? (Math.abs(1 - size * size) * positionError) / foot.distance
            : this.angleChange(foot, 2 * positionError);
      }
      return { ...scale(interior, 1 / Math.max(1, size)), error };
    }
    const { positionError, corner } = this.circle.panels[foot.panel];
    const atVertex = corner && foot.r === 0 && foot.distance === 0;
    if (!atVertex) error += this.angleChange(foot, positionError + foot.distance);
    return { ...this.imageOf(foot), error };
  }

  /** f′ = 2π S², with S scaled as ψ is. It is infinite at a re-entrant corner. */
  derivative(z: Complex): ComplexWithError {
    const { feet, clearance, interior } = this.locate(z);
    const { tree, density } = this.szego;
    let kernel: Complex;
    if (interior) {
      kernel = (this.kernel ??= cauchyIntegral(tree, "half-density", density))(finePoint(z));
    } else {
      const panel = tree.members[feet[0].panel];
      const excess = feet[0].r === 0 && panel.corner ? panel.corner.exponent - 1 : 0;
      if (excess < -NEARLY_STRAIGHT) return { x: Infinity, y: Infinity, error: Infinity };
      if (excess > NEARLY_STRAIGHT && feet[0].distance === 0) return { ...ZERO, error: 0 };
      const r = Math.max(feet[0].r, feet[0].distance / panel.length) || Number.EPSILON;
      const psi = seriesValue(density[feet[0].panel], r ** panel.basis.power);
      kernel = div(scale(psi, panel.basis.weight(r)), panel.rootOfVelocity(r));
    }

    // An L² error shows at a point in proportion to 1/√distance, until the panels' scale is reached.
    let gain = 1 / Math.sqrt(clearance);
    let relativeShift = Math.min(1, this.positionError / clearance);
    for (const foot of feet) {
      const { basis, length, corner, positionError } = tree.members[foot.panel];
      const r = Math.max(foot.r, foot.distance / length) || Number.EPSILON;
      // A series of n terms with unit norm is at most n. The factors cover ψ's other terms, and are
      // empirical.
      const peak = (corner && !corner.straight ? 8 : 2) * basis.size;
      const onPanel = (peak * Math.max(1, basis.weight(r))) / Math.sqrt(length);
      gain = Math.max(gain, Math.min(1 / Math.sqrt(foot.distance), onPanel));
      if (foot !== feet[0]) continue;
      const singular = corner && Math.abs(corner.exponent - 1) > NEARLY_STRAIGHT;
      const shift = positionError + (interior ? 0 : foot.distance);
      const scaleOfChange = Math.max(foot.distance, length * (singular ? r : 1));
      relativeShift = Math.max(relativeShift, Math.min(1, shift / scaleOfChange));
    }
    const size = abs(kernel);
    const error = (gain * this.angleError) / TURN + relativeShift * size;
    return { ...scale(mul(kernel, kernel), TURN), error: TURN * error * (2 * size + error) };
  }

  private locate(z: Complex): Location {
    const point = finePoint(z);
    const { tree } = this.szego;
    const feet: Foot[] = [];
    let clearance = Infinity;
    tree.search(
      point,
      (cluster) => 2 * cluster.radius + this.shape.resolution,
      (panel) => {
        const r = tree.members[panel].foot(point);
        feet.push({ panel, r, distance: abs(difference(point, tree.members[panel].point(r))) });
      },
      ({ centre, radius }) => {
        clearance = Math.min(clearance, abs(difference(point, centre)) - radius);
      },
    );
    feet.sort((a, b) => a.distance - b.distance);
    const [foot] = feet;
    // Rounding may put a point on the wrong side of a panel, but only if it is this close.
    if (foot && foot.distance <= 16 * Number.EPSILON * foot.r * tree.members[foot.panel].length) {
      return { feet, clearance };
    }
    const offsetValue = this.offsetValue(point);
    if (offsetValue.x > 0.5 && offsetValue.x < 3.5)
      return { feet, clearance, interior: sub(offsetValue, OFFSET) };
    if (
      foot &&
      foot.distance <= 4 * this.shape.resolution + tree.members[foot.panel].positionError
    ) {
      return { feet, clearance };
    }
    throw new InputError(`The point ${formatPoint(z)} lies outside the region.`);
  }

  private imageOf({ panel, r }: Foot): Complex {
    return this.circle.image({ panel, u: r ** this.circle.panels[panel].basis.power });
  }

  /** How much θ changes within this distance of a foot. */
  private angleChange({ panel, r }: Foot, reach: number): number {
    const { length, basis } = this.circle.panels[panel];
    const step = reach / length;
    const angle = (at: number): number =>
      this.circle.angle({ panel, u: Math.max(0, Math.min(1, at)) ** basis.power });
    return Math.abs(angle(r + step) - angle(r - step)) * Math.max(1, step);
  }
}
