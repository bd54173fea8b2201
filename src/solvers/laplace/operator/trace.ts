import { reusedZeros } from "../../../numerics/vector";
import type { Density } from "./density";
import type { Equation } from "./equation";
import type { BoundaryValueProblem } from "../problem/problem";
import type { Samples } from "../mesh/samples";

/**
 * F on the boundary, less its constant, as a function from a panel's samples to pairs. Where
 * the samples start at the root, the imaginary part is continuous along the panel, and otherwise
 * it means nothing. Each result lasts until the next.
 */
export function traceOf(
  { problem: { pole }, mesh: { tree, neighbours }, multipole }: Equation,
  densities: readonly Density[] | undefined,
): (index: number, samples: Samples) => Float64Array {
  const fields =
    densities &&
    multipole.fields((i, sums) => densities[i].addMoments(tree.leaves[i], sums)).copy();
  const [newValues, newPlaces] = [reusedZeros(), reusedZeros()];
  const sum = { x: 0, y: 0 };
  const distant = new Float64Array(64);

  return (index, samples) => {
    const { count, parameters, face } = samples;
    const values = newValues(2 * count);
    const leaf = tree.leaves[index];
    const places = samples.places(leaf, newPlaces(2 * count));
    fields?.addPotentials(leaf, places, 0, distant.fill(0), 0);
    fields?.addPotentials(leaf, places, 1, distant, count);
    for (let j = 0; j < count; j++) {
      // On an absorbing face, only the flux between the ends is of interest.
      const turning = parameters[0] === 0 && (face.reflecting || parameters[j] === 1);
      sum.x = pole ? -samples.logDistance(pole, j) : 0;
      sum.y = pole && turning ? -samples.turnAbout(pole, j) : 0;
      if (densities) {
        sum.x += distant[j];
        sum.y += distant[count + j];
        for (const source of neighbours[index]) {
          const density = densities[source];
          if (density.isEmpty) continue;
          const { panel, charge } = density;
          density.addValue(samples.target(panel, j), sum);
          if (charge === 0) continue;
          sum.x += charge * samples.logDistance(panel.subcurve.root, j);
          if (turning) sum.y += charge * samples.turnAbout(panel.subcurve.root, j);
        }
      }
      values[2 * j] = sum.x;
      values[2 * j + 1] = sum.y;
    }
    return values;
  };
}

/** What the conditions ask to be constant, from F at some samples: u − data, or v − stream. */
export function residualOf(
  problem: BoundaryValueProblem,
  samples: Samples,
  values: Float64Array,
): Float64Array {
  const { panel, face, parameters } = samples;
  const hasData = problem.conditions.data !== undefined;
  return parameters.map((r, j) =>
    face.reflecting
      ? values[2 * j + 1] - problem.stream(panel, r)
      : values[2 * j] - (hasData ? face.value(panel.point(r)) : 0),
  );
}
