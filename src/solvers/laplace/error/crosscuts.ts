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
import { type Complex, abs, complex, cross, scale } from "../../../numerics/complex";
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

/** A wall that cannot be nearer than this share of the best so far is passed over. Across a wide space there are many. */
const NEARLY = 0.9;

export interface Crosscut {
  readonly width: number;
  /** The length of wall that it stands for, over its width. */
  readonly squares: number;
  /** Which of the panel's order + 1 Gauss nodes it starts from; nothing, if it stands for the whole panel. */
  readonly node?: number;
  /** Where it ends: the panel, by its index, the face, and the parameter. */
  readonly index: number;
  readonly face: Face;
  readonly r: number;
}

/** The search for the nearest wall in the cone at a point. Offsets are turned so that the cone's axis is the x-axis. */
class Search {
  width = Infinity;
  /** The panel that was found, and the parameter there. */
  index = -1;
  r = 0;
  /** The latest offset. */
  private x = 0;
  private y = 0;

  constructor(
    private readonly panels: readonly LaplacePanel[],
    private readonly own: LaplacePanel,
    readonly origin: FinePoint,
    private readonly axis: Complex,
  ) {}

  visit({ members, children }: Cluster): void {
    if (children.length === 0) return this.tryPanel(members[0]);
    const first = this.reach(children[0]);
    const second = this.reach(children[1]);
    if (first <= second && first < NEARLY * this.width) this.visit(children[0]);
    if (second < NEARLY * this.width) this.visit(children[1]);
    if (first > second && first < NEARLY * this.width) this.visit(children[0]);
  }

  /** Sets the offset to that of z, and returns its distance from the cone's nearer side, or less: negative inside the cone. */
  private look(z: FinePoint): number {
    const { origin, axis } = this;
    const x = z.x - origin.x + (z.fineX - origin.fineX);
    const y = z.y - origin.y + (z.fineY - origin.fineY);
    this.x = x * axis.x + y * axis.y;
    this.y = y * axis.x - x * axis.y;
    return Math.abs(this.y) * COSINE - this.x * SINE;
  }

  private get distance(): number {
    return Math.sqrt(this.x * this.x + this.y * this.y);
  }

  /** At most the distance to anything in the cluster that lies in the cone. */
  private reach({ centre, radius }: Cluster): number {
    return this.look(centre) > radius ? Infinity : this.distance - radius;
  }

  private offer(width: number, index: number, r: number): void {
    if (width >= this.width) return;
    this.width = width;
    this.index = index;
    this.r = r;
  }

  private tryPanel(index: number): void {
    const panel = this.panels[index];
    if (panel === this.own) return;
    const r = panel.foot(this.origin);
    if (this.look(panel.point(r)) < 0) return this.offer(this.distance, index, r);
    // Otherwise its nearest point in the cone is where it, taken as straight, crosses a side.
    this.look(panel.subcurve.root);
    const { x, y } = this;
    this.look(panel.subcurve.tip);
    const chordX = this.x - x;
    const chordY = this.y - y;
    for (let sign = 1; sign >= -1; sign -= 2) {
      const along = (x * sign * SINE - y * COSINE) / (COSINE * chordY - sign * SINE * chordX);
      const ahead = x + chordX * along;
      if (along >= 0 && along <= 1 && ahead > 0) this.offer(ahead / COSINE, index, along);
    }
  }
}

/** The crosscut from the point r of a face of a panel; nothing, if no wall faces it. */
function crosscutFrom(
  { edges }: BoundaryValueProblem,
  { panels, tree }: Mesh,
  panel: LaplacePanel,
  face: Face,
  r: number,
): Pick<Crosscut, "width" | "index" | "face" | "r"> | undefined {
  const tangent = panel.velocity(r);
  const inward = scale(complex(-tangent.y, tangent.x), sideOf(panel, face) / abs(tangent));
  const search = new Search(panels, panel, panel.point(r), inward);
  search.visit(tree.root);
  if (search.index < 0) return undefined;

  const other = panels[search.index];
  const { faces } = edges[other.edge];
  const across = difference(search.origin, other.point(search.r));
  const isOnLeft = cross(other.velocity(search.r), across) > 0;
  const facing = faces.find((one) => sideOf(other, one) > 0 === isOnLeft) ?? faces[0];
  // Rounding cannot tell a narrower gap from none.
  const width = Math.max(search.width, Number.EPSILON * panel.length);
  return { width, index: search.index, face: facing, r: search.r };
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
  const withSquares = (cut: typeof middle, length: number, node?: number): Crosscut => ({
    width: cut.width,
    squares: length / cut.width,
    node,
    index: cut.index,
    face: cut.face,
    r: cut.r,
  });
  if (middle.width >= panel.length) return [withSquares(middle, panel.length)];
  const { weights } = unitRule(panel.order + 1);
  const cuts: Crosscut[] = [];
  panel.nodes(panel.order + 1).forEach((r, node) => {
    const cut = crosscutFrom(problem, mesh, panel, face, r);
    if (cut) cuts.push(withSquares(cut, weights[node] * panel.speed(r), node));
  });
  return cuts;
}
