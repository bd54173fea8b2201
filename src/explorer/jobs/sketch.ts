// All that the pictures show, with rough measures, from a solve that is just good enough to draw.

import type { Complex } from "../../numerics/complex";
import type { Control } from "../../numerics/control";
import { levelLines } from "../../pictures/level-lines";
import { type RoundMap, preview } from "../../questions/preview";
import { DISK, type Match, OUTSIDE, type Pointer, type Target } from "./grid";
import { annulus, arcsOf, gridLines, matcher, sparse } from "./grid";
import { type Measures, measuresFrom } from "./measures";
import { type Outline, type Stroke, joined } from "./outline";
import type { SceneGeometry } from "./scene-geometry";

/** The solver's tolerance; how far a line may stray, over the picture's size; and its turn in a step. */
const QUALITY = {
  hasty: { tolerance: 1e-3, stray: 1.5e-3, bend: 0.3 },
  careful: { tolerance: 1e-5, stray: 3e-4, bend: 0.1 },
};

/** With more walls than this, the whole grid would take longer than the solve, and hold up a drag. */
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
}

function targetOf({ modulus }: RoundMap, outside: boolean): Target {
  if (modulus !== undefined) return annulus(modulus);
  return outside ? OUTSIDE : DISK;
}

export function sketchOf(
  problem: SceneGeometry,
  outline: Outline,
  quality: keyof typeof QUALITY,
  control: Control = {},
): { sketch: Sketch; match?: (pointer: Pointer) => Match | undefined } {
  const { region, scene, at, box } = problem;
  const { tolerance, stray, bend } = QUALITY[quality];
  const {
    measures: measured,
    green,
    roundMap,
  } = preview(region, { at, reflect: scene.reflect, tolerance, ...control });
  const measures = measuresFrom(measured, "rough");
  const map = roundMap();
  if (!map) {
    const grid = levelLines({ region, pole: at, green }, box, bend);
    return { sketch: { outline, measures, grid } };
  }
  const whole = targetOf(map, region.outside);
  const target = quality === "hasty" && region.walls.length > MANY_WALLS ? sparse(whole) : whole;
  const match = matcher(region, map);
  const strokes = joined(arcsOf(region, map, target, measured.pieces), outline, 2);
  const image = { ...target, strokes, at: at && match({ z: at })?.w };
  const grid = gridLines(map, target, stray * box.size);
  return { sketch: { outline, measures, image, grid }, match };
}
