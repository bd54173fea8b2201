// Raising a panel's order, or halving it, so that its residual falls to a target.

import { abs, complex, polar, arg } from "../../../numerics/complex";
import type { FinePoint } from "../../../numerics/fine-point";
import type { Subcurve } from "../../../geometry/panels/subcurve";
import type { Bases } from "../mesh/basis";
import { type Density, derivativeOf, integralOf } from "../operator/density";
import { type Corner, LaplacePanel } from "../mesh/panel";
import type { PanelResidual } from "../error/residuals";
import type { LayerCoefficients } from "../operator/sources";

const [LEAST_ORDER, GREATEST_ORDER] = [2, 20];
/** The gain of each order is taken to lie between these. Below the first, halving is better. */
const [LEAST_RATE, GREATEST_RATE] = [2, 6];
const MOST_LEVELS = 96;

export interface Plan {
  readonly bases: Bases;
  /** No panel is halved below this length. */
  readonly shortest: number;
  /** The error allowed in the potential of any panel. */
  readonly allowedError: number;
}

/** A panel that has taken the place of all or part of another, from `from` to `to` in its r. */
export interface Part {
  readonly panel: LaplacePanel;
  readonly layers: LayerCoefficients;
}

/** The factor by which each order cuts the error, if the nearest feature is a singularity. */
function rateAmong(panel: LaplacePanel, features: readonly FinePoint[]): number {
  const { power } = panel.basis;
  let nearest = 1e6;
  for (const feature of features) {
    let u = panel.preimage(feature);
    const size = abs(u);
    if (size === 0 && panel.corner) continue;
    if (power !== 1) u = polar(size ** power, Math.min(Math.PI, Math.abs(arg(u)) * power));
    nearest = Math.min(nearest, abs(u) + abs(complex(u.x - 1, u.y)));
  }
  return nearest + Math.sqrt(Math.max(0, nearest * nearest - 1));
}

/** The same factor, from how the coefficients have fallen so far. */
function rateSeen({ re, im }: Density): number {
  const last = re.length - 2;
  if (last < 4) return Infinity;
  const near = (k: number): number => Math.hypot(re[k], re[k + 1], im?.[k] ?? 0, im?.[k + 1] ?? 0);
  const middle = last >> 1;
  return Math.max(1.1, (near(middle) / near(last)) ** (1 / (last - middle)) || 0);
}

export const accuracyFor = (strength: number, allowedError: number): number =>
  Math.max(1e-17, Math.min(1e-3, allowedError / (2 * strength)));

/** The parts, in order along the edge, that should bring the panel's roughness to `target`. */
export function refined(
  density: Density,
  layers: LayerCoefficients,
  { roughness, features }: PanelResidual,
  target: number,
  { bases, shortest, allowedError }: Plan,
): Part[] {
  const { panel, strength } = density;
  const { corner, edge } = panel;
  const accuracy = accuracyFor(strength, allowedError);
  const make = (subcurve: Subcurve, order: number, at?: Corner): LaplacePanel =>
    new LaplacePanel(subcurve, edge, bases.get(order, at?.power ?? 1), order, accuracy, at);
  const orderFor = (size: number, rate: number): number =>
    Math.max(LEAST_ORDER, Math.ceil(Math.log(size / target) / Math.log(rate) + 0.5));

  const seen = rateSeen(density);
  const rate = Math.min(seen, GREATEST_RATE, rateAmong(panel, features));
  const size = roughness * rate ** panel.order;
  const order = roughness > target ? orderFor(size, rate) : panel.order;
  const canHalve = panel.length > 2 * shortest;
  const canRaise = rate >= LEAST_RATE && order <= GREATEST_ORDER && corner?.smoothness !== 0;
  if (roughness <= target || !canHalve || canRaise) {
    const whole = make(panel.subcurve, Math.min(order, GREATEST_ORDER), corner);
    return [carriedOver(panel, layers, whole)];
  }

  // What a corner's basis misses falls as a power of the length, so many halvings can be foreseen.
  const levels = corner ? Math.ceil(Math.log2(roughness / target) / corner.smoothness) : 0;
  const usual = Math.min(GREATEST_RATE, levels > 0 ? Infinity : seen);
  const near = corner?.isSingular ? [...features, panel.subcurve.root] : features;
  const fading =
    corner && Math.min(2, corner.smoothness, corner.exponent === 1 ? 2 : corner.exponent);
  const halve = (whole: LaplacePanel, amount: number, depth: number): LaplacePanel[] => {
    const [inner, outer] = whole.halfSubcurves().map((subcurve, k) => {
      const at = k === 0 ? whole.corner : undefined;
      const trial = make(subcurve, panel.order, at);
      const share = amount / (at ? 2 ** fading! : 2);
      const expected = Math.min(rateAmong(trial, near), usual * 1.7 ** (depth * trial.basis.power));
      const needed = orderFor(share, Math.max(expected, 1.01));
      const isGraded = at && depth < levels;
      const isEnough = share <= target || (expected >= LEAST_RATE && needed <= GREATEST_ORDER);
      if ((isGraded || !isEnough) && trial.length > 2 * shortest && depth < MOST_LEVELS) {
        return halve(trial, share, depth + 1);
      }
      const order = at && levels > 0 ? Math.max(panel.order, needed) : needed;
      return [make(subcurve, Math.min(order, GREATEST_ORDER), at)];
    });
    return whole.subcurve.direction > 0 ? [...inner, ...outer] : [...outer, ...inner];
  };
  const parts = halve(panel, Math.max(size, strength), 1);
  return parts.map((part) => carriedOver(panel, layers, part));
}

/** The same layers on a part of a panel, as a first guess. */
function carriedOver(
  whole: LaplacePanel,
  { charge, vortex }: LayerCoefficients,
  panel: LaplacePanel,
): Part {
  const isWhole = panel.subcurve === whole.subcurve;
  const carried = (c?: Float64Array): Float64Array | undefined => {
    if (c && isWhole) return Float64Array.from({ length: panel.order }, (_, k) => c[k] ?? 0);
    const amount = c && integralOf(whole, c);
    return amount && derivativeOf(panel, (r) => amount(whole.foot(panel.point(r))));
  };
  return { panel, layers: { charge: carried(charge), vortex: carried(vortex) } };
}
