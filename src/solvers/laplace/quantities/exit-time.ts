// The mean exit time T has ΔT = −2. So T + |z − at|²/2 is harmonic, with known boundary values.

import type { Region, Wall } from "../../../geometry/regions/region";
import { type Complex, dot, sub } from "../../../numerics/complex";
import type { Control } from "../../../numerics/control";
import { difference, separation } from "../../../numerics/fine-point";
import type { Computed } from "../../result";
import { type Solution, Solver } from "../solve/solver";
import { type ComputedPotential, realPartOf } from "./potential";

const halfSquare = (z: Complex): number => dot(z, z) / 2;

/** The mean exit time from every point. */
export function exitTimeField(
  region: Region,
  reflecting: ReadonlySet<Wall>,
  at: Complex,
  goal: number,
  control: Control,
): ComputedPotential {
  const data = (z: Complex): number => halfSquare(sub(z, at));
  const drift = reflecting.size > 0 ? at : undefined;
  const solver = new Solver(region, { reflecting, data, drift, conjugate: false }, control);
  const harmonic = realPartOf(solver.solve(goal));
  return {
    ...harmonic,
    value(z) {
      const found = harmonic.value(z);
      return { ...found, value: Math.max(0, found.value - data(z)) };
    },
    gradient(z) {
      const found = harmonic.gradient(z);
      return { ...found, ...sub(found, sub(z, at)) };
    },
  };
}

/** The mean of |z − at|²/2 over where the particle stops, and how a residual is magnified in it. */
function meanOverExits({ densities, problem }: Solution): { time: number; gain: number } {
  const at = problem.pole!;
  let [time, gain] = [0, 0];
  for (const { panel, re } of densities) {
    const { nodes, weights } = panel.rule(panel.subcurve.curve.kind === "segment" ? 0.1 : 1e-17);
    nodes.forEach((r, j) => {
      const charge = re.reduce((sum, c, k) => sum + c * weights[j * panel.basis.order + k], 0);
      time += charge * halfSquare(difference(panel.point(r), at));
    });
    gain += (panel.length * (separation(panel.centre, at) + panel.radius)) / Math.PI;
  }
  return { time, gain };
}

/** The time from one point, where every wall absorbs. Green's function has simpler corners than T. */
export function exitTimeByGreen(
  region: Region,
  at: Complex,
  goal: number,
  control: Control,
): Computed & { readonly time: number } {
  const solver = new Solver(region, { pole: at, conjugate: false }, control);
  const reach = region.walls.reduce(
    (most, { curve }) => Math.max(most, halfSquare(sub(curve.start, at))),
    region.nearest(at).distance ** 2,
  );
  const solution = solver.solve(goal / (region.perimeter * Math.sqrt(reach)));
  const { time, gain } = meanOverExits(solution);
  const { warnings, limitedByRounding } = solution;
  return { time: Math.max(0, time), error: gain * solution.error, warnings, limitedByRounding };
}
