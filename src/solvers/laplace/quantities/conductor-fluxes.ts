// The flux through a conductor: a set of walls on which u is constant.

import type { Region, Wall } from "../../../geometry/regions/region";
import { total } from "../../../numerics/vector";
import type { Solution } from "../solve/solution";

export type Conductor = ReadonlySet<Wall>;

/** How many ends a conductor has: none, if it is made of whole loops. */
function endsOf({ circuits }: Region, conductor: Conductor): number {
  let ends = 0;
  for (const walls of circuits) {
    walls.forEach((wall, k) => {
      if (conductor.has(wall) !== conductor.has(walls.at(k - 1)!)) ends++;
    });
  }
  return ends;
}

/** A conductor with its number of ends. */
export interface Plate {
  readonly walls: Conductor;
  readonly ends: number;
}

export const plateOf = (region: Region, walls: Conductor): Plate => ({
  walls,
  ends: endsOf(region, walls),
});

/** A wall's panels, with the sum of their charges and of those charges' sizes. */
interface WallCharge {
  panels: number;
  charge: number;
  size: number;
}

/** What one solution gives for any conductor, added up once. */
export class ConductorFluxes {
  /** The variation of u along the walls that have a condition on v. */
  readonly variation: number = 0;
  private readonly byWall = new Map<Wall, WallCharge>();
  private readonly unseen: number;

  constructor(readonly solution: Solution) {
    const { problem, densities, errors } = solution;
    for (const wall of problem.region.walls)
      this.byWall.set(wall, { panels: 0, charge: 0, size: 0 });
    for (const { panel, charge, im } of densities) {
      this.variation += 2 * Math.PI * Math.abs(im?.[0] ?? 0);
      const { faces } = problem.edges[panel.edge];
      for (const { wall } of faces) {
        const sums = this.byWall.get(wall)!;
        sums.panels++;
        // The two faces of a slit share one charge.
        sums.charge += charge / faces.length;
        sums.size += Math.abs(charge) / faces.length;
      }
    }
    this.unseen = errors.residuals.reduce((most, one) => Math.max(most, one.unseen), 0);
  }

  /** The flux, and the error of adding it up. */
  through({ walls, ends }: Plate): { flux: number; error: number } {
    const sumOf = (amount: (wall: Wall) => number): number => total([...walls].map(amount));
    const own = (wall: Wall): WallCharge => this.byWall.get(wall)!;
    if (ends === 0) {
      // The flux out of whole loops is exactly their charge, which keeps its digits however small it is.
      const flux = -2 * Math.PI * sumOf((wall) => own(wall).charge);
      return { flux, error: 4 * Math.PI * Number.EPSILON * sumOf((wall) => own(wall).size) };
    }
    // Otherwise each panel adds a difference of two values of v, whose errors are independent.
    return {
      flux: sumOf((wall) => this.solution.fluxes.get(wall)!),
      error: this.unseen * Math.sqrt(2 * sumOf((wall) => own(wall).panels)),
    };
  }
}
