// A shape's boundary as lines to draw.

import type { Curve } from "../../geometry/curves";
import type { Region, Wall } from "../../geometry/regions/region";
import { type Complex, abs, add, complex, distance, scale } from "../../numerics/complex";
import type { Box } from "../../pictures/boundary";
import { sample } from "../../pictures/sample";
import { MAX_EDITED } from "../scene";
import { commandFor } from "./files";
import type { SceneGeometry } from "./scene-geometry";

/** With more pieces than this, they have no captions, and neighbours share a colour. */
const FEW = 24;
/** Into how many stretches of colour a long boundary is cut. */
const STRETCHES = 12;

export interface Stroke {
  /** On a long boundary, the first of the pieces that it runs along. */
  readonly piece: number;
  readonly points: Complex[];
}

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
  /** The piece to speak of, until another is chosen. */
  readonly foremost: number;
  readonly yDown?: boolean;
  readonly command: string;
}

export const pointsAlong = (curve: Curve, size: number): Complex[] =>
  curve.kind === "segment"
    ? [curve.start, curve.end]
    : sample((s) => curve.point(2 * s - 1), curve.length > size / 20 ? 8 : 1, size / 1e4);

/** Without the points that would fall on one pixel. */
function thinned(points: Complex[], size: number): Complex[] {
  const gap = size / (points.length > 20_000 ? 400 : 2000);
  let kept = points[0];
  return points.filter(
    (point, k) =>
      k === 0 || k === points.length - 1 || (distance(point, kept) > gap && (kept = point)),
  );
}

function tonesOf({ pieces, provenance: { ends } }: Region): number[] {
  if (ends) return pieces.map((_, k) => (ends.includes(k) ? 1 : 0));
  if (pieces.length <= FEW) return [...pieces.keys()];
  const names = [...new Set(pieces.map(({ label }) => label))];
  return names.length > 1 && names.length <= FEW
    ? pieces.map(({ label }) => names.indexOf(label))
    : pieces.map((_, k) => Math.floor((k * STRETCHES) / pieces.length));
}

/** The unit normal that points into the region. */
function inward(curve: Curve, t: number): Complex {
  const { x, y } = curve.derivative(t);
  return scale(complex(-y, x), 1 / abs({ x, y }));
}

/** On a long boundary, joins each stroke to the one before it, if they look alike. */
export function joined(
  strokes: readonly Stroke[],
  { tones, reflect }: Pick<Outline, "tones" | "reflect">,
  size: number,
): Stroke[] {
  if (tones.length <= MAX_EDITED) return [...strokes];
  const reflecting = new Set(reflect);
  const lookOf = (piece: number): number => (reflecting.has(piece) ? -1 : tones[piece]);
  const runs: Stroke[] = [];
  for (const { piece, points } of strokes) {
    const run = runs.at(-1);
    const goesOn =
      run &&
      lookOf(run.piece) === lookOf(piece) &&
      distance(run.points.at(-1)!, points[0]) < size / 100;
    if (goesOn) run.points.push(...points.slice(1));
    else runs.push({ piece, points: [...points] });
  }
  return runs.map(({ piece, points }) => ({ piece, points: thinned(points, size) }));
}

function captionsOf({ pieces, circuits, outside }: Region): Caption[] {
  if (pieces.length > FEW) return [];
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
  const look = { tones: tonesOf(region), reflect: scene.reflect };
  const reflecting = new Set(scene.reflect);
  const strokeOf = ({ curve, piece, twin }: Wall): Stroke => {
    // The two sides of a slit are drawn a hair apart.
    const apart = (z: Complex): Complex =>
      add(z, scale(inward(curve, curve.nearest(z).t), size / 300));
    const points = pointsAlong(curve, size);
    return { piece, points: twin ? points.map(apart) : points };
  };
  const strokes = region.circuits.map((walls) => walls.map(strokeOf));
  // Among many pieces, the longest may be far up an inlet.
  const farness = (curve: Curve): number =>
    at && region.pieces.length > FEW ? distance(curve.point(0), at) ** 2 : 1;
  const weightOf = ({ piece, curve }: Wall): number =>
    reflecting.has(piece) ? 0 : curve.length / farness(curve);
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
    foremost: region.walls.reduce((a, b) => (weightOf(b) > weightOf(a) ? b : a)).piece,
    yDown: scene.yDown,
    command: commandFor(problem),
  };
}
