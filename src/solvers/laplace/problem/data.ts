// Searching a wall's data for jumps and kinks, at which the wall must be cut.

import type { Region, Wall } from "../../../geometry/regions/region";
import { type Complex, abs, complex } from "../../../numerics/complex";
import { largestMagnitude } from "../../../numerics/vector";
import type { WallData } from "./conditions";

/** The data is sampled this often on the whole boundary, and at least this often on each wall. */
const SAMPLES = 4096;
const LEAST_SAMPLES = 8;
/** Beside the data's size, a second difference below this is only rounding. */
const NOISE = 2e-14;
/** Beside the data's size, a step below this is not taken for a jump. */
const SMALLEST_JUMP = 1e-11;
/** Smooth data looks straight, to rounding, over a wider range of the parameter than this. */
const NARROWEST_BEND = 1e-10;

export interface Jump {
  readonly before: number;
  readonly after: number;
  /** How much the data still varies just beside the jump, as it does at a square root. */
  readonly variation: number;
}

/** A point at which the data is not smooth. */
export interface Break {
  /** The wall's parameter. It is ±1 where the data at a vertex belongs with the next piece's. */
  readonly t: number;
  readonly jump?: Jump;
}

export interface Survey {
  readonly breaks: readonly Break[];
  /** The largest and the mean size of the data. */
  readonly largest: number;
  readonly mean: number;
  readonly isConstant: boolean;
}

/** The unit normal on the right of a tangent, which is out of the region. */
export function normalTo(tangent: Complex): Complex {
  const speed = abs(tangent) || 1;
  return complex(tangent.y / speed, -tangent.x / speed);
}

const secondDifference = (values: readonly number[], k: number): number =>
  Math.abs(values[k] - 2 * values[k + 1] + values[k + 2]);

/**
 * Halves an interval again and again towards where the data bends most, until the bend is lost in
 * `noise`. Returns the middle and half the width of what is left.
 */
function narrowed(
  at: (t: number) => number,
  start: { low: number; step: number; values: number[] },
  noise: number,
): { middle: number; step: number } {
  let { low, step, values } = start;
  while (secondDifference(values, 0) > noise && step > Number.EPSILON) {
    step /= 2;
    const five = [values[0], at(low + step), values[1], at(low + 3 * step), values[2]];
    let most = 1;
    for (const k of [0, 2]) if (secondDifference(five, k) > secondDifference(five, most)) most = k;
    low += most * step;
    values = five.slice(most, most + 3);
  }
  return { middle: low + step, step };
}

/** `slack` is how far rounding may move a point, in the wall's parameter. */
function breaksAmong(samples: number[], at: (t: number) => number, slack: number): Break[] {
  const size = largestMagnitude(samples);
  const spacing = 2 / (samples.length - 1);
  const breaks: Break[] = [];
  for (let k = 0; k + 2 < samples.length; k++) {
    const values = samples.slice(k, k + 3);
    const slope = Math.abs(values[2] - values[0]) / (2 * spacing);
    const noise = NOISE * size + (slope * slack) / 4;
    const low = (2 * k) / (samples.length - 1) - 1;
    const { middle, step } = narrowed(at, { low, step: spacing, values }, noise);
    if (step > NARROWEST_BEND) continue;

    const isAtVertex = 1 - Math.abs(middle) <= 2 * (slack + step);
    const t = isAtVertex ? Math.sign(middle) : middle;
    const isKnown = breaks.some((other) => Math.abs(other.t - t) <= 10 * NARROWEST_BEND + slack);
    if (isKnown) continue;
    const before = at(t - 2 * slack);
    const after = at(t + 2 * slack);
    const variation = Math.abs(at(t - 8 * slack) - before) + Math.abs(at(t + 8 * slack) - after);
    const isJump = Math.abs(after - before) > SMALLEST_JUMP * size + 16 * noise;
    breaks.push({ t, jump: isJump ? { before, after, variation } : undefined });
  }
  return breaks;
}

export function survey(data: WallData, wall: Wall, region: Region, isSmooth: boolean): Survey {
  if (typeof data === "number") {
    return { breaks: [], largest: Math.abs(data), mean: Math.abs(data), isConstant: true };
  }
  const { curve } = wall;
  const at = (given: number): number => {
    const t = Math.max(-1, Math.min(1, given));
    return data(curve.point(t), normalTo(curve.derivative(t)));
  };
  const share = isSmooth ? 0 : Math.ceil((SAMPLES * curve.length) / region.perimeter);
  const count = Math.max(LEAST_SAMPLES, share);
  const samples = Array.from({ length: count + 1 }, (_, k) => at((2 * k) / count - 1));
  return {
    breaks: isSmooth ? [] : breaksAmong(samples, at, (8 * region.resolution) / curve.length),
    largest: largestMagnitude(samples),
    mean: samples.reduce((sum, value) => sum + Math.abs(value), 0) / samples.length,
    isConstant: samples.every((value) => value === samples[0]),
  };
}
