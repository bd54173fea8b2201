// What `stadium inspect` prints, as the object of --json. Points are in the file's coordinates.

import type { Curve } from "../../geometry/curves";
import { interiorPoint } from "../../geometry/regions/interior-point";
import { regionOf } from "../../geometry/regions/region";
import { type Complex, complex } from "../../numerics/complex";
import { InputError } from "../../numerics/input";
import type { Outline } from "../../outlines";
import type { Contents } from "../../outlines/contents";
import { type Box, boxOf } from "../../outlines/polygon";
import { type Summary, summaryOf } from "../../outlines/summary";

/** Enough to bracket each extreme of a piece, which a search then narrows down. */
const SAMPLES = 32;
const SEARCH_STEPS = 60;

export interface PieceEntry {
  readonly number: number;
  readonly loop: number;
  readonly kind: "segment" | "arc" | "curve";
  /** The vertex with the piece's own number, as --corners counts. */
  readonly start: Complex;
  readonly end: Complex;
  readonly length: number;
  readonly label?: string;
  readonly origin?: string;
}

interface Taken extends Omit<Summary, "pieces"> {
  readonly outside: boolean;
  readonly sphere: boolean;
  readonly extent: Box;
  /** A point well inside. */
  readonly at?: Complex;
  readonly pieces: readonly PieceEntry[];
}

export interface Report extends Partial<Taken>, Omit<Contents, "outline" | "lines"> {
  readonly warnings: readonly string[];
  readonly notes: readonly string[];
  /** Why no shape was taken. */
  readonly error?: string;
}

export const inFile = ({ coordinates }: Outline, z: Complex): Complex =>
  coordinates?.fromPlane(z) ?? complex(z.x, z.y);

/** The points of a curve that lie furthest left, right, down and up. */
function extremesOf(point: (t: number) => Complex): Complex[] {
  const parameters = Array.from({ length: SAMPLES + 1 }, (_, k) => (2 * k) / SAMPLES - 1);
  const samples = parameters.map(point);
  const heights = [(z: Complex) => z.x, (z: Complex) => z.y];
  return [...heights, ...heights.map((height) => (z: Complex) => -height(z))].map((height) => {
    const best = samples.reduce((top, z, k) => (height(z) > height(samples[top]) ? k : top), 0);
    let [low, high] = [parameters[best - 1] ?? -1, parameters[best + 1] ?? 1];
    for (let step = 0; step < SEARCH_STEPS; step++) {
      const [a, b] = [(2 * low + high) / 3, (low + 2 * high) / 3];
      if (height(point(a)) < height(point(b))) low = a;
      else high = b;
    }
    return height(point(low)) > height(samples[best]) ? point(low) : samples[best];
  });
}

function takenFrom(outline: Outline): Taken {
  const { shape, origins, coordinates } = outline;
  const { loops, walls, outside } = regionOf(shape);
  const loopOf = loops.flatMap((loop, k) => loop.map(() => k + 1));
  // On the sphere, every edge is straight in the file's coordinates.
  const farthest = (curve: Curve): Complex[] =>
    coordinates || curve.kind === "segment"
      ? [inFile(outline, curve.start)]
      : extremesOf((t) => curve.point(t));
  return {
    ...summaryOf(shape, coordinates),
    outside,
    sphere: coordinates !== undefined,
    extent: boxOf(walls.flatMap(({ curve }) => farthest(curve))),
    at: outside ? undefined : inFile(outline, interiorPoint(shape)),
    pieces: shape.pieces.map((curve, k) => ({
      number: k + 1,
      loop: loopOf[k],
      kind: curve.kind === "parametric" ? "curve" : curve.kind,
      start: inFile(outline, curve.start),
      end: inFile(outline, curve.end),
      length: curve.length * (coordinates?.scale(curve.point(0)) ?? 1),
      label: curve.label,
      origin: origins[k],
    })),
  };
}

export function reportOn({
  format,
  outline,
  shapes,
  loops,
  names,
  layers,
  leftOut,
}: Contents): Report {
  const held = { shapes, loops, names, layers, leftOut };
  return outline instanceof InputError
    ? { format, error: outline.message, ...held, warnings: [], notes: [] }
    : { format, ...takenFrom(outline), ...held, warnings: outline.warnings, notes: outline.notes };
}
