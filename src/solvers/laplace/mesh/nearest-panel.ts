import type { Cluster } from "../../../numerics/cluster-tree";
import { type FinePoint, separation } from "../../../numerics/fine-point";
import type { Mesh } from "./mesh";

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
      const distance = separation(z, panels[index].point(panels[index].foot(z)));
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
