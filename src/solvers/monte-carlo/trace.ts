import type { Shape } from "../../geometry/regions/region";
import type { Complex } from "../../numerics/complex";
import type { Circle } from "./enclosing";
import { plainJob } from "./jobs";
import { type WalkOptions, checkedProblem } from "./problem";
import { randomStream } from "./random";
import { walker } from "./walk";

const MAX_TRACES = 10_000;

type TraceOptions = Pick<WalkOptions, "walks" | "stop" | "seed" | "at">;

export interface WalkPath {
  /** The start, then the end of each jump. */
  readonly points: Complex[];
  /** The piece that the walk counts for. */
  readonly piece: number;
}

export interface CirclePath extends WalkPath {
  /**
   * Jump k lands on circle k, at points[k + 1]. The circle is centred on points[k], except where a
   * walk from far outside comes back to one that encloses the shape.
   */
  readonly circles: Circle[];
}

/** A few walks of the plain kernel, with their circles. */
export function traceCircles(shape: Shape, options: TraceOptions): CirclePath[] {
  const problem = checkedProblem(shape, options, MAX_TRACES);
  const { at, start, walks, stop, seed } = problem;
  const walk = walker(plainJob(problem).domain);
  const random = randomStream(seed, 0);
  return Array.from({ length: walks }, () => {
    const points = [at];
    const circles: Circle[] = [];
    const { piece } = walk(start, stop, random, (to, centre, radius) => {
      points.push(to);
      circles.push({ centre, radius });
    });
    return { points, circles, piece };
  });
}

/** Every jump of a few walks (up to 10,000), for drawing. */
export function traceWalks(shape: Shape, options: TraceOptions): WalkPath[] {
  return traceCircles(shape, options).map(({ points, piece }) => ({ points, piece }));
}
