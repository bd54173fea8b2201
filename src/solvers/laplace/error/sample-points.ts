// Where a panel's residual is sampled.

import type { FinePoint } from "../../../numerics/fine-point";
import type { Mesh } from "../mesh/mesh";
import type { LaplacePanel } from "../mesh/panel";

/** A corner or pole nearer than this part of a panel's length could act between its samples, and gets its own. */
const CLOSE = 0.12;
const MOST_EXTRA_SAMPLES = 4;

export interface SamplePoints {
  /** The root, order + 1 Gauss nodes, any points where the residual could peak between those, and the tip. */
  readonly parameters: Float64Array;
  /** As in `Residual`. */
  readonly cornerGap: number;
}

/** The pole, and the vertices of these panels at which a solution is singular. */
export function singularitiesAmong(
  members: readonly number[],
  { panels }: Mesh,
  pole?: FinePoint,
): FinePoint[] {
  const points = pole ? [pole] : [];
  for (const member of members) {
    const { corner, subcurve } = panels[member];
    if (corner?.isSingular && !points.includes(subcurve.root)) points.push(subcurve.root);
  }
  // An array grown by `push` has spare capacity. A copy takes less memory.
  return points.slice();
}

export function samplePointsOn(
  panel: LaplacePanel,
  singularities: readonly FinePoint[],
): SamplePoints {
  const nodes = panel.nodes(panel.order + 1);
  const extras: number[] = [];
  // A power that a corner's basis misses leaves a residual like s log(s/a), where a is the first node.
  if (panel.corner && panel.corner.smoothness < Infinity)
    extras.push(nodes[0] / Math.E ** (1 / panel.basis.power));
  let cornerGap = 1;
  for (const point of singularities) {
    const { x, y } = panel.preimage(point);
    const gap = Math.sqrt(Math.max(0, -x, x - 1) ** 2 + y * y);
    if (gap > 0 && gap < cornerGap) cornerGap = gap;
    if (!(gap > 0 && gap < CLOSE) || extras.length >= MOST_EXTRA_SAMPLES) continue;
    const r = Math.max(gap, Math.min(1 - gap, x));
    if (extras.every((other) => Math.abs(other - r) > gap)) extras.push(r);
  }
  if (extras.length === 0)
    return { parameters: panel.basis.nodesWithEnds(nodes.length), cornerGap };
  return { parameters: Float64Array.of(0, ...nodes, ...extras, 1), cornerGap };
}
