// A solution's F and F′ at any point of the region or its boundary.

import { type Cluster, SEPARATION } from "../../../numerics/cluster-tree";
import { type Complex, complex, log, scale } from "../../../numerics/complex";
import { type FinePoint, difference, separation } from "../../../numerics/fine-point";
import { type Expansions, Multipole } from "../../../numerics/fast-multipole";
import { RECIPROCALS } from "../../../numerics/fast-multipole/expansions";
import { Density, type Sum } from "../operator/density";
import { type LaplacePanel, PanelTarget } from "../mesh/panel";
import { squareOf } from "../mesh/interval";
import { tipsOf } from "../mesh/mesh";
import { EdgeGraph } from "../problem/edge-graph";
import type { MeshPoint } from "./mesh-points";
import { Samples } from "../mesh/samples";
import type { Solution } from "../solve/solution";

/** F and F′ at a point, with the pole's term left out of both. */
export interface Reading {
  readonly value: Complex;
  readonly slope: Complex;
  /** The distance to the boundary; or, with no panel near, a lower bound within a factor of 3. */
  readonly clearance: number;
  /** The panels that are near, by their indices. */
  readonly near: readonly number[];
}

/** On the boundary, F′ is taken at least this far from a panel's ends, where its terms are infinite. */
const MARGIN = 2 ** -50;

const target = new PanelTarget();

/** The parameter at which F′ is taken for a point r of a panel. */
export const slopeParameter = (r: number): number => Math.max(MARGIN, Math.min(1 - MARGIN, r));

export class Field {
  /** The same F, as Cauchy integrals that join, so that v is continuous but for one cut from each hole. */
  private readonly densities: Density[];
  private readonly moments: Expansions;
  private readonly slopeMoments: Expansions;
  /** Each cluster's charge, free of rounding. */
  private readonly charges: Float64Array;
  private readonly accuracy: number;

  /** `allowed` is the error that the sums may add to F. */
  constructor(
    readonly solution: Solution,
    allowed: number,
  ) {
    const { problem, mesh, strength } = solution;
    const { edges } = problem;
    const { panels, tree } = mesh;
    const network = new EdgeGraph(edges, () => true);
    const totals = Float64Array.from(solution.densities, ({ charge }) => charge);
    const tips = tipsOf(panels, totals, edges.length, (rises) => network.balance(rises));
    const enclosed = network.roots.map(() => 0);
    panels.forEach(({ edge }, i) => (enclosed[network.parts[edge]] += totals[i]));
    const densities = (this.densities = solution.densities.map(({ panel, re, im, tip }, i) => {
      const part = network.parts[panel.edge];
      const isFirst = network.roots[part] === panel.edge && panels[i - 1]?.edge !== panel.edge;
      return new Density(
        panel,
        re,
        im,
        complex(tips[i], tip.y),
        isFirst ? enclosed[part] : 0,
        allowed,
      );
    }));

    this.accuracy = Math.max(allowed / strength, 1e-16);
    const multipole = new Multipole(tree, this.accuracy);
    [this.moments, this.slopeMoments] = [true, false].map((withEnds) =>
      multipole.moments((i, sums) => densities[i].addMoments(tree.leaves[i], sums, withEnds)),
    );
    this.charges = new Float64Array(tree.clusters.length);
    for (const { index, members, children } of tree.clusters) {
      for (const member of members) this.charges[index] += densities[member].charge;
      for (const child of children) this.charges[index] += this.charges[child.index];
    }
  }

  /** At a point that is strictly inside the region. */
  inside(z: FinePoint): Reading {
    return this.read(z, (panel) => target.at(panel, z));
  }

  /** At a point of the boundary. At a vertex with a jump, F is infinite, and this is its finite part. */
  on({ panel, face, r }: MeshPoint): Reading {
    const at = (parameter: number): Reading => {
      const samples = new Samples(
        panel,
        face,
        Float64Array.of(parameter),
        this.solution.problem.unit,
      );
      return this.read(panel.point(parameter), (source) => samples.target(source, 0));
    };
    const reading = at(r);
    const { slope } = r === 0 || r === 1 ? at(slopeParameter(r)) : reading;
    return { ...reading, slope, clearance: 0 };
  }

  private read(z: FinePoint, targetFor: (panel: LaplacePanel) => PanelTarget): Reading {
    const { mesh, problem, constant } = this.solution;
    const value = { x: constant, y: 0 };
    const slope = { x: 0, y: 0 };
    let clearance = Infinity;
    const near: number[] = [];
    const stack = [mesh.tree.root];
    for (let cluster = stack.pop(); cluster; cluster = stack.pop()) {
      const reach = separation(z, cluster.centre);
      if (cluster.radius <= SEPARATION * reach) {
        this.addFar(cluster, z, value, slope);
        if (reach - cluster.radius < clearance) clearance = reach - cluster.radius;
        continue;
      }
      if (cluster.children.length > 0) {
        stack.push(cluster.children[0], cluster.children[1]);
        continue;
      }
      for (const member of cluster.members) {
        const density = this.densities[member];
        const { panel, charge } = density;
        const seen = targetFor(panel);
        density.addValue(seen, value);
        density.addSlope(seen, slope);
        if (charge !== 0) {
          const { x, y } = panel.chord;
          value.x +=
            charge *
            (Math.log(squareOf(seen.x, seen.y)) / 2 + Math.log(panel.length / problem.unit));
          value.y += charge * Math.atan2(seen.x * y + seen.y * x, seen.x * x - seen.y * y);
        }
        near.push(member);
        if (separation(z, panel.centre) - panel.radius >= clearance) continue;
        clearance = Math.min(clearance, separation(z, panel.point(panel.foot(z))));
      }
    }
    const ofJumps = problem.slopeOfJumps(z);
    slope.x += ofJumps.x;
    slope.y += ofJumps.y;
    return { value, slope, clearance, near };
  }

  /** Adds the series of the cluster's moments for F and for F′, by Horner's rule, side by side. */
  private addFar({ index, centre, radius }: Cluster, z: FinePoint, value: Sum, slope: Sum): void {
    const { moments, slopeMoments, accuracy } = this;
    const offset = difference(z, centre);
    const inverse = radius / (offset.x * offset.x + offset.y * offset.y);
    const x = offset.x * inverse;
    const y = -offset.y * inverse;
    const square = radius * inverse;
    let terms = 2;
    for (let size = square; size > accuracy && terms < moments.terms; size *= square) terms += 2;
    const ofValue = moments.store;
    const ofSlope = slopeMoments.store;
    const start = moments.start(index);
    let fallX = 0;
    let fallY = 0;
    let sumX = 0;
    let sumY = 0;
    for (let m = terms - 1, at = start + 2 * m; m > 0; m--, at -= 2) {
      const a = fallX + ofValue[at] * RECIPROCALS[m];
      const b = fallY + ofValue[at + 1] * RECIPROCALS[m];
      fallX = a * x - b * y;
      fallY = a * y + b * x;
      const c = sumX + ofSlope[at];
      const d = sumY + ofSlope[at + 1];
      sumX = c * x - d * y;
      sumY = c * y + d * x;
    }
    sumX += ofSlope[start];
    sumY += ofSlope[start + 1];
    slope.x += (sumX * x - sumY * y) / radius;
    slope.y += (sumX * y + sumY * x) / radius;
    value.x -= fallX;
    value.y -= fallY;
    const charge = this.charges[index];
    if (charge === 0) return;
    const logarithm = log(scale(offset, 1 / this.solution.problem.unit));
    value.x += charge * logarithm.x;
    value.y += charge * logarithm.y;
  }
}
