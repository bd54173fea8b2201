// F on the boundary, from the densities.

import {
  Multipole,
  type Targets,
  type Truncation,
  pointsFor,
} from "../../../numerics/fast-multipole";
import type { FinePoint } from "../../../numerics/fine-point";
import type { Mesh } from "../mesh/mesh";
import type { Samples } from "../mesh/samples";
import type { BoundaryValueProblem } from "../problem/problem";
import type { Density } from "./density";
import { pointChargesOf } from "./far-field";

/** All the samples on each panel, as the multipole sums take them. */
export function targetsAt(
  { tree, far }: Mesh,
  samplesOn: readonly (readonly Samples[])[],
  unit: number,
): Targets {
  const countOn = (i: number): number => samplesOn[i].reduce((sum, { count }) => sum + count, 0);
  const points = pointsFor(samplesOn.length, countOn, (i, places, first) => {
    let start = first;
    for (const samples of samplesOn[i]) {
      samples.writePlaces(tree.leaves[i], places, start);
      start += 2 * samples.count;
    }
  });
  return { ...points, far, unit };
}

function farPart(
  mesh: Mesh,
  densities: readonly Density[],
  targets: Targets,
  truncation: Truncation,
): Float64Array {
  const { sources, charges } = pointChargesOf(mesh.tree, densities);
  const multipole = new Multipole(mesh.tree, truncation.relative, sources, targets);
  return multipole.sums(charges, truncation, { potentials: true }).potentials.slice();
}

/** Adds amount · log((z − point) / unit) at the samples, with the angle measured from the first. */
function addLogarithm(
  samples: Samples,
  point: FinePoint,
  amount: number,
  values: Float64Array,
  start: number,
): void {
  const { count, parameters, face } = samples;
  for (let j = 0; j < count; j++) {
    values[start + 2 * j] += amount * samples.logDistance(point, j);
    const needsAngle = parameters[0] === 0 && (!face.isDirichlet || j === count - 1);
    if (needsAngle) values[start + 2 * j + 1] += amount * samples.turnAbout(point, j);
  }
}

const sum = { x: 0, y: 0 };

function addNearPart(
  samples: Samples,
  density: Density,
  values: Float64Array,
  start: number,
): void {
  const { panel, charge } = density;
  for (let j = 0; j < samples.count; j++) {
    sum.x = 0;
    sum.y = 0;
    density.addValue(samples.target(panel, j), sum);
    values[start + 2 * j] += sum.x;
    values[start + 2 * j + 1] += sum.y;
  }
  if (charge !== 0) addLogarithm(samples, panel.subcurve.root, charge, values, start);
}

/**
 * u and v in turn, less F's constant, at each of the samples in their order. v is only found up to a
 * constant on each panel, and only if the samples start at the root: on a Dirichlet face at the two ends,
 * and on any other at all of them.
 */
export function traceOf(
  { pole, unit }: BoundaryValueProblem,
  mesh: Mesh,
  densities: readonly Density[] | undefined,
  samplesOn: readonly (readonly Samples[])[],
  truncation: Truncation,
  advance: (fraction: number) => void,
): Float64Array {
  const targets = targetsAt(mesh, samplesOn, unit);
  const values = densities
    ? farPart(mesh, densities, targets, truncation)
    : new Float64Array(targets.length);
  if (pole) {
    let start = 0;
    for (const own of samplesOn) {
      for (const samples of own) {
        addLogarithm(samples, pole, -1, values, start);
        start += 2 * samples.count;
      }
    }
  }
  // Taken source by source, each basis's tables are made once.
  densities?.forEach((density, source) => {
    advance(source / densities.length);
    if (density.isEmpty) return;
    for (const index of mesh.neighbours[source]) {
      let start = targets.starts[index];
      for (const samples of samplesOn[index]) {
        addNearPart(samples, density, values, start);
        start += 2 * samples.count;
      }
    }
    density.release();
  });
  return values;
}
