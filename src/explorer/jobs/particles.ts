// Particles: a few whose paths are drawn, more whose hits are piled up, and the rest only counted.

import { interiorPoint } from "../../geometry/regions/interior-point";
import { type Complex, INFINITY } from "../../numerics/complex";
import { brownianPath } from "../../pictures/brownian";
import {
  type CirclePath,
  randomStream,
  traceCircles,
  usualStop,
  walkOnCircles,
} from "../../questions/named-methods/monte-carlo";
import { type Bin, wallBins } from "../piles";
import type { Stretch } from "../stretches";
import { cutAt } from "./cut";
import type { SceneGeometry } from "./scene-geometry";

export interface Batch {
  readonly walks: number;
  readonly seed: number;
}

/** Where particles stopped, in which bin of the wall, and whether that counts for p. */
export interface Hits {
  readonly points: Complex[];
  readonly bins: number[];
  readonly count: boolean[];
}

export type WalkKind = "brownian" | "circles";

export interface Walk {
  /** Runs of points. There is a gap where the particle is too far away to follow. */
  readonly runs: Complex[][];
  /** For a walk on circles: step k lands on circle k. */
  readonly circles?: CirclePath["circles"];
  readonly hits: Hits;
}

export interface Particles {
  readonly bins: readonly Bin[];
  walk(kind: WalkKind, seed: number): Walk;
  hits(batch: Batch): Hits;
  /** How many of the walks count for p. */
  count(batch: Batch): Promise<number>;
}

export function particlesOf(problem: SceneGeometry, intervals: readonly Stretch[]): Particles {
  const { at, box } = problem;
  const { region, pieces } = cutAt(problem, intervals);
  const counting = new Set(pieces);
  const options = { at, stop: usualStop(region, at ?? INFINITY) };
  const { bins, indexOf } = wallBins(region, box.size);
  const inradius = region.outside ? box.size / 4 : region.nearest(interiorPoint(region)).distance;
  const hitsOf = (paths: readonly Pick<CirclePath, "points" | "piece">[]): Hits => {
    const points = paths.map((path) => path.points.at(-1)!);
    const count = paths.map(({ piece }) => counting.has(piece));
    return { points, bins: points.map(indexOf), count };
  };
  return {
    bins,
    walk(kind, seed) {
      if (kind === "circles") {
        const [path] = traceCircles(region, { ...options, walks: 1, seed });
        // A walk from infinity begins where it first lands.
        const [points, circles] = [path.points.slice(at ? 0 : 1), path.circles.slice(at ? 0 : 1)];
        return { runs: [points], circles, hits: hitsOf([path]) };
      }
      const runs = brownianPath(region, { at, box, inradius, random: randomStream(seed, 0) });
      const points = runs.at(-1)!;
      return { runs, hits: hitsOf([{ points, piece: region.nearest(points.at(-1)!).piece }]) };
    },
    hits: (batch) => hitsOf(traceCircles(region, { ...options, ...batch })),
    async count(batch) {
      const { hits } = await walkOnCircles(region, { ...options, ...batch });
      return pieces.reduce((sum, piece) => sum + hits[piece], 0);
    },
  };
}
