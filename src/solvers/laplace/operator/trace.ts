// F on the boundary, from the densities.

import type { Multipole } from "../../../numerics/fast-multipole";
import type { FinePoint } from "../../../numerics/fine-point";
import { reusedZeros } from "../../../numerics/vector";
import type { Mesh } from "../mesh/mesh";
import type { Samples } from "../mesh/samples";
import type { Density } from "./density";

/**
 * Gives u and v in turn, less F's constant, at samples on the panel of this index. The result lasts
 * until the next call. v is only found up to a constant on each panel, and only if the samples start
 * at the root: at all of them if `withStream`, and otherwise at the two ends.
 */
export type Trace = (index: number, samples: Samples, withStream: boolean) => Float64Array;

export function traceOf(
  { tree, neighbours }: Mesh,
  multipole: Multipole,
  densities: readonly Density[] | undefined,
  pole: FinePoint | undefined,
): Trace {
  const fields =
    densities &&
    multipole.fields((i, sums) => densities[i].addMoments(tree.leaves[i], sums)).copy();
  const [newValues, newPlaces, newDistant] = [reusedZeros(), reusedZeros(), reusedZeros()];
  const sum = { x: 0, y: 0 };

  return (index, samples, withStream) => {
    const { count, parameters } = samples;
    const values = newValues(2 * count);
    const distant = newDistant(2 * count);
    const leaf = tree.leaves[index];
    const places = samples.places(leaf, newPlaces(2 * count));
    fields?.addPotentials(leaf, places, 0, distant, 0);
    fields?.addPotentials(leaf, places, 1, distant, count);
    for (let j = 0; j < count; j++) {
      const needsAngle = parameters[0] === 0 && (withStream || parameters[j] === 1);
      sum.x = distant[j] - (pole ? samples.logDistance(pole, j) : 0);
      sum.y = distant[count + j] - (pole && needsAngle ? samples.turnAbout(pole, j) : 0);
      if (densities) {
        for (const source of neighbours[index]) {
          const density = densities[source];
          if (density.isEmpty) continue;
          const { panel, charge } = density;
          density.addValue(samples.target(panel, j), sum);
          if (charge === 0) continue;
          sum.x += charge * samples.logDistance(panel.subcurve.root, j);
          if (needsAngle) sum.y += charge * samples.turnAbout(panel.subcurve.root, j);
        }
      }
      values[2 * j] = sum.x;
      values[2 * j + 1] = sum.y;
    }
    return values;
  };
}
