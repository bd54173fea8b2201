import { type Region, type Shape, regionOf } from "../../geometry/regions/region";
import { startingPoint } from "../../geometry/regions/interior-point";
import { type Complex, add, complex } from "../../numerics/complex";
import { InputError, requireInteger, requireNumber } from "../../numerics/input";
import { type SolverOptions, requireOptions } from "../result";
import { type Circle, enclosingCircle } from "./enclosing";

export interface WalkOptions extends SolverOptions {
  /** N, up to 1e12. */
  readonly walks: number;
  /** h: a walk ends within this distance of the boundary, and counts for the nearest piece. */
  readonly stop: number;
  /** From 0 to 2³² − 1; 1 by default. It fixes the counts, whatever the number of threads. */
  readonly seed?: number;
  /** One for each processor by default. A browser uses one. */
  readonly threads?: number;
  /** "plain" is the paper's walk in TypeScript, with no SIMD. It draws other random numbers. */
  readonly kernel?: "fastest" | "plain";
  /** Find the mean exit time as well. */
  readonly time?: boolean;
}

/** A request for walks, checked and with its defaults filled in. */
export interface WalkProblem extends Required<Omit<WalkOptions, keyof SolverOptions | "threads">> {
  readonly region: Region;
  readonly enclosing: Circle;
  readonly at: Complex;
  /** `at`, or a point too far away to be told from infinity. */
  readonly start: Complex;
  /** The length that h is judged by: the start's distance to the boundary, or the shape's size. */
  readonly clearance: number;
  /** Warnings of options that are not known. */
  readonly ignored: readonly string[];
}

/** In radii of the enclosing circle, a distance from which it is met uniformly, to rounding error. */
const AS_GOOD_AS_INFINITY = 1e30;

function requireStop(stop: number, { resolution }: Region, gap: number, size: number): void {
  if (stop >= gap) {
    throw new InputError(
      `The stopping distance h must be below ${gap}, the distance from the start to the ` +
        `boundary, not ${stop}.`,
    );
  }
  // Much shorter steps would be lost in rounding. A power of ten reads well in the message.
  const shortest = Number((10 ** Math.ceil(Math.log10(resolution / 8))).toPrecision(1));
  requireNumber("The stopping distance h", stop, shortest, Math.min(gap, size));
}

export function checkedProblem(shape: Shape, options: WalkOptions, maxWalks: number): WalkProblem {
  const region = regionOf(shape);
  const own = ["walks", "stop", "seed", "threads", "kernel", "time"];
  const ignored = requireOptions(options, "{ walks: 1000, stop: 1e-5 }", own);
  const { walks, stop, seed = 1, kernel = "fastest", time = false } = options;
  requireInteger("The number of walks N", walks, 1, maxWalks);
  requireInteger("The seed", seed, 0, 2 ** 32 - 1);
  if (kernel !== "fastest" && kernel !== "plain") {
    throw new InputError('The kernel must be "fastest" or "plain".');
  }
  if (typeof time !== "boolean") throw new InputError("The option time must be true or false.");
  if (time && region.outside) {
    throw new InputError("The mean exit time from the outside of a shape is infinite.");
  }

  const enclosing = enclosingCircle(region);
  const fromInfinity = region.outside && (options.at === undefined || options.at?.x === Infinity);
  const at = fromInfinity ? complex(Infinity, Infinity) : startingPoint(shape, options.at);
  const start = fromInfinity
    ? add(enclosing.centre, complex(AS_GOOD_AS_INFINITY * enclosing.radius))
    : at;
  const gap = fromInfinity ? Infinity : region.nearest(at).distance;
  requireStop(stop, region, gap, enclosing.radius);
  const clearance = Math.min(gap, enclosing.radius);
  return { region, enclosing, at, start, clearance, walks, stop, seed, kernel, time, ignored };
}
