// A shape's boundary as lines to draw.

import type { Curve } from "../../geometry/curves";
import type { Region, Wall } from "../../geometry/regions/region";
import { type Complex, abs, add, complex, distance, scale } from "../../numerics/complex";
import type { Box } from "../../pictures/boundary";
import { sample } from "../../pictures/sample";
import { FEW_PIECES } from "../scene";
import { type LoopEnds, type Stretch, loopEndsOf } from "../stretches";
import type { Placed, Stroke } from "../strokes";
import { commandFor } from "./files";
import type { SceneGeometry } from "./scene-geometry";
import { usualSubject } from "./usual-subject";

/** Where a piece's measure is written: beside `at`, in the direction `towards`. */
export interface Caption {
  readonly piece: number;
  readonly at: Complex;
  readonly towards: Complex;
}

export interface Outline {
  readonly box: Box;
  readonly outside: boolean;
  /** The start; nothing for infinity. */
  readonly at?: Complex;
  /** Each connected part of the boundary. */
  readonly rims: Complex[][];
  readonly strokes: Stroke[];
  readonly captions: Caption[];
  /** For each piece, its name and the number of its colour. */
  readonly labels: (string | undefined)[];
  readonly tones: number[];
  readonly reflect: readonly number[];
  /** The two ends of the paper's shapes. */
  readonly ends?: readonly number[];
  readonly loopEnds: LoopEnds;
  /** Whether it has too many pieces to tell apart. */
  readonly isLong: boolean;
  /** What p measures, unless the scene says. */
  readonly usual: readonly Stretch[];
  readonly yDown?: boolean;
  readonly command: string;
}

/** `at` gives the point that is this share of the way along the curve. */
export function pointsAlong<Point extends Complex>(
  curve: Curve,
  size: number,
  at: (share: number) => Point,
): Point[] {
  if (curve.kind === "segment") return [at(0), at(1)];
  return sample(at, curve.length > size / 20 ? 8 : 1, size / 1e4);
}

/** The place that is this share of the way along a wall. */
export const placeOn = ({ piece, from, to }: Wall, share: number): number =>
  piece + (1 + from + share * (to - from)) / 2;

/** Without the points that would fall on one pixel, in a picture that is enlarged a few times. */
function thinned<Point extends Complex>(points: Point[], size: number): Point[] {
  const gap = size / (points.length > 20_000 ? 600 : 6000);
  let kept = points[0];
  return points.filter(
    (point, k) =>
      k === 0 || k === points.length - 1 || (distance(point, kept) > gap && (kept = point)),
  );
}

/** Pieces that share a label share a colour, so a new vertex changes none. */
function tonesOf({ pieces, provenance: { ends } }: Region): number[] {
  if (ends) return pieces.map((_, k) => (ends.includes(k) ? 1 : 0));
  if (pieces.length > FEW_PIECES) return pieces.map(() => 0);
  const names = pieces.map(({ label }, k) => label ?? k);
  const distinct = [...new Set(names)];
  return distinct.length > 1 ? names.map((name) => distinct.indexOf(name)) : [...pieces.keys()];
}

/** The unit normal that points into the region. */
export function inward(curve: Curve, t: number): Complex {
  const { x, y } = curve.derivative(t);
  return scale(complex(-y, x), 1 / abs({ x, y }));
}

/** On a long boundary, joins each stroke to the one before it, if it goes on from there and looks alike. */
export function joined(
  strokes: readonly Stroke[],
  { isLong, reflect }: Pick<Outline, "isLong" | "reflect">,
  size: number,
): Stroke[] {
  if (!isLong) return [...strokes];
  const reflecting = new Set(reflect);
  const runs: Stroke[] = [];
  for (const { piece, points } of strokes) {
    const run = runs.at(-1);
    const last = run?.points.at(-1);
    const goesOn =
      last?.place === points[0].place &&
      reflecting.has(run!.piece) === reflecting.has(piece) &&
      distance(last, points[0]) < size / 100;
    if (goesOn) run!.points.push(...points.slice(1));
    else runs.push({ piece, points: [...points] });
  }
  return runs.map(({ piece, points }) => ({ piece, points: thinned(points, size) }));
}

function captionsOf({ pieces, circuits, outside }: Region): Caption[] {
  if (pieces.length > FEW_PIECES) return [];
  const captions = new Map<number, Caption>();
  circuits.forEach((walls, circuit) => {
    for (const { curve, piece, twin } of walls.toSorted(
      (a, b) => a.curve.length - b.curve.length,
    )) {
      // Beyond the wall, unless there may be no room there.
      const side = twin || outside || circuit > 0 ? 1 : -1;
      captions.set(piece, { piece, at: curve.point(0), towards: scale(inward(curve, 0), side) });
    }
  });
  return [...captions.values()];
}

export function outlineOf(problem: SceneGeometry): Outline {
  const { region, box, at, scene } = problem;
  const { size } = box;
  const look = { isLong: region.pieces.length > FEW_PIECES, reflect: scene.reflect };
  const strokeOf = (wall: Wall): Stroke => {
    const { curve, piece, twin } = wall;
    const pointAt = (share: number): Placed => {
      const t = 2 * share - 1;
      // The two sides of a slit are drawn a hair apart.
      const z = twin ? add(curve.point(t), scale(inward(curve, t), size / 300)) : curve.point(t);
      return { x: z.x, y: z.y, place: placeOn(wall, share) };
    };
    return { piece, points: pointsAlong(curve, size, pointAt) };
  };
  const strokes = region.circuits.map((walls) => walls.map(strokeOf));
  return {
    ...look,
    box,
    at,
    outside: region.outside,
    rims: strokes.map((rim) =>
      thinned(
        rim.flatMap(({ points }) => points),
        size,
      ),
    ),
    strokes: joined(strokes.flat(), look, size),
    captions: captionsOf(region),
    labels: region.pieces.map(({ label }) => label),
    ends: region.provenance.ends,
    tones: tonesOf(region),
    loopEnds: loopEndsOf(region.loops),
    usual: usualSubject(problem),
    yDown: scene.yDown,
    command: commandFor(problem),
  };
}
