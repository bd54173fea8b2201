import { availableParallelism } from "node:os";
import { type Boundary, requireShape } from "../../geometry/boundary";
import { startingPoint } from "../../geometry/interior-point";
import type { Complex } from "../../numerics/complex";
import { InputError, requireInteger, requireNumber } from "../../numerics/input";
import { type HarmonicMeasure, type SolverOptions, endsMeasure, requireOptions } from "../result";
import type { Job } from "./blocks";
import { nearestPieceFinder } from "./nearest-piece";
import { randomStream } from "./random";
import { runJob } from "./threads";
import { walk } from "./walk";

const MAX_WALKS = 1e12;
const MAX_THREADS = 256;
/** The stopping bias over h/d, with d the start's distance to the boundary: 0.15 in the stadium. */
const TYPICAL_BIAS = 0.2;

export interface WalkOptions extends SolverOptions {
  /** N, up to 1e12. */
  readonly walks: number;
  /** h: a walk ends within this distance of the boundary, and counts for the nearest piece. */
  readonly stop: number;
  /** From 0 to 2³² − 1; 1 by default. It fixes the counts, whatever the number of threads. */
  readonly seed?: number;
  /** One for each processor by default. */
  readonly threads?: number;
  /** "plain" keeps the stadium off its SIMD kernel. The two draw different random numbers. */
  readonly kernel?: "fastest" | "plain";
}

export interface WalkResult extends HarmonicMeasure {
  /** One standard error: of p if the shape has ends, else the largest of any piece. */
  readonly error: number;
  /** How many walks ended on each piece. */
  readonly hits: number[];
  /** The jumps of all walks together. */
  readonly steps: number;
}

export interface WalkPath {
  /** The start, then the end of each jump. */
  readonly points: Complex[];
  /** The piece that the walk counts for. */
  readonly piece: number;
}

function checkedJob(shape: Boundary, options: WalkOptions, maxWalks: number): Job {
  requireShape(shape);
  requireOptions(options, "{ walks: 1000, stop: 1e-5 }");
  const { walks, stop, seed = 1, kernel = "fastest" } = options;
  requireInteger("The number of walks N", walks, 1, maxWalks);
  requireInteger("The seed", seed, 0, 2 ** 32 - 1);
  if (kernel !== "fastest" && kernel !== "plain") {
    throw new InputError('The kernel must be "fastest" or "plain".');
  }
  const pieces = shape.pieces.map((piece, k) => {
    if (piece.kind === "parametric") {
      throw new InputError(`Walks need segments and arcs, and piece ${k + 1} is parametric.`);
    }
    return { start: piece.start, end: piece.end, bulge: piece.kind === "arc" ? piece.bulge : 0 };
  });
  const at = startingPoint(shape, options.at);
  const clearance = shape.nearest(at).distance;
  if (stop >= clearance) {
    throw new InputError(
      `The stopping distance h must be below ${clearance}, the distance from the start to the ` +
        `boundary, not ${stop}.`,
    );
  }
  // Steps much shorter than this would be lost in rounding.
  const shortest = 10 ** Math.ceil(Math.log10(shape.resolution / 8));
  requireNumber("The stopping distance h", stop, Number(shortest.toPrecision(1)), clearance);
  const { builtIn } = shape.provenance;
  const useSimd = kernel === "fastest" && builtIn?.name === "stadium";
  return { pieces, at, walks, stop, seed, stadiumLength: useSimd ? builtIn.length : undefined };
}

/** Of a binomial proportion. If all walks or none hit, it is taken as if one had differed. */
const standardError = (share: number, walks: number): number =>
  Math.sqrt(Math.max(share * (1 - share), 1 / (walks + 3)) / walks);

/**
 * Harmonic measure by counting where random walks end: section 3 of the paper.
 *
 *     const { p, error } = await walkOnCircles(stadium(1), { walks: 1e7, stop: 1e-5 });
 *
 * `error` is statistical only. Stopping short adds a bias in proportion to h, and a warning says
 * when that may be the larger of the two.
 */
export async function walkOnCircles(shape: Boundary, options: WalkOptions): Promise<WalkResult> {
  const job = checkedJob(shape, options, MAX_WALKS);
  const { threads = Math.min(availableParallelism(), MAX_THREADS) } = options;
  requireInteger("The number of threads", threads, 1, MAX_THREADS);

  const { hits, steps } = await runJob(job, threads, options);
  const pieces = hits.map((count) => count / job.walks);
  const endHits = endsMeasure(shape, hits);
  const p = endHits === null ? null : endHits / job.walks;
  const error = (p === null ? pieces : [p])
    .map((share) => standardError(share, job.walks))
    .reduce((a, b) => Math.max(a, b));

  const warnings: string[] = [];
  const bias = (TYPICAL_BIAS * job.stop) / shape.nearest(job.at).distance;
  if (bias > error) {
    warnings.push(
      `Stopping at h = ${job.stop} may bias the result by about ${bias.toExponential(0)}, more ` +
        `than its standard error. Use a smaller h.`,
    );
  }
  if (endHits === 0) warnings.push("No walk reached the ends: p is too small for this many walks.");
  return { at: job.at, pieces, p, error, warnings, hits, steps };
}

/** Every jump of a few walks (up to 10,000), for drawing. */
export function traceWalks(
  shape: Boundary,
  options: Pick<WalkOptions, "walks" | "stop" | "seed" | "at">,
): WalkPath[] {
  const { at, walks, stop, seed } = checkedJob(shape, options, 10_000);
  const nearest = nearestPieceFinder(shape.pieces, at);
  const random = randomStream(seed, 0);
  return Array.from({ length: walks }, () => {
    const points = [at];
    return { points, piece: walk(at, nearest, stop, random, (z) => points.push(z)) };
  });
}
