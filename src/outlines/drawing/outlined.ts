// The shapes of a line drawing: every loop is a boundary, and a loop within a shape is a hole in it.

import { nodeOf } from "../../geometry/regions/network";
import { build } from "../build";
import type { Reading } from "../options";
import type { Path } from "../sketch";
import { Arrangement } from "./arrangement";
import type { DrawnShape } from "./drawing";
import { roughly } from "./rough";

/** Of the loops round a face, those of a polygon, or of no polygon, that has an odd number there. */
function oddlyRound(numbers: readonly number[], loops: readonly Path[]): number[] {
  const odd = new Set<Path["polygon"]>();
  for (const k of numbers) if (!odd.delete(loops[k].polygon)) odd.add(loops[k].polygon);
  return numbers.filter((k) => odd.has(loops[k].polygon));
}

export function outlinedShapes(loops: readonly Path[], { options }: Reading): DrawnShape[] {
  const arrangement = new Arrangement(loops);
  const { network, subdivision, windings } = arrangement;
  const crossed = arrangement.crossedNodes();
  const areaWithin = (k: number): number => roughly(loops[k]).area;
  return subdivision.faces.flatMap(({ cycles }, face): DrawnShape[] => {
    const halfEdges = arrangement.halfEdgesOf(face);
    const all = [...windings[face].keys()];
    // Where loops cross, none is a hole in another.
    const isCut = cycles[0]?.halfEdges.some((halfEdge) => crossed.has(nodeOf(network, halfEdge)));
    const round = isCut ? all : oddlyRound(all, loops);
    if (round.length === 0) return [];
    round.sort((a, b) => areaWithin(a) - areaWithin(b));
    // A shared edge belongs to the loop round the face, and not to its neighbour.
    const owners = halfEdges.map((halfEdge) => {
      const { steps } = network.edges[halfEdge >> 1];
      return (steps.find(({ loop }) => round.includes(loop)) ?? steps[0]).loop;
    });
    const bounding = arrangement.loopsNumbered([round[0], ...owners]);
    const area = arrangement.areaOf(face);
    return [
      {
        loops: bounding,
        area,
        holes: cycles.length - 1,
        // A large outline that is cut to bits must be refused, and not lose to a small clean one.
        rank: isCut && !options.repair ? Math.max(area, areaWithin(round.at(-1)!)) : undefined,
        holds: (z) => arrangement.faceAt(z) === face,
        build: () => build(bounding, options),
      },
    ];
  });
}
