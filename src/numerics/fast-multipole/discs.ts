import type { ClusterTree } from "../cluster-tree";
import { DISC_WIDTH } from "./series";

/** Writes a tree's clusters as the kernels take them. */
export function writeDiscs({ clusters }: ClusterTree, discs: Float64Array): void {
  for (const { index, centre, radius } of clusters) {
    const at = DISC_WIDTH * index;
    discs[at] = centre.x;
    discs[at + 1] = centre.y;
    discs[at + 2] = centre.fineX;
    discs[at + 3] = centre.fineY;
    discs[at + 4] = radius;
  }
}
