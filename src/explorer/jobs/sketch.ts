// All that the pictures show, with rough measures, from a solve that is just good enough to draw.

import { type Complex, complex } from "../../numerics/complex";
import type { Control } from "../../numerics/control";
import { type Densities, densitiesAlong } from "../../pictures/density";
import { levelLines } from "../../pictures/level-lines";
import { type RoundMap, preview } from "../../questions/preview";
import type { Stroke } from "../strokes";
import { DISK, OUTSIDE, type Target } from "./grid";
import { annulus, arcsOf, gridLines, matcher, sparse, startsByMeasure } from "./grid";
import { type Measures, measuresFrom } from "./measures";
import { type Outline, joined } from "./outline";
import type { SceneGeometry } from "./scene-geometry";

/**
 * The solver's tolerance; how far a line may stray, over the picture's size; its turn in a step; and
 * the angle between the points of the boundary that are mapped.
 */
const QUALITY = {
  hasty: { tolerance: 1e-3, stray: 1.5e-3, bend: 0.3, grain: 0.4 },
  careful: { tolerance: 1e-5, stray: 3e-4, bend: 0.1, grain: 0.08 },
};

/** With more walls than this, even a hasty sketch would hold up a drag, and a sparse one is made. */
const MANY_WALLS = 30;

export interface Image extends Target {
  readonly strokes: Stroke[];
  /** The start's image, unless that is infinite. */
  readonly at?: Complex;
}

export interface Sketch {
  readonly outline: Outline;
  readonly grid?: Complex[][];
  /** The region's image, if a conformal map makes it round. */
  readonly image?: Image;
  readonly measures?: Measures;
  /** Only of a long outline. */
  readonly densities?: Densities;
}

function targetOf({ modulus }: RoundMap, outside: boolean): Target {
  if (modulus !== undefined) return annulus(modulus);
  return outside ? OUTSIDE : DISK;
}

export function sketchOf(
  problem: SceneGeometry,
  outline: Outline,
  isHasty: boolean,
  control: Control = {},
): { sketch: Sketch; map?: RoundMap } {
  const { region, scene, at, box } = problem;
  const isSparse = isHasty && region.walls.length > MANY_WALLS;
  const { tolerance, stray, bend, grain } = QUALITY[isHasty ? "hasty" : "careful"];
  const solved = preview(region, { at, reflect: scene.reflect, tolerance, ...control });
  const source = isHasty ? { measures: solved.measures } : solved;
  const common = {
    outline,
    measures: measuresFrom(solved.measures, "rough"),
    ...(outline.isLong && { densities: densitiesAlong(region, source, box.size, scene.reflect) }),
  };
  const map = solved.roundMap();
  if (!map) {
    const grid = levelLines({ region, pole: at, green: solved.green }, box, bend);
    return { sketch: { ...common, grid } };
  }
  const whole = targetOf(map, region.outside);
  const target = isSparse ? sparse(whole) : whole;
  const { pieces } = solved.measures;
  const isEven =
    (whole === DISK || !at) &&
    new Set(region.walls.map(({ piece }) => piece)).size === region.walls.length;
  const starts = isSparse && isEven ? startsByMeasure(region, map, pieces) : undefined;
  const strokes = joined(arcsOf(region, map, target, pieces, grain, starts), outline, 2);
  const image = { ...target, strokes, at: at && matcher(region, map)({ z: at })?.w };
  const grid = gridLines(
    map,
    target,
    stray * box.size,
    isSparse ? (at ?? complex(box.x[1], box.y[1])) : undefined,
  );
  return { sketch: { ...common, image, grid }, map };
}
