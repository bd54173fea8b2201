// Which kernel takes a problem, and what it needs, as data that can be sent to a thread.

import type { Complex } from "../../numerics/complex";
import { edgesOf } from "./edges";
import { type Layout, layOut, within } from "./layout";
import type { WalkProblem } from "./problem";
import type { Ground } from "./walk";

/** The region kernel resolves 7e-15 of the shape's size, so a nearer start goes to the plain one. */
const LEAST_CLEARANCE = 1e-9;
/** Of N walks, this many times √N are followed past h: enough to see a bias of one standard error. */
const FOLLOWED = 48;

interface Run {
  readonly pieces: number;
  readonly start: Complex;
  readonly walks: number;
  readonly stop: number;
  readonly seed: number;
}

export interface PlainJob extends Run {
  readonly kernel: "plain";
  readonly ground: Ground;
  /** The share of the walks that are followed on, and how close to the boundary. */
  readonly follow: { readonly share: number; readonly stop: number };
}

export interface StadiumJob extends Run {
  readonly kernel: "stadium";
  readonly length: number;
}

/** All its lengths are in units of the enclosing circle's radius. */
export interface RegionJob extends Run {
  readonly kernel: "region";
  readonly layout: Layout;
  /** About the greatest chance that a stopped walk would have gone on to another piece. */
  readonly doubt: number;
}

export type Job = PlainJob | StadiumJob | RegionJob;

function runOf({ region, start, walks, stop, seed }: WalkProblem): Run {
  return { pieces: region.pieces.length, start, walks, stop, seed };
}

export function plainJob(problem: WalkProblem): PlainJob {
  const { region, enclosing, walks, stop } = problem;
  const edges = edgesOf(region, stop);
  // Rounding must not carry a walker through a slit.
  const hasSlit = edges.some(({ left, right }) => left !== right);
  const margin = hasSlit ? Math.min(stop / 2, region.resolution) : 0;
  const follow = {
    share: Math.min(1, FOLLOWED / Math.sqrt(walks)),
    stop: Math.max(1e-6 * stop, 8 * region.resolution),
  };
  return { ...runOf(problem), kernel: "plain", ground: { edges, enclosing, margin }, follow };
}

export function fastestJob(problem: WalkProblem): Job {
  const { region, enclosing, start, stop, clearance, time } = problem;
  const { builtIn } = region.provenance;
  if (builtIn?.name === "stadium" && !time) {
    return { ...runOf(problem), kernel: "stadium", length: builtIn.length };
  }
  if (clearance < LEAST_CLEARANCE * enclosing.radius) return plainJob(problem);
  return {
    ...runOf(problem),
    kernel: "region",
    layout: layOut(edgesOf(region, stop), enclosing),
    start: within(enclosing, start),
    stop: stop / enclosing.radius,
    doubt: Math.min(stop / clearance, 0.1),
  };
}
