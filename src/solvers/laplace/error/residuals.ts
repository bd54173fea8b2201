// How well a solution meets its conditions, from points at which it was not made to.

import type { Wall } from "../../../geometry/regions/region";
import { type FinePoint, separation } from "../../../numerics/fine-point";
import { legendreCoefficients, legendreSum } from "../../../numerics/legendre";
import type { Density } from "../operator/density";
import type { LaplacePanel } from "../mesh/panel";
import type { Equation } from "../operator/equation";
import { type Mesh, joinUp, slendernessOf } from "../mesh/mesh";
import { type BoundaryValueProblem, cornerOf, sideOf } from "../problem/problem";
import { Samples, withEnds } from "../mesh/samples";
import type { Face } from "../problem/edges";
import { residualOf, traceOf } from "../operator/trace";

/** A corner or pole nearer than this part of a panel's length gets a sample of its own. */
const CLOSE = 0.12;
const MOST_EXTRAS = 4;
const SHARP = 0.1;

/** What was found on one panel. */
export interface PanelResidual {
  /** The largest residual. */
  readonly residual: number;
  /** The part of it that the panel's own polynomials could not remove. */
  readonly roughness: number;
  /** The residual that rounding alone would cause. */
  readonly noise: number;
  /** Its length over the width of the region there. */
  readonly slenderness: number;
  /** The corners, and the pole, near which the solution varies quickly. */
  readonly features: readonly FinePoint[];
}

export interface ResidualSampling {
  readonly findings: PanelResidual[];
  /** What is to be added to u. */
  readonly constant: number;
  /** For each absorbing wall, the flux of u into the region through it, over 2π. */
  readonly fluxes: ReadonlyMap<Wall, number>;
}

function featuresNear(members: readonly number[], { panels }: Mesh, pole?: FinePoint): FinePoint[] {
  const features = pole ? [pole] : [];
  for (const member of members) {
    const { corner, subcurve } = panels[member];
    if (corner?.isSingular && !features.includes(subcurve.root)) features.push(subcurve.root);
  }
  return features;
}

/** The parameters nearest to close features, whose effect could pass between the usual samples. */
function extrasOn(panel: LaplacePanel, features: readonly FinePoint[]): number[] {
  const extras: number[] = [];
  for (const feature of features) {
    const { x, y } = panel.preimage(feature);
    const gap = Math.sqrt(Math.max(0, -x, x - 1) ** 2 + y * y);
    if (!(gap > 0 && gap < CLOSE)) continue;
    const r = Math.max(gap, Math.min(1 - gap, x));
    if (extras.every((other) => Math.abs(other - r) > gap)) extras.push(r);
    if (extras.length === MOST_EXTRAS) break;
  }
  return extras;
}

/** Towards the tip of a cusp the region narrows without limit, and the first node sees the most of that. */
function slendernessAtTip(panel: LaplacePanel, near: readonly number[], mesh: Mesh): number {
  const [r] = panel.nodes(panel.order);
  const point = panel.point(r);
  const gaps = near
    .map((index) => mesh.panels[index])
    .filter(
      (other) => other !== panel && separation(other.subcurve.root, panel.subcurve.root) === 0,
    )
    .map((other) => separation(point, other.point(other.foot(point))));
  return (4 * r * panel.length) / Math.max(Math.min(...gaps), Number.EPSILON * panel.length);
}

/** The samples are the root, order + 1 Gauss nodes, any extras, and the tip. */
function roughnessOf({ panel, parameters }: Samples, residuals: Float64Array): number {
  const { order, basis } = panel;
  const series = legendreCoefficients(residuals.subarray(1, order + 2));
  let roughness = Math.abs(series[order]) * Math.sqrt(2 * order + 1);
  series[order] = 0;
  parameters.forEach((r, j) => {
    if (j > 0 && j <= order + 1) return;
    const departure = Math.abs(residuals[j] - legendreSum(series, r ** basis.power));
    if (departure > roughness) roughness = departure;
  });
  return roughness;
}

const median = (values: number[]): number => Float64Array.from(values).sort()[values.length >> 1];

/** How far rounding the point can move the data on a panel. */
function dataNoise(
  { region, conditions }: BoundaryValueProblem,
  panel: LaplacePanel,
  face: Face,
): number {
  if (!conditions.data || face.reflecting) return 0;
  const [root, middle, tip] = [0, 0.5, 1].map((r) => face.value(panel.point(r)));
  const change = Math.abs(middle - root) + Math.abs(tip - middle);
  return change * Math.min(1, region.resolution / panel.length);
}

export function sampleResiduals(
  equation: Equation,
  densities: readonly Density[],
  advance: (fraction: number) => void,
): ResidualSampling {
  const { problem, mesh } = equation;
  const { edges, reflectingGraph, unit, pole, valuesOnly } = problem;
  const { panels, neighbours } = mesh;
  const trace = traceOf(equation, densities);
  const fluxes = new Map<Wall, number>();
  const leafFeatures = new Map<readonly number[], FinePoint[]>();

  const looks = panels.map((panel, i) => {
    advance(i / panels.length);
    const near = neighbours[i];
    if (!leafFeatures.has(near)) leafFeatures.set(near, featuresNear(near, mesh, pole));
    const features = leafFeatures.get(near)!;
    const parameters = withEnds([...panel.nodes(panel.order + 1), ...extrasOn(panel, features)]);
    const { faces } = edges[panel.edge];
    // On a slit that reflects on both sides, one face tells all.
    const telling = faces.filter((face, k) => k === 0 || !face.reflecting || !faces[0].reflecting);
    let [roughness, noise, slenderness] = [0, 0, 0];
    const sides = telling.map((face) => {
      const samples = new Samples(panel, face, parameters, unit);
      const values = trace(i, samples);
      const residuals = residualOf(problem, samples, values);
      // At a jump, u depends on the direction of approach.
      if (cornerOf(panel, face)?.jump) residuals[0] = residuals[1];
      if (!face.reflecting) {
        const flux = -(samples.side * (values.at(-1)! - values[1])) / (2 * Math.PI);
        fluxes.set(face.wall, (fluxes.get(face.wall) ?? 0) + flux);
      }
      roughness = Math.max(roughness, roughnessOf(samples, residuals));
      noise = Math.max(noise, dataNoise(problem, panel, face));
      return { group: face.reflecting ? 1 + reflectingGraph.parts[panel.edge] : 0, residuals };
    });
    for (const face of valuesOnly ? [] : faces) {
      slenderness = Math.max(slenderness, slendernessOf(mesh, i, sideOf(panel, face)));
      if ((cornerOf(panel, face)?.angle ?? Math.PI) > SHARP) continue;
      slenderness = Math.max(slenderness, slendernessAtTip(panel, near, mesh));
    }
    return { sides, roughness, noise, slenderness, features };
  });

  joinUp(problem, panels, (i) => looks[i].sides.find(({ group }) => group > 0)?.residuals);
  const middles: number[][] = [];
  for (const { sides } of looks) {
    for (const { group, residuals } of sides)
      (middles[group] ??= []).push(residuals[2], residuals.at(-3)!);
  }
  const constants = middles.map(median);
  const totalStrength = densities.reduce(
    (sum, { re, im }) => sum + Math.abs(re[0]) + Math.abs(im?.[0] ?? 0),
    0,
  );
  const rounding = 8 * Number.EPSILON * (problem.size + totalStrength + Math.abs(constants[0]));

  const findings = looks.map(({ sides, roughness, noise, slenderness, features }) => {
    let residual = 0;
    for (const { group, residuals } of sides) {
      for (const value of residuals)
        residual = Math.max(residual, Math.abs(value - constants[group]));
    }
    return { residual, roughness, noise: noise + rounding, slenderness, features };
  });
  return { findings, constant: -constants[0], fluxes };
}
