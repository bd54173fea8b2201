// Walks on circles: a few to draw, and then as many as are asked for to count.

import { INFINITY } from "../../numerics/complex";
import {
  type CirclePath,
  traceCircles,
  usualStop,
  walkOnCircles,
} from "../../questions/named-methods/monte-carlo";
import type { SceneGeometry } from "./scene-geometry";

export interface Batch {
  readonly walks: number;
  readonly seed: number;
}

function optionsFor(
  { region, at }: SceneGeometry,
  batch: Batch,
): Parameters<typeof traceCircles>[1] {
  return { ...batch, at, stop: usualStop(region, at ?? INFINITY) };
}

export const pathsOf = (problem: SceneGeometry, batch: Batch): CirclePath[] =>
  traceCircles(problem.region, optionsFor(problem, batch));

/** How many walks end on any of these pieces. */
export async function hitsOn(
  problem: SceneGeometry,
  pieces: readonly number[],
  batch: Batch,
): Promise<number> {
  const { hits } = await walkOnCircles(problem.region, optionsFor(problem, batch));
  return pieces.reduce((sum, piece) => sum + hits[piece], 0);
}
