// Where the region is narrow. A crosscut runs from a point of a wall to the nearest wall that faces it:
//
//        ──────────────●───────────────  the facing wall
//                ╲     ┆     ╱
//                  ╲   ┆ w ╱             it is sought within 60° of the normal
//                    ╲ ┆ ╱
//        ━━━━━━━━━━━━━━●━━━━━━━━━━━━━━━  a length ds of this wall has ds/w squares beside it
//
// The number of squares is the conductance across a channel, and also the resistance along it.

import type { Cluster } from "../../../numerics/cluster-tree";
import { type Complex, abs, add, conj, cross, mul, scale, sub } from "../../../numerics/complex";
import { type FinePoint, difference } from "../../../numerics/fine-point";
import { unitRule } from "../../../numerics/legendre";
import type { Mesh } from "../mesh/mesh";
import type { LaplacePanel } from "../mesh/panel";
import { sideOf } from "../mesh/sides";
import type { Face } from "../problem/face";
import type { BoundaryValueProblem } from "../problem/problem";

/** Of the cone's half-angle. At 60° it sees into every corner of up to 150°, but not along a smooth wall. */
const COSINE = 0.5;
const SINE = Math.sqrt(3) / 2;

export interface Crosscut {
  readonly width: number;
  /** The length of wall that it stands for, over its width. */
  readonly squares: number;
  /** Which of the panel's order + 1 Gauss nodes it starts from; nothing, if it stands for the whole panel. */
  readonly node?: number;
  /** The panel, by its index, and the face at which it ends. */
  readonly index: number;
  readonly face: Face;
}

/** A point and the direction in which it looks. Offsets from it are turned so that this is the x-axis. */
interface View {
  readonly origin: FinePoint;
  readonly turn: Complex;
}

const offsetIn = ({ origin, turn }: View, z: FinePoint): Complex =>
  mul(difference(z, origin), turn);

/** The distance from the cone's nearer side, or less; negative inside the cone. */
const outsideCone = ({ x, y }: Complex): number => Math.abs(y) * COSINE - x * SINE;

/** The distance to a panel's nearest point within the cone, and that point's parameter. */
function nearestInCone(view: View, panel: LaplacePanel): { width: number; r: number } {
  const r = panel.foot(view.origin);
  const foot = offsetIn(view, panel.point(r));
  if (outsideCone(foot) < 0) return { width: abs(foot), r };
  // Otherwise it is where the panel, taken as straight, crosses a side of the cone.
  const root = offsetIn(view, panel.subcurve.root);
  const chord = sub(offsetIn(view, panel.subcurve.tip), root);
  let nearest = { width: Infinity, r };
  for (const sign of [1, -1]) {
    const side = { x: COSINE, y: sign * SINE };
    const along = cross(root, side) / cross(side, chord);
    if (!(along >= 0 && along <= 1)) continue;
    const crossing = add(root, scale(chord, along));
    if (crossing.x > 0 && abs(crossing) < nearest.width)
      nearest = { width: abs(crossing), r: along };
  }
  return nearest;
}

/** The crosscut from the point r of a face of a panel; nothing, if no wall faces it. */
function crosscutFrom(
  { edges }: BoundaryValueProblem,
  { panels, tree }: Mesh,
  panel: LaplacePanel,
  face: Face,
  r: number,
): Pick<Crosscut, "width" | "index" | "face"> | undefined {
  const tangent = panel.velocity(r);
  const inward = scale({ x: -tangent.y, y: tangent.x }, sideOf(panel, face) / abs(tangent));
  const view = { origin: panel.point(r), turn: conj(inward) };
  let best = { width: Infinity, r: 0, index: -1 };

  /** At most the distance to anything in the cluster that lies in the cone. */
  const reach = ({ centre, radius }: Cluster): number => {
    const offset = offsetIn(view, centre);
    return outsideCone(offset) > radius ? Infinity : abs(offset) - radius;
  };
  const visit = ({ members, children }: Cluster): void => {
    for (const index of members) {
      if (panels[index] === panel) continue;
      const found = nearestInCone(view, panels[index]);
      if (found.width < best.width) best = { ...found, index };
    }
    if (children.length === 0) return;
    const reaches = [reach(children[0]), reach(children[1])];
    const nearer = reaches[0] <= reaches[1] ? 0 : 1;
    if (reaches[nearer] < best.width) visit(children[nearer]);
    if (reaches[1 - nearer] < best.width) visit(children[1 - nearer]);
  };
  visit(tree.root);
  if (best.index < 0) return undefined;

  const other = panels[best.index];
  const { faces } = edges[other.edge];
  const isOnLeft = cross(other.velocity(best.r), difference(view.origin, other.point(best.r))) > 0;
  const facing = faces.find((one) => sideOf(other, one) > 0 === isOnLeft) ?? faces[0];
  // Rounding cannot tell a narrower gap from none.
  const width = Math.max(best.width, Number.EPSILON * panel.length);
  return { width, index: best.index, face: facing };
}

/** One from the middle of a face of a panel; or if the panel is longer than that, one from each node. */
export function crosscutsOn(
  problem: BoundaryValueProblem,
  mesh: Mesh,
  index: number,
  face: Face,
): Crosscut[] {
  const panel = mesh.panels[index];
  const middle = crosscutFrom(problem, mesh, panel, face, 0.5);
  if (!middle) return [];
  if (middle.width >= panel.length) return [{ ...middle, squares: panel.length / middle.width }];
  const { weights } = unitRule(panel.order + 1);
  return [...panel.nodes(panel.order + 1)].flatMap((r, node) => {
    const cut = crosscutFrom(problem, mesh, panel, face, r);
    return cut ? [{ ...cut, node, squares: (weights[node] * panel.speed(r)) / cut.width }] : [];
  });
}
