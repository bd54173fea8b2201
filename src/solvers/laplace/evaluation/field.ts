// A solution's F and F′ at any point of the region or its boundary.

import { type Complex, ZERO, complex } from "../../../numerics/complex";
import { type FinePoint } from "../../../numerics/fine-point";
import { Expansions, type FarPart, Multipole, type Wanted } from "../../../numerics/fast-multipole";
import type { Surroundings } from "../error/at-point";
import { Density } from "../operator/density";
import { pointChargesOf, truncationFor } from "../operator/far-field";
import { type LaplacePanel, PanelTarget } from "../mesh/panel";
import { distanceToPanel } from "../mesh/nearest-panel";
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

const VALUE: Wanted = { potential: true, field: false };
const SLOPE: Wanted = { potential: false, field: true };
const BOTH: Wanted = { potential: true, field: true };

/** A point as each near panel sees it. */
type TargetFor = (panel: LaplacePanel) => PanelTarget;

const target = new PanelTarget();

/** The parameter at which F′ is taken for a point r of a panel. */
export const slopeParameter = (r: number): number => Math.max(MARGIN, Math.min(1 - MARGIN, r));

export class Field {
  /** The same F, as Cauchy integrals that join, so that v is continuous but for one cut from each hole. */
  private readonly densities: Density[];
  private readonly expansions: Expansions;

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
    const ofValue = multipole.moments(charges, truncation);
    // In F′ the charges at the panels' ends cancel with the neighbours'.
    densities.forEach(({ isEmpty }, i) => {
      if (!isEmpty) charges.fill(0, sources.starts[i + 1] - 4, sources.starts[i + 1]);
    });
    const ofSlope = multipole.moments(charges, truncation);
    const exact = new Float64Array(tree.clusters.length);
    for (const { index, members, children } of tree.clusters) {
      for (const member of members) exact[index] += densities[member].charge;
      for (const child of children) exact[index] += exact[child.index];
    }
    this.expansions = new Expansions(tree, ofSlope, {
      ...ofValue,
      charges: exact,
      unit: problem.unit,
    });
  }

  /** At a point that is strictly inside the region. Without its slope, which is then 0, it takes half the time. */
  inside(z: FinePoint, withSlope: boolean = true): Reading {
    return this.read(z, (panel) => target.at(panel, z), withSlope ? BOTH : VALUE);
  }

  /** F′ alone at such a point. */
  slopeInside(z: FinePoint): Pick<Reading, "slope" | "toOthers"> {
    const far = this.expansions.at(z, SLOPE);
    return {
      slope: this.slopeFrom(z, far, (panel) => target.at(panel, z)),
      toOthers: far.toOthers,
    };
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
      return this.read(panel.point(parameter), (source) => samples.target(source, 0), BOTH);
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

  private read(z: FinePoint, targetFor: TargetFor, wanted: Wanted): Reading {
    const far = this.expansions.at(z, wanted);
    const { near, toOthers } = far;
    const distances = near.map((index) => distanceToPanel(this.densities[index].panel, z));
    let gap = Infinity;
    let nearest: number | undefined;
    for (let k = 0; k < near.length; k++) {
      if (distances[k] >= gap) continue;
      gap = distances[k];
      nearest = near[k];
    }
    return {
      value: this.valueFrom(far, targetFor),
      slope: wanted.field ? this.slopeFrom(z, far, targetFor) : ZERO,
      clearance: Math.min(toOthers, gap),
      near,
      distances,
      toOthers,
      nearest: gap <= toOthers ? nearest : undefined,
    };
  }

  private valueFrom({ potential, near }: FarPart, targetFor: TargetFor): Complex {
    const { problem, constant } = this.solution;
    const value = { x: constant + potential.x, y: potential.y };
    for (const index of near) {
      const density = this.densities[index];
      const { panel, charge } = density;
      const seen = targetFor(panel);
      density.addValue(seen, value);
      if (charge === 0) continue;
      const { x, y } = panel.chord;
      value.x +=
        charge * (Math.log(squareOf(seen.x, seen.y)) / 2 + Math.log(panel.length / problem.unit));
      value.y += charge * Math.atan2(seen.x * y + seen.y * x, seen.x * x - seen.y * y);
    }
    return value;
  }

  private slopeFrom(z: FinePoint, { field, near }: FarPart, targetFor: TargetFor): Complex {
    const ofJumps = this.solution.problem.slopeOfJumps(z);
    const slope = { x: ofJumps.x - field.x, y: ofJumps.y - field.y };
    for (const index of near) {
      const density = this.densities[index];
      density.addSlope(targetFor(density.panel), slope);
    }
    return slope;
  }
}
