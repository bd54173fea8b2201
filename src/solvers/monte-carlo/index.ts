// The walk on circles: section 3 of the paper, after M. E. Muller, "Some continuous Monte Carlo
// methods for the Dirichlet problem", Ann. Math. Statist. 27 (1956).
//
// The harmonic measure u of a piece has the mean value property,
//
//     u(z) = (1/2π) ∫ u(z + r e^{iθ}) dθ    for every circle about z that lies in the region.
//
// So a walker may jump to a random point of the largest such circle, again and again. Once it is
// within h of the boundary it is counted for the nearest piece. See docs/methods/walks.md.
//
//     walk.ts           the walk in plain TypeScript: read this first
//     problem.ts        the options, checked
//     jobs.ts           the choice of kernel, and the data that it needs
//     edges.ts, arcs.ts, enclosing.ts, nearest-piece.ts, packed-edges.ts
//                       the boundary, as the kernels see it
//     assembly/         two faster kernels with SIMD: for the stadium, and for any region
//     blocks.ts, random.ts, threads.ts, host.ts, worker.ts
//                       a run in seeded blocks, shared among threads
//     tally.ts, estimates.ts, bias.ts, warnings.ts
//                       from counts to results, their errors, and the bias of stopping at h
//     trace.ts          whole paths, to draw

import type { Shape } from "../../geometry/regions/region";
import { requireInteger } from "../../numerics/input";
import type { HarmonicMeasure } from "../result";
import { announced } from "../warnings";
import { blockRunner, plainRunner } from "./blocks";
import { exitTime, largestError } from "./estimates";
import { type Job, fastestJob, plainJob } from "./jobs";
import { type WalkOptions, checkedProblem } from "./problem";
import { MAX_THREADS, runJob } from "./threads";
import { warningsOn } from "./warnings";

export type { WalkOptions };
export { type WalkPath, traceWalks } from "./trace";

const MAX_WALKS = 1e12;

export interface WalkResult extends HarmonicMeasure {
  /** One standard error: of p if the shape has ends, else the largest of any piece. */
  readonly error: number;
  /** How many walks ended on each piece. */
  readonly hits: number[];
  /** The jumps of all walks together. */
  readonly steps: number;
  /** With the option `time`: the mean exit time, which is 1/2 from the unit disk's centre. */
  readonly time?: number;
  /** One standard error of `time`. */
  readonly timeError?: number;
}

/**
 * Harmonic measure by counting where random walks end: section 3 of the paper.
 *
 *     const { p, error } = await walkOnCircles(stadium(1), { walks: 1e7, stop: 1e-5 });
 *
 * `error` is statistical only. Stopping short adds a bias in proportion to h. The run measures
 * it, and warns if it is the larger of the two. Outside a shape, the default start is infinity.
 */
export async function walkOnCircles(shape: Shape, options: WalkOptions): Promise<WalkResult> {
  const problem = checkedProblem(shape, options, MAX_WALKS);
  const { region, at, walks } = problem;
  const { threads } = options;
  if (threads !== undefined) requireInteger("The number of threads", threads, 1, MAX_THREADS);

  const notices = [...problem.ignored];
  let job: Job = problem.kernel === "plain" ? plainJob(problem) : fastestJob(problem);
  let run = blockRunner(job);
  if (!run) {
    job = plainJob(problem);
    run = plainRunner(job);
    notices.push(
      "WebAssembly is not available here, or has no memory, so the plain kernel took the walks. " +
        "It is slower, and a seed gives other counts on it.",
    );
  }
  const { tally, threadFailure } = await runJob(job, run, threads, options);
  run.release?.();
  if (threadFailure) {
    notices.push(
      `Threads failed (${threadFailure.message}), so one took the walks, to the same counts.`,
    );
  }

  const hits = Array.from(tally.hits);
  const pieces = hits.map((count) => count / walks);
  const endHits = region.provenance.ends?.reduce((sum, piece) => sum + hits[piece], 0);
  const p = endHits === undefined ? null : endHits / walks;
  const error = largestError(p === null ? pieces : [p], walks);
  const times = problem.time ? exitTime(problem, tally) : {};
  const warnings = [
    ...warningsOn(problem, job, { hits, pieces, error, ...times }, tally),
    ...notices,
  ];
  announced(warnings, `N = ${walks.toExponential().replace("+", "")}`);
  return { at, pieces, p, error, warnings, hits, steps: tally.steps, ...times };
}
