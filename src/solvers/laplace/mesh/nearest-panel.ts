import type { Cluster } from "../../../numerics/cluster-tree";
import { type FinePoint, difference, separation } from "../../../numerics/fine-point";
import type { Mesh } from "./mesh";
import type { LaplacePanel } from "./panel";

export function distanceToPanel(panel: LaplacePanel, z: FinePoint): number {
  if (!panel.isStraight) return separation(z, panel.point(panel.foot(z)));
  // The same in the chord's own coordinates, which is several times quicker.
  const { x, y } = difference(z, panel.subcurve.root);
  const { inverseChord, length } = panel;
  const along = x * inverseChord.x - y * inverseChord.y;
  if (along <= 0) return Math.sqrt(x * x + y * y);
  if (along >= 1) return separation(z, panel.subcurve.tip);
  return length * Math.abs(x * inverseChord.y + y * inverseChord.x);
}

/** The panel that is nearest to a point, by its index, and the distance to it. */
export function nearestPanel(
  { tree, panels }: Mesh,
  z: FinePoint,
): { index: number; distance: number } {
  const best = { index: 0, distance: Infinity };
  const gapTo = ({ centre, radius }: Cluster): number => separation(z, centre) - radius;
  const visit = (cluster: Cluster): void => {
    if (gapTo(cluster) >= best.distance) return;
    for (const index of cluster.members) {
      const distance = distanceToPanel(panels[index], z);
      if (distance < best.distance) Object.assign(best, { index, distance });
    }
    if (cluster.children.length === 0) return;
    const nearer = gapTo(cluster.children[0]) <= gapTo(cluster.children[1]) ? 0 : 1;
    visit(cluster.children[nearer]);
    visit(cluster.children[1 - nearer]);
  };
  visit(tree.root);
  return best;
}
