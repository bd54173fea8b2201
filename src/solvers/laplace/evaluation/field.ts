// A solution's F and F′ at any point of the region or its boundary.

import { type Cluster, SEPARATION } from "../../../numerics/cluster-tree";
import { type Complex, ZERO, complex, log, scale } from "../../../numerics/complex";
import { type FinePoint, difference, separation } from "../../../numerics/fine-point";
import { type Expansions, Multipole } from "../../../numerics/fast-multipole";
import type { Surroundings } from "../error/at-point";
import { Density, type Sum } from "../operator/density";
import { pointChargesOf, truncationFor } from "../operator/far-field";
import { type LaplacePanel, PanelTarget } from "../mesh/panel";
import { squareOf } from "../mesh/nudge";
import { tipsOf } from "../mesh/mesh";
import { EdgeGraph } from "../problem/edge-graph";
import type { MeshPoint } from "./mesh-points";
import { Samples } from "../mesh/samples";
import type { Solution } from "../solve/solution";

/** F and F′ at a point, with the pole's term left out of both. */
export interface Reading extends Surroundings {
  readonly value: Complex;
  readonly slope: Complex;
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

    const truncation = truncationFor(Math.max(allowed / strength, 1e-16), strength);
    const { sources, charges } = pointChargesOf(tree, densities);
    const multipole = new Multipole(tree, truncation.relative, sources);
    this.moments = multipole.expansions(charges, truncation);
    // In F′ the charges at the panels' ends cancel with the neighbours'.
    densities.forEach(({ isEmpty }, i) => {
      if (!isEmpty) charges.fill(0, sources.starts[i + 1] - 4, sources.starts[i + 1]);
    });
    this.slopeMoments = multipole.expansions(charges, truncation);
    this.charges = new Float64Array(tree.clusters.length);
    for (const { index, members, children } of tree.clusters) {
      for (const member of members) this.charges[index] += densities[member].charge;
      for (const child of children) this.charges[index] += this.charges[child.index];
    }
  }

  /** At a point that is strictly inside the region. Without its slope, which is then 0, it takes half the time. */
  inside(z: FinePoint, withSlope: boolean = true): Reading {
    return this.read(z, (panel) => target.at(panel, z), withSlope);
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
      return this.read(panel.point(parameter), (source) => samples.target(source, 0), true);
    };
    const reading = at(r);
    const { slope } = r === 0 || r === 1 ? at(slopeParameter(r)) : reading;
    return {
      ...reading,
      slope,
      clearance: 0,
      nearest: reading.near.find((index) => this.solution.mesh.panels[index] === panel),
    };
  }

  private read(
    z: FinePoint,
    targetFor: (panel: LaplacePanel) => PanelTarget,
    withSlope: boolean,
  ): Reading {
    const { mesh, problem, constant } = this.solution;
    const value = { x: constant, y: 0 };
    const slope = { x: 0, y: 0 };
    let toOthers = Infinity;
    const near: number[] = [];
    const distances: number[] = [];
    let nearest: number | undefined;
    let gap = Infinity;
    const stack = [mesh.tree.root];
    for (let cluster = stack.pop(); cluster; cluster = stack.pop()) {
      const reach = separation(z, cluster.centre);
      if (cluster.radius <= SEPARATION * reach) {
        this.addFarValue(cluster, z, value);
        if (withSlope) this.addFarSlope(cluster, z, slope);
        toOthers = Math.min(toOthers, reach - cluster.radius);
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
        if (withSlope) density.addSlope(seen, slope);
        if (charge !== 0) {
          const { x, y } = panel.chord;
          value.x +=
            charge *
            (Math.log(squareOf(seen.x, seen.y)) / 2 + Math.log(panel.length / problem.unit));
          value.y += charge * Math.atan2(seen.x * y + seen.y * x, seen.x * x - seen.y * y);
        }
        near.push(member);
        const distance = separation(z, panel.point(panel.foot(z)));
        distances.push(distance);
        if (distance < gap) {
          gap = distance;
          nearest = member;
        }
      }
    }
    const ofJumps = withSlope ? problem.slopeOfJumps(z) : ZERO;
    slope.x += ofJumps.x;
    slope.y += ofJumps.y;
    return {
      value,
      slope,
      clearance: Math.min(toOthers, gap),
      near,
      distances,
      toOthers,
      nearest: gap <= toOthers ? nearest : undefined,
    };
  }

  private addFarValue(cluster: Cluster, z: FinePoint, value: Sum): void {
    const { x, y } = this.moments.potential(cluster, z);
    value.x += x;
    value.y += y;
    const charge = this.charges[cluster.index];
    if (charge === 0) return;
    const logarithm = log(scale(difference(z, cluster.centre), 1 / this.solution.problem.unit));
    value.x += charge * logarithm.x;
    value.y += charge * logarithm.y;
  }

  private addFarSlope(cluster: Cluster, z: FinePoint, slope: Sum): void {
    const { x, y } = this.slopeMoments.field(cluster, z);
    slope.x -= x;
    slope.y -= y;
  }
}
