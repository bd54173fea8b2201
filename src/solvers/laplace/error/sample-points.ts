// Where a panel's residual is sampled.

import type { FinePoint } from "../../../numerics/fine-point";
import type { Mesh } from "../mesh/mesh";
import type { LaplacePanel } from "../mesh/panel";

/** A singular point nearer than this part of a panel's length could act between its samples, and gets its own. */
const CLOSE = 0.12;
/** Where there are more such points, these few see enough of them to have the panel halved. */
const MOST_EXTRA_SAMPLES = 12;

/**
 * A residual is about 0 at its panel's own nodes, and the Gauss nodes of the next order fall between those.
 * But towards the ends the two sets draw together. From this order on, they see less than half of the first wave there.
 */
const BLIND_ORDER = 10;
/** That wave's crest is at the angle 3.83 / (order + 1/2), where Bessel's function J₀ has its first minimum. */
const FIRST_CREST = 3.8317;

export interface SamplePoints {
  /** The root, order + 1 Gauss nodes, any points where the residual could peak between those, and the tip. */
  readonly parameters: Float64Array;
  /** As in `Residual`. */
  readonly cornerGap: number;
}

/** How far a point is from a panel, in the panel's lengths, and the parameter that is nearest to it. */
function placeBeside(panel: LaplacePanel, point: FinePoint): { gap: number; r: number } {
  const { x, y } = panel.preimage(point);
  return { gap: Math.sqrt(Math.max(0, -x, x - 1) ** 2 + y * y), r: x };
}

/** Whether a much shorter panel lies close beside this one, and not just beyond an end of it. The panels of a tiny hole beside a wall do. */
function isSpeck(other: LaplacePanel, panel: LaplacePanel): boolean {
  if (other.length > CLOSE * panel.length) return false;
  const { gap, r } = placeBeside(panel, other.centre);
  return gap < CLOSE && Math.max(-r, r - 1) < gap / 2;
}

/** The points near a panel at which a solution varies quickly: the pole, singular vertices, and the panels of tiny holes. */
export function singularitiesNear(
  index: number,
  { panels, neighbours }: Mesh,
  pole?: FinePoint,
): FinePoint[] {
  const points = pole ? [pole] : [];
  for (const near of neighbours[index]) {
    const other = panels[near];
    const { root } = other.subcurve;
    if (other.corner?.isSingular) {
      if (!points.includes(root)) points.push(root);
    } else if (isSpeck(other, panels[index])) points.push(other.centre);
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
  if (panel.order >= BLIND_ORDER) {
    const crest = Math.sin(FIRST_CREST / (2 * panel.order + 1)) ** 2;
    extras.push(panel.basis.parameter(crest), panel.basis.parameter(1 - crest));
  }
  let cornerGap = 1;
  for (const point of singularities) {
    const { gap, r: abreast } = placeBeside(panel, point);
    if (gap > 0 && gap < cornerGap) cornerGap = gap;
    if (!(gap > 0 && gap < CLOSE) || extras.length >= MOST_EXTRA_SAMPLES) continue;
    // A dipole's residual may be 0 abreast of it. Half the gap farther on, it has four fifths of its peak either way.
    const r = Math.max(gap, Math.min(1 - gap, abreast + gap / 2));
    if (extras.every((other) => Math.abs(other - r) > gap / 2)) extras.push(r);
  }
  if (extras.length === 0)
    return { parameters: panel.basis.nodesWithEnds(nodes.length), cornerGap };
  return { parameters: Float64Array.of(0, ...nodes, ...extras, 1), cornerGap };
}
