// Is a point inside? Boundaries and regions both answer by the winding number of their curves.

import { type Complex, cross, sub } from "../../numerics/complex";
import type { Curve } from "../curves";
import { heading } from "../curves/corner";
import { nearestOf } from "./queries";
import { FLATNESS, type StripNode, turnAbout } from "./strip-tree";

/** Within this share of a curve's length, the tree's chords could pass on the wrong side of a point. */
const GRAZING = 10 * FLATNESS;
/** A parameter this near ±1 counts as an end, where one curve's tangent does not tell the side. */
const AT_END = 1e-9;

/** The closed chains of curves round a region. */
export interface Enclosure {
  readonly tree: StripNode;
  /** A point this near to a curve is on it. */
  readonly resolution: number;
  /** 1 if the region is on the left of every curve, −1 if on the right. */
  readonly orientation: 1 | -1;
  /** Whether the region holds infinity. */
  readonly outside: boolean;
  /** The curves, as the tree numbers them. One with a twin has the region on both sides. */
  readonly walls: readonly { readonly curve: Curve; readonly twin?: unknown }[];
}

/** Positive if z lies to the left of the curve at t. */
export function sideOf(curve: Curve, t: number, z: Complex): number {
  const tangent = t === 1 || t === -1 ? heading(curve, t) : curve.derivative(t);
  return cross(tangent, sub(z, curve.point(t)));
}

export function locateIn(enclosure: Enclosure, z: Complex): "inside" | "boundary" | "outside" {
  const { tree, resolution, orientation, outside, walls } = enclosure;
  const { piece, t, distance } = nearestOf(tree, z);
  if (distance <= resolution) return "boundary";
  if (!Number.isFinite(z.x + z.y)) return "outside";

  const { curve, twin } = walls[piece];
  const isGrazing =
    curve.kind !== "segment" && distance < GRAZING * curve.length && Math.abs(t) < 1 - AT_END;
  if (isGrazing) return twin || orientation * sideOf(curve, t, z) > 0 ? "inside" : "outside";

  // The curves wind once round a point of a bounded region, and not at all round any other point.
  // For a region that holds infinity, both numbers are one less.
  const winding = Math.round((orientation * turnAbout(tree, z, resolution)) / (2 * Math.PI));
  return winding >= (outside ? 0 : 1) ? "inside" : "outside";
}
