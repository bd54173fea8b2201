// The boundary as the numbers that assembly/parts/edges.ts reads.

import { Arc } from "../../geometry/curves/arc";
import { Segment } from "../../geometry/curves/segment";
import type { StripNode } from "../../geometry/searching/strip-tree";
import { treeOf } from "../../geometry/searching/queries";
import { type Complex, abs, distance, scale, sub } from "../../numerics/complex";
import type { Edge } from "./edges";
import type { Circle } from "./enclosing";

// The number of fields in the kernel's `Edge` and `Box`.
export const EDGE_NUMBERS = 12;
const BOX_NUMBERS = 8;
/** A disk inside an arc stays a little smaller than the arc, and so touches it only once. */
const DISK_IN_ARC = 0.999;

/** Boxes are this much too large, so that their rounding never decides which edge is found. */
const SLACK = 1e-14;

export interface PackedEdges {
  readonly edges: Float64Array;
  readonly boxes: Float64Array;
}

/** Coordinates in which the circle is the unit circle. */
export const toUnitCircle = ({ centre, radius }: Circle, z: Complex): Complex =>
  scale(sub(z, centre), 1 / radius);

/** The fields of the kernel's `Edge`, in order, up to its two pieces. */
function numbersOf(curve: Arc | Segment): number[] {
  const chord = sub(curve.end, curve.start);
  const half = abs(chord) / 2;
  const axis = scale(chord, 0.5 / half);
  const bulge = curve.kind === "arc" ? curve.bulge : 0;
  // The bulge is tan(θ/2), where θ is the turn from the middle to the end.
  const cos = (1 - bulge * bulge) / (1 + bulge * bulge);
  const sin = (2 * bulge) / (1 + bulge * bulge);
  const x = curve.start.x + (chord.x + bulge * chord.y) / 2;
  const y = curve.start.y + (chord.y - bulge * chord.x) / 2;
  const maxRadius = DISK_IN_ARC * Math.abs(half / sin);
  return [x, y, axis.x, axis.y, half, bulge * half, cos, sin, sin / half, maxRadius];
}

/** Cuts the list wherever one curve does not lead to the next. */
function chainsOf<Part extends Arc | Segment>(curves: readonly Part[]): Part[][] {
  const chains: Part[][] = [];
  curves.forEach((curve, k) => {
    if (k === 0 || distance(curves[k - 1].end, curve.start) > curve.length) chains.push([]);
    chains.at(-1)!.push(curve);
  });
  return chains;
}

const countBoxes = ({ halves }: StripNode): number =>
  halves ? 1 + countBoxes(halves[0]) + countBoxes(halves[1]) : 1;

/** The tree as the kernel's `Box` records, each node followed by its first child. */
function flatten(tree: StripNode): Float64Array {
  const boxes = new Float64Array(BOX_NUMBERS * countBoxes(tree));
  let count = 0;
  const write = (node: StripNode): void => {
    const at = BOX_NUMBERS * count;
    count++;
    const { centre, axis, halfLength, halfWidth } = node;
    boxes.set([centre.x, centre.y, axis.x, axis.y, halfLength + SLACK, halfWidth + SLACK], at);
    if (node.halves) {
      write(node.halves[0]);
      boxes[at + 6] = count;
      write(node.halves[1]);
    } else boxes[at + 7] = node.piece;
  };
  write(tree);
  return boxes;
}

/** The edges and their tree of boxes, scaled to lie toUnitCircle the unit circle. */
export function packEdges(given: readonly Edge[], enclosing: Circle): PackedEdges {
  const edges = new Float64Array(EDGE_NUMBERS * given.length);
  const curves: (Arc | Segment)[] = [];
  for (const { start, end, bulge, left, right } of given) {
    const from = toUnitCircle(enclosing, start);
    const to = toUnitCircle(enclosing, end);
    if (distance(from, to) === 0) continue;
    const curve = bulge === 0 ? new Segment(from, to) : new Arc(from, to, bulge);
    edges.set([...numbersOf(curve), left, right], EDGE_NUMBERS * curves.length);
    curves.push(curve);
  }
  return { edges, boxes: flatten(treeOf(chainsOf(curves))) };
}
