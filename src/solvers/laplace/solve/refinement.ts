// Raising a panel's order, or halving it, so that its residual falls to a target.

import { abs, complex, polar, arg } from "../../../numerics/complex";
import type { FinePoint } from "../../../numerics/fine-point";
import type { Subcurve } from "../../../geometry/panels/subcurve";
import { type Bases, GREATEST_ORDER } from "../mesh/basis";
import { type Density, derivativeOf, integralOf } from "../operator/density";
import { type Corner, LaplacePanel } from "../mesh/panel";
import type { LayerCoefficients } from "../operator/sources";
import type { BoundaryValueProblem } from "../problem/problem";
import { gainOfRaising, gradingFor } from "./grading";
import type { Plan } from "./plan";
import type { Solution } from "./solution";

const LEAST_ORDER = 2;
/** If an order gains less than this, halving the panel is better. */
const LEAST_RATE = 2;
/** No order is expected to gain more than this: it is the rate with a singularity one panel away. */
const GREATEST_RATE = 6;
/** Halving a panel puts a singularity twice as far away, in its lengths, which raises the rate by about this. */
const RATE_OF_HALVING = 1.7;
const MOST_LEVELS = 96;
/** With so many edges, a boundary is a long outline: its corners are mostly slight, and most of it has little measure. */
export const MANY_EDGES = 100;
/** A panel is made again if its integrals are this many times less accurate than they should be. */
const STALE_ACCURACY = 8;

/** What is the same for every panel of one refinement. */
interface Limits {
  readonly bases: Bases;
  readonly problem: BoundaryValueProblem;
  /** The error allowed in the potential of any panel. */
  readonly allowedError: number;
}

/** A panel of the next mesh, with a first guess at its layers. */
export interface Part {
  readonly panel: LaplacePanel;
  readonly layers: LayerCoefficients;
}

/** The factor by which each order cuts the error: that of the Bernstein ellipse through the nearest singularity. */
function rateAmong(panel: LaplacePanel, singularities: readonly FinePoint[]): number {
  const { power } = panel.basis;
  let nearest = 1e6;
  for (const singularity of singularities) {
    let u = panel.preimage(singularity);
    const size = abs(u);
    if (size === 0 && panel.corner) continue;
    if (power !== 1) u = polar(size ** power, Math.min(Math.PI, Math.abs(arg(u)) * power));
    nearest = Math.min(nearest, abs(u) + abs(complex(u.x - 1, u.y)));
  }
  return nearest + Math.sqrt(Math.max(0, nearest * nearest - 1));
}

/** A panel's layers one by one, and their sum. On a slit those of the two faces may be large and yet cancel. */
function seriesOn(
  { re, im }: Density,
  { charges, vortex }: LayerCoefficients,
  isSlit: boolean,
): Float64Array[] {
  return (isSlit ? [re, im, ...charges, vortex] : [re, im]).filter(
    (series) => series !== undefined,
  );
}

const strengthOf = (all: readonly Float64Array[]): number =>
  all.reduce((sum, series) => sum + series.reduce((own, c) => own + Math.abs(c), 0), 0);

/** The same factor, from how the coefficients have fallen so far. */
function rateSeen(all: readonly Float64Array[]): number {
  const last = all[0].length - 2;
  if (last < 4) return Infinity;
  const near = (k: number): number =>
    Math.hypot(...all.flatMap((series) => [series[k], series[k + 1]]));
  const middle = last >> 1;
  return Math.max(1.1, (near(middle) / near(last)) ** (1 / (last - middle)) || 0);
}

/** The accuracy of a panel's entries in the matrix. */
function accuracyFor(
  density: Density,
  layers: LayerCoefficients,
  { problem, allowedError }: Limits,
): number {
  const isSlit = problem.edges[density.panel.edge].faces.length > 1;
  // A layer of vortices acts through Ψ itself, which may be large where it varies little.
  const level = layers.vortex ? Math.abs(density.tip.y) + (isSlit ? problem.size : 0) : 0;
  const size = (isSlit ? strengthOf(seriesOn(density, layers, true)) : density.strength) + level;
  return Math.max(1e-17, Math.min(1e-3, allowedError / (2 * size)));
}

/** The parts, in order along the edge, that should bring the panel's roughness to `target`. */
function refined(
  density: Density,
  layers: LayerCoefficients,
  {
    roughness,
    target,
    singularities,
  }: { roughness: number; target: number; singularities: readonly FinePoint[] },
  limits: Limits,
): Part[] {
  const { bases, problem } = limits;
  const { panel } = density;
  const series = seriesOn(density, layers, problem.edges[panel.edge].faces.length > 1);
  const strength = strengthOf(series);
  const { corner, edge } = panel;
  const accuracy = accuracyFor(density, layers, limits);
  const make = (subcurve: Subcurve, order: number, at?: Corner): LaplacePanel =>
    new LaplacePanel(subcurve, edge, bases.get(order, at?.power ?? 1), order, accuracy, at);
  const orderFor = (size: number, rate: number): number =>
    Math.max(LEAST_ORDER, Math.ceil(Math.log(size / target) / Math.log(rate) + 0.5));

  const seen = rateSeen(series);
  const rate = Math.min(seen, GREATEST_RATE, rateAmong(panel, singularities));
  const size = roughness * rate ** panel.order;
  const order = roughness > target ? orderFor(size, rate) : panel.order;
  const canHalve = ({ length, centre }: LaplacePanel): boolean =>
    length > 2 * problem.shortestAt(centre);
  // On a long outline most corners are nearly straight, and the power that they miss is then weak.
  const isHopeful = problem.edges.length >= MANY_EDGES && corner?.smoothness !== 0;
  const suitsCorner =
    !corner || isHopeful || gainOfRaising(corner, panel.order, order) >= roughness / target;
  const canRaise = rate >= LEAST_RATE && order <= GREATEST_ORDER && suitsCorner;
  if (roughness <= target || !canHalve(panel) || canRaise) {
    const whole = make(panel.subcurve, Math.min(order, GREATEST_ORDER), corner);
    return [carriedOver(panel, layers, whole)];
  }

  const grading =
    corner && gradingFor(corner, panel.order, roughness, target, Math.max(size, strength));
  const levels = grading?.levels ?? 0;
  const usual = Math.min(GREATEST_RATE, levels > 0 ? Infinity : seen);
  const near = corner?.isSingular ? [...singularities, panel.subcurve.root] : singularities;
  // The error on a corner's panel falls as this power of its length.
  const fading =
    corner && Math.min(2, corner.smoothness, corner.exponent === 1 ? 2 : corner.exponent);
  const halve = (whole: LaplacePanel, amount: number, depth: number): LaplacePanel[] => {
    const [inner, outer] = whole.halfSubcurves().map((subcurve, k) => {
      const at = k === 0 ? whole.corner : undefined;
      const trial = make(subcurve, panel.order, at);
      const share = amount / (at ? 2 ** fading! : 2);
      const expected = Math.min(
        rateAmong(trial, near),
        usual * RATE_OF_HALVING ** (depth * trial.basis.power),
      );
      const needed = orderFor(share, Math.max(expected, 1.01));
      const isGraded = at && depth < levels;
      const isEnough = share <= target || (expected >= LEAST_RATE && needed <= GREATEST_ORDER);
      if ((isGraded || !isEnough) && canHalve(trial) && depth < MOST_LEVELS) {
        return halve(trial, share, depth + 1);
      }
      // A higher order would only put nodes deeper into a cusp.
      if (at && problem.cuspTipAt(trial.centre)) return [trial];
      if (at && grading?.inner) return [make(subcurve, grading.inner.order, grading.inner.corner)];
      // Beside a vertex the forecast is least sure, so the order there is never lowered.
      const order = at ? Math.max(panel.order, needed) : needed;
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
  { charges, vortex }: LayerCoefficients,
  panel: LaplacePanel,
): Part {
  const isWhole = panel.subcurve === whole.subcurve;
  const carried = (c?: Float64Array): Float64Array | undefined => {
    if (c && isWhole) return Float64Array.from({ length: panel.order }, (_, k) => c[k] ?? 0);
    const amount = c && integralOf(whole, c);
    return amount && derivativeOf(panel, (r) => amount(whole.foot(panel.point(r))));
  };
  return { panel, layers: { charges: charges.map(carried), vortex: carried(vortex) } };
}

/** The next mesh's panels. One that needs no change is kept. */
export function refinedParts(
  { problem, densities, singularities }: Solution,
  layers: readonly LayerCoefficients[],
  { tolerances, panels: plans }: Plan,
  bases: Bases,
): Part[] {
  const limits = { bases, problem, allowedError: tolerances.sums };
  return densities.flatMap((density, i) => {
    const { panel } = density;
    const { roughness, target = Infinity } = plans[i];
    const isStale = panel.accuracy > STALE_ACCURACY * accuracyFor(density, layers[i], limits);
    if (target === Infinity && !isStale) return { panel, layers: layers[i] };
    return refined(
      density,
      layers[i],
      { roughness, target, singularities: singularities[i] },
      limits,
    );
  });
}
