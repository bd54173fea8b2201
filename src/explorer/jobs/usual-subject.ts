// What p measures until the user chooses.

import type { Region, Wall } from "../../geometry/regions/region";
import { distance } from "../../numerics/complex";
import { FEW_PIECES } from "../scene";
import { type Stretch, loopEndsOf, stretchesOfPieces, withNamesakes } from "../stretches";

import type { SceneGeometry } from "./scene-geometry";

/**
 * For a long outline whose pieces have no names to tell them apart: a quarter of its length, about
 * the vertex that is highest in the plane.
 */
export function topQuarter({ pieces, loops, circuits }: Region): Stretch[] | undefined {
  const names = new Set(pieces.map(({ label }) => label)).size;
  if (pieces.length <= FEW_PIECES || (names > 1 && names <= FEW_PIECES)) return undefined;
  const [walls] = circuits;
  const top = walls.reduce(
    (a, { curve }, k) => (curve.start.y > walls[a].curve.start.y ? k : a),
    0,
  );
  const eighth = walls.reduce((sum, { curve }) => sum + curve.length, 0) / 8;
  const chosen: number[] = [];
  for (const step of [1, -1]) {
    for (let [k, length] = [step > 0 ? top : top - 1, 0]; length < eighth; k += step) {
      const { piece, curve } = walls.at(k % walls.length)!;
      chosen.push(piece);
      length += curve.length;
    }
  }
  return stretchesOfPieces(chosen, loopEndsOf(loops));
}

/** Links that name no stretch rely on this rule, so it must stay as it is for all but files. */
export function usualSubject({ region, at, scene }: SceneGeometry): Stretch[] {
  const { pieces, walls, loops, provenance } = region;
  const quarter = scene.source.kind === "file" && topQuarter(region);
  if (quarter) return quarter;
  const reflecting = new Set(scene.reflect);
  // Among many pieces, the longest may be far up an inlet.
  const weightOf = ({ piece, curve }: Wall): number => {
    const farness = at && pieces.length > FEW_PIECES ? distance(curve.point(0), at) ** 2 : 1;
    return reflecting.has(piece) ? 0 : curve.length / farness;
  };
  const foremost = walls.reduce((a, b) => (weightOf(b) > weightOf(a) ? b : a)).piece;
  const labels = pieces.map(({ label }) => label);
  return stretchesOfPieces(provenance.ends ?? withNamesakes(labels, foremost), loopEndsOf(loops));
}
