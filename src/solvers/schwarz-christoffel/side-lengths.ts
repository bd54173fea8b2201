// The lengths of the sides that given prevertices produce: ./sweep, in WebAssembly if there is any.

import { compiled } from "../../numerics/portable";
import { total } from "../../numerics/vector";
import { largest } from "./logarithms";
import type { Polygon } from "./polygon";
import { sweepOver } from "./sweep";
import { binary } from "./sweep.wasm";

/** The accuracy that rounding leaves the logarithm of a length. */
const FULL_ACCURACY = 2e-15;

export interface SideLengths {
  /** For the map with f′(0) = 1. Not set for a side that was not asked for. */
  readonly logLengths: Float64Array;
  /** The side with the widest gap, and the share of its length that the gap's first half makes. */
  readonly widest: number;
  readonly firstHalf: number;
  /** Roughly, the arithmetic operations made. */
  readonly work: number;
}

const kernel = compiled(binary, { sweepOver });

/** `logGaps` must fill the circle. The widest gap's side is measured whether it is wanted or not. */
export function sideLengths(
  { exponents }: Polygon,
  logGaps: Float64Array,
  wanted: readonly number[],
  accuracy: number = 0,
): SideLengths {
  const n = logGaps.length;
  if (!Number.isFinite(total(logGaps)))
    return { logLengths: logGaps.map(() => NaN), widest: 0, firstHalf: NaN, work: n };
  const widest = logGaps.indexOf(largest(logGaps));
  const flags = new Float64Array(n);
  for (let k = 0; k < wanted.length; k++) flags[wanted[k]] = 1;
  const small = Math.max(accuracy, FULL_ACCURACY) / 100;
  const found = kernel.sweepOver(new Float64Array(exponents), logGaps, flags, widest, small);
  return { logLengths: found.subarray(0, n), widest, firstHalf: found[n], work: found[n + 1] };
}
