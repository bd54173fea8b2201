// The user's boundary data along a wall, and where it jumps.

import { formatPoint } from "../../../geometry/curves/curve";
import type { Region, Wall } from "../../../geometry/regions/region";
import type { Complex } from "../../../numerics/complex";
import { InputError } from "../../../numerics/input";

/** The value wanted at a point of a wall. */
export type WallData = (z: Complex, wall: Wall) => number;

/** The data is sampled this often on the whole boundary, and on the shortest wall. */
const [SAMPLES, LEAST_SAMPLES] = [4096, 8];
const LARGEST_VALUE = 1e100;
/** Beside the data's size: a second difference that is only rounding, and a step that is no jump. */
const [NOISE, SMALLEST_JUMP] = [2e-14, 1e-11];
/** Smooth data is straight to rounding over a wider range of the parameter than this. */
const SHARP = 1e-10;

/** A jump, a kink or some such point of the data. */
export interface Break {
  /** The wall's parameter. It is ±1 where the data at a vertex belongs with the next piece's. */
  readonly t: number;
  /** The values on either side, if they differ; and how much they still vary that close, as a root does. */
  readonly jump?: { readonly before: number; readonly after: number; readonly wobble: number };
}

export interface Survey {
  readonly breaks: Break[];
  /** The data at equal steps of the wall's parameter. */
  readonly samples: number[];
}

export function valueAt(data: WallData, z: Complex, wall: Wall): number {
  const value = data(z, wall);
  if (typeof value === "number" && Math.abs(value) <= LARGEST_VALUE) return value;
  throw new InputError(
    `The boundary data must be a finite number, at most ${LARGEST_VALUE} in size, but at ` +
      `${formatPoint(z)} on the piece of index ${wall.piece} it is ${String(value)}.`,
  );
}

/** Samples the data, and chases every bend in it until that is lost in rounding or proves sharp. */
export function survey(data: WallData, wall: Wall, region: Region): Survey {
  const { curve } = wall;
  const count = Math.max(LEAST_SAMPLES, Math.ceil((SAMPLES * curve.length) / region.perimeter));
  const at = (t: number): number => valueAt(data, curve.point(Math.max(-1, Math.min(1, t))), wall);
  const samples = Array.from({ length: count + 1 }, (_, k) => at((2 * k) / count - 1));
  const size = Math.max(...samples.map(Math.abs));
  const blur = (8 * region.resolution) / curve.length;
  const bend = (values: number[], k: number): number =>
    Math.abs(values[k] - 2 * values[k + 1] + values[k + 2]);

  const breaks: Break[] = [];
  for (let k = 0; k + 1 < count; k++) {
    let [low, step, values] = [(2 * k) / count - 1, 2 / count, samples.slice(k, k + 3)];
    const slope = Math.abs(values[2] - values[0]) / (2 * step);
    const noise = NOISE * size + (slope * blur) / 4;
    while (bend(values, 0) > noise && step > Number.EPSILON) {
      step /= 2;
      const five = [values[0], at(low + step), values[1], at(low + 3 * step), values[2]];
      const most = [0, 2].reduce((best, j) => (bend(five, j) > bend(five, best) ? j : best), 1);
      [low, values] = [low + most * step, five.slice(most, most + 3)];
    }
    if (step > SHARP) continue;
    const middle = low + step;
    const t = 1 - Math.abs(middle) <= 2 * (blur + step) ? Math.sign(middle) : middle;
    const [before, after] = [at(t - 2 * blur), at(t + 2 * blur)];
    const wobble = Math.abs(at(t - 8 * blur) - before) + Math.abs(at(t + 8 * blur) - after);
    const isJump = Math.abs(after - before) > SMALLEST_JUMP * size + 16 * noise;
    if (breaks.every((other) => Math.abs(other.t - t) > 10 * SHARP + blur)) {
      breaks.push({ t, jump: isJump ? { before, after, wobble } : undefined });
    }
  }
  return { breaks, samples };
}
