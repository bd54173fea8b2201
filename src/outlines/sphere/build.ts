// Building a shape from projected loops, and telling of it in degrees.

import { BoundaryError } from "../../geometry/regions/boundary";
import { formatNear } from "../../geometry/curves/curve";
import { interiorPoint } from "../../geometry/regions/interior-point";
import { Region } from "../../geometry/regions/region";
import { complex } from "../../numerics/complex";
import { InputError } from "../../numerics/input";
import { type Built, build } from "../build";
import type { OutlineOptions } from "../options";
import type { Projected } from ".";

/** A point as geometry/ writes it in a message. */
const POINT = /\((-?[\d.]+(?:e[-+]\d+)?), (-?[\d.]+(?:e[-+]\d+)?)\)/g;

/**
 * Edges that only touch in degrees may cross by a hair once they are projected and rounded to arcs.
 * If the loops do not cross as given, such crossings are cut, which leaves the same region.
 */
function withoutHairs(
  { loops, rings, coordinates }: Projected,
  options: OutlineOptions,
): Built | undefined {
  const { at, outside } = options;
  let given: Built;
  try {
    given = build(rings, { outside });
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
  const start = at ?? (outside ? undefined : interiorPoint(given.shape));
  const built = build(loops, { outside, repair: true, at: start && coordinates.toPlane(start) });
  const notes = built.notes.map((note) =>
    note.replace(/crosses (itself near .*), and was cut there/, "touches $1"),
  );
  return { ...built, notes };
}

export function buildProjected(projected: Projected, options: OutlineOptions): Built {
  const { loops, coordinates } = projected;
  const inDegrees = (text: string): string =>
    text.replace(POINT, (_, x, y) =>
      formatNear(coordinates.fromPlane(complex(Number(x), Number(y))), 1e-6),
    );
  const attempt = (): Built => {
    try {
      return build(loops, { ...options, at: options.at && coordinates.toPlane(options.at) });
    } catch (error) {
      const built = error instanceof BoundaryError && withoutHairs(projected, options);
      if (built) return built;
      throw error;
    }
  };
  try {
    const { shape, ...built } = attempt();
    if (!(shape instanceof Region)) return { ...built, shape };
    // Solvers pass a region's own notes on, so those must be in degrees too.
    const notes = built.notes.map(inDegrees);
    return {
      ...built,
      notes,
      shape: new Region(shape.loops, { ...shape, notes }, shape.resolution),
    };
  } catch (error) {
    if (error instanceof InputError) error.message = inDegrees(error.message);
    throw error;
  }
}
