// The solvers measure whole pieces. So where a stretch ends within a piece, the piece is cut there.

import { partOf } from "../../geometry/regions/network";
import { type Region, region as regionAmong } from "../../geometry/regions/region";
import { type Stretch, coverOf, wholePieces } from "../stretches";
import type { SceneGeometry } from "./scene-geometry";

export interface Cut {
  readonly region: Region;
  readonly reflect: readonly number[];
  /** The pieces that make up the intervals. */
  readonly pieces: readonly number[];
}

export function cutAt({ region, scene, at }: SceneGeometry, intervals: readonly Stretch[]): Cut {
  const whole = wholePieces(intervals);
  if (whole) return { region, reflect: scene.reflect, pieces: whole };
  const reflecting = new Set(scene.reflect);
  const [reflect, pieces]: number[][] = [[], []];
  let [old, count] = [0, 0];
  const loops = region.loops.map((loop) =>
    loop.flatMap((curve) => {
      const [cover, reflects] = [coverOf(intervals, old), reflecting.has(old++)];
      const cuts = [...new Set([0, ...cover.flat(), 1])];
      return cuts.slice(1).map((end, k) => {
        if (reflects) reflect.push(count);
        if (cover.some(([from]) => from === cuts[k])) pieces.push(count);
        count++;
        const [from, to] = [2 * cuts[k] - 1, 2 * end - 1];
        return partOf(curve, from, to, curve.point(from), curve.point(to));
      });
    }),
  );
  // The loops have been accepted once, perhaps by a repair.
  const options = { outside: region.outside, repair: true, at };
  return { region: regionAmong(loops, options), reflect, pieces };
}
