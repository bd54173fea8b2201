// The densities as point charges, for the sums over distant panels.

import type { ClusterTree } from "../../../numerics/cluster-tree";
import { type Points, type Truncation, pointsFor } from "../../../numerics/fast-multipole";
import { writeChargePlaces } from "../mesh/samples";
import type { Density } from "./density";

/** About so many clusters' series meet in the sum at one point. */
const CLUSTERS_AT_POINT = 64;

/** For sums whose error may be `accuracy` times the strength of all the layers together. */
export const truncationFor = (accuracy: number, strength: number): Truncation => ({
  relative: accuracy,
  absolute: (accuracy * strength) / CLUSTERS_AT_POINT,
});

/** Each panel's last two are at its root and its tip. */
export function pointChargesOf(
  { leaves }: ClusterTree,
  densities: readonly Density[],
): { sources: Points; charges: Float64Array } {
  const sources = pointsFor(
    densities.length,
    (i) => (densities[i].isEmpty ? 0 : densities[i].pointCharges + 2),
    (i, places, start) => {
      const { panel, pointCharges } = densities[i];
      writeChargePlaces(panel, pointCharges, true, leaves[i], places, start);
    },
  );
  const charges = new Float64Array(sources.length);
  densities.forEach((density, i) => {
    if (!density.isEmpty) density.writeCharges(charges, sources.starts[i]);
  });
  return { sources, charges };
}
