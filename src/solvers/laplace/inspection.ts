// How well a solution meets its conditions, from points at which it was not made to.

import { type FinePoint, separation } from "../../numerics/fine-point";
import { legendreCoefficients, legendreSum } from "../../numerics/legendre";
import type { Density } from "./density";
import type { Element } from "./element";
import type { Equation } from "./equation";
import { type Mesh, joinUp, slendernessOf } from "./mesh";
import { type Problem, cornerOf, sideOf } from "./problem";
import { Samples, withEnds } from "./samples";
import type { Face } from "./strands";
import { misfitOf, traceOf } from "./trace";

/** A corner or pole nearer than this part of an element's length gets a sample of its own. */
const CLOSE = 0.12;
const MOST_EXTRAS = 4;
const SHARP = 0.1;

/** What was found on one element. */
export interface Finding {
  /** The largest misfit. */
  readonly misfit: number;
  /** The part of it that the element's own polynomials could not remove. */
  readonly roughness: number;
  /** The misfit that rounding alone would cause. */
  readonly noise: number;
  /** Its length over the width of the region there. */
  readonly slenderness: number;
  /** The corners, and the pole, near which the solution varies quickly. */
  readonly features: readonly FinePoint[];
}

export interface Inspection {
  readonly findings: Finding[];
  /** What is to be added to u. */
  readonly constant: number;
  /** For each piece, the flux of u into the region through it, over 2π. */
  readonly fluxes: number[];
}

function featuresNear(
  members: readonly number[],
  { elements }: Mesh,
  pole?: FinePoint,
): FinePoint[] {
  const features = pole ? [pole] : [];
  for (const member of members) {
    const { corner, section } = elements[member];
    if (corner?.isSingular && !features.includes(section.root)) features.push(section.root);
  }
  return features;
}

/** The parameters nearest to close features, whose effect could pass between the usual samples. */
function extrasOn(element: Element, features: readonly FinePoint[]): number[] {
  const extras: number[] = [];
  for (const feature of features) {
    const { x, y } = element.preimage(feature);
    const gap = Math.sqrt(Math.max(0, -x, x - 1) ** 2 + y * y);
    if (!(gap > 0 && gap < CLOSE)) continue;
    const r = Math.max(gap, Math.min(1 - gap, x));
    if (extras.every((other) => Math.abs(other - r) > gap)) extras.push(r);
    if (extras.length === MOST_EXTRAS) break;
  }
  return extras;
}

/** Towards the tip of a cusp the region narrows without limit, and the first node sees the most of that. */
function slendernessAtTip(element: Element, near: readonly number[], mesh: Mesh): number {
  const [r] = element.nodes(element.order);
  const point = element.point(r);
  const gaps = near
    .map((index) => mesh.elements[index])
    .filter(
      (other) => other !== element && separation(other.section.root, element.section.root) === 0,
    )
    .map((other) => separation(point, other.point(other.foot(point))));
  return (4 * r * element.length) / Math.max(Math.min(...gaps), Number.EPSILON * element.length);
}

/** The samples are the root, order + 1 Gauss nodes, any extras, and the tip. */
function roughnessOf({ element, parameters }: Samples, misfits: Float64Array): number {
  const { order, basis } = element;
  const series = legendreCoefficients(misfits.subarray(1, order + 2));
  let roughness = Math.abs(series[order]) * Math.sqrt(2 * order + 1);
  series[order] = 0;
  parameters.forEach((r, j) => {
    if (j > 0 && j <= order + 1) return;
    const departure = Math.abs(misfits[j] - legendreSum(series, r ** basis.power));
    if (departure > roughness) roughness = departure;
  });
  return roughness;
}

const median = (values: number[]): number => Float64Array.from(values).sort()[values.length >> 1];

/** How far rounding the point can move the data on an element. */
function dataNoise({ region, conditions }: Problem, element: Element, face: Face): number {
  if (!conditions.data || face.reflecting) return 0;
  const [root, middle, tip] = [0, 0.5, 1].map((r) => face.value(element.point(r)));
  const change = Math.abs(middle - root) + Math.abs(tip - middle);
  return change * Math.min(1, region.resolution / element.length);
}

export function inspect(
  equation: Equation,
  densities: readonly Density[],
  advance: (fraction: number) => void,
): Inspection {
  const { problem, mesh } = equation;
  const { strands, mirrors, unit, pole, region, valuesOnly } = problem;
  const { elements, neighbours } = mesh;
  const trace = traceOf(equation, densities);
  const fluxes = region.pieces.map(() => 0);
  const leafFeatures = new Map<readonly number[], FinePoint[]>();

  const looks = elements.map((element, i) => {
    advance(i / elements.length);
    const near = neighbours[i];
    if (!leafFeatures.has(near)) leafFeatures.set(near, featuresNear(near, mesh, pole));
    const features = leafFeatures.get(near)!;
    const parameters = withEnds([
      ...element.nodes(element.order + 1),
      ...extrasOn(element, features),
    ]);
    const { faces } = strands[element.strand];
    // On a slit that reflects on both sides, one face tells all.
    const telling = faces.filter((face, k) => k === 0 || !face.reflecting || !faces[0].reflecting);
    let [roughness, noise, slenderness] = [0, 0, 0];
    const sides = telling.map((face) => {
      const samples = new Samples(element, face, parameters, unit);
      const values = trace(i, samples);
      const misfits = misfitOf(problem, samples, values);
      // At a jump, u depends on the direction of approach.
      if (cornerOf(element, face)?.jump) misfits[0] = misfits[1];
      if (!face.reflecting) {
        fluxes[face.wall.piece] -= (samples.side * (values.at(-1)! - values[1])) / (2 * Math.PI);
      }
      roughness = Math.max(roughness, roughnessOf(samples, misfits));
      noise = Math.max(noise, dataNoise(problem, element, face));
      return { group: face.reflecting ? 1 + mirrors.parts[element.strand] : 0, misfits };
    });
    for (const face of valuesOnly ? [] : faces) {
      slenderness = Math.max(slenderness, slendernessOf(mesh, i, sideOf(element, face)));
      if ((cornerOf(element, face)?.angle ?? Math.PI) > SHARP) continue;
      slenderness = Math.max(slenderness, slendernessAtTip(element, near, mesh));
    }
    return { sides, roughness, noise, slenderness, features };
  });

  joinUp(problem, elements, (i) => looks[i].sides.find(({ group }) => group > 0)?.misfits);
  const middles: number[][] = [];
  for (const { sides } of looks) {
    for (const { group, misfits } of sides)
      (middles[group] ??= []).push(misfits[2], misfits.at(-3)!);
  }
  const constants = middles.map(median);
  const totalStrength = densities.reduce(
    (sum, { re, im }) => sum + Math.abs(re[0]) + Math.abs(im?.[0] ?? 0),
    0,
  );
  const rounding = 8 * Number.EPSILON * (problem.size + totalStrength + Math.abs(constants[0]));

  const findings = looks.map(({ sides, roughness, noise, slenderness, features }) => {
    let misfit = 0;
    for (const { group, misfits } of sides) {
      for (const value of misfits) misfit = Math.max(misfit, Math.abs(value - constants[group]));
    }
    return { misfit, roughness, noise: noise + rounding, slenderness, features };
  });
  return { findings, constant: -constants[0], fluxes };
}
