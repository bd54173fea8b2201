// Which kernel takes a problem, and what it needs, as data that can be sent to a thread.

import type { Complex } from "../../numerics/complex";
import { followedShare } from "./bias";
import { edgesOf } from "./edges";
import { type PackedEdges, packEdges, toUnitCircle } from "./packed-edges";
import type { WalkProblem } from "./problem";
import type { WalkDomain } from "./walk";

/** The region kernel resolves 7e-15 of the shape's size, so a nearer start goes to the plain one. */
const LEAST_CLEARANCE = 1e-9;
/**
 * Walks are followed to this fraction of h. Where the bias is in proportion to h, that misses under
 * 1% of it. The plain kernel goes much deeper, for gaps and tips that are narrower than h.
 */
const FOLLOW_DEPTH = { plain: 1e-6, simd: 1 / 128 };
/**
 * For `followedShare`. In stadiums from L = 1 to 5 the rate was measured at 2 to 5. The region
 * kernel's stricter rule for stopping keeps it to about 1 at most.
 */
const TRANSFER_RATE = { plain: 5, stadium: 5, region: 1 };
/** However wide h is, the region kernel lets a walk stop only if its piece is about this sure. */
const MAX_LEAK = 0.1;

/** The share of the walks that are followed on past h, and how close to the boundary. */
interface Follow {
  readonly share: number;
  readonly stop: number;
}

interface CommonJob {
  readonly pieces: number;
  readonly start: Complex;
  readonly walks: number;
  readonly stop: number;
  readonly seed: number;
  readonly follow: Follow;
}

export interface PlainJob extends CommonJob {
  readonly kernel: "plain";
  readonly domain: WalkDomain;
}

export interface StadiumJob extends CommonJob {
  readonly kernel: "stadium";
  readonly length: number;
}

/** All its lengths are in units of the enclosing circle's radius. */
export interface RegionJob extends CommonJob {
  readonly kernel: "region";
  readonly packed: PackedEdges;
  /** About the greatest chance that a stopped walk would have gone on to another piece. */
  readonly leak: number;
  readonly follow: Follow & { readonly leak: number };
}

export type Job = PlainJob | StadiumJob | RegionJob;

function commonPart(problem: WalkProblem, kernel: Job["kernel"], followTo: number): CommonJob {
  const { region, start, walks, stop, seed } = problem;
  // Steps shorter than a few times the resolution could be lost in rounding, and never end.
  const follow = {
    share: followedShare(problem, TRANSFER_RATE[kernel]),
    stop: Math.max(followTo, 8 * region.resolution),
  };
  return { pieces: region.pieces.length, start, walks, stop, seed, follow };
}

export function plainJob(problem: WalkProblem): PlainJob {
  const { region, enclosing, stop } = problem;
  const edges = edgesOf(region, stop);
  // Rounding must not carry a walker through a slit.
  const hasSlit = edges.some(({ left, right }) => left !== right);
  const margin = hasSlit ? Math.min(stop / 2, region.resolution) : 0;
  const domain = { edges, enclosing, margin };
  return { ...commonPart(problem, "plain", FOLLOW_DEPTH.plain * stop), kernel: "plain", domain };
}

export function fastestJob(problem: WalkProblem): Job {
  const { region, enclosing, start, stop, clearance, time } = problem;
  const { builtIn } = region.provenance;
  if (builtIn?.name === "stadium" && !time) {
    // In a short stadium, the bias is in proportion to h only below L.
    const followTo = FOLLOW_DEPTH.simd * Math.min(stop, builtIn.length);
    return {
      ...commonPart(problem, "stadium", followTo),
      kernel: "stadium",
      length: builtIn.length,
    };
  }
  if (clearance < LEAST_CLEARANCE * enclosing.radius) return plainJob(problem);
  const common = commonPart(problem, "region", FOLLOW_DEPTH.simd * stop);
  const leak = Math.min(stop / clearance, MAX_LEAK);
  return {
    ...common,
    kernel: "region",
    packed: packEdges(edgesOf(region, stop), enclosing),
    start: toUnitCircle(enclosing, start),
    stop: stop / enclosing.radius,
    leak,
    follow: {
      share: common.follow.share,
      stop: common.follow.stop / enclosing.radius,
      leak: FOLLOW_DEPTH.simd * leak,
    },
  };
}
