// From a point on the boundary to where it lies in a solution's mesh.

import type { Wall } from "../../../geometry/regions/region";
import { type Complex, abs } from "../../../numerics/complex";
import { finePoint, separation } from "../../../numerics/fine-point";
import type { LaplacePanel } from "../mesh/panel";
import { sideOf } from "../mesh/sides";
import type { Solution } from "../solve/solution";
import type { Face } from "../problem/face";

/** A point of the boundary, as seen from the region. */
export interface MeshPoint {
  readonly panel: LaplacePanel;
  readonly face: Face;
  readonly r: number;
  /** How far it is from the point that was asked for. */
  readonly gap?: number;
}

/** The places that a point may stand for, nearest first: more than one on a slit or at a pinch. */
export function meshPointsAt({ problem, mesh }: Solution, z: Complex, wall?: Wall): MeshPoint[] {
  const point = finePoint(z);
  const found: Required<MeshPoint>[] = [];
  mesh.tree.search(
    point,
    ({ radius }) => 1.001 * radius + 8 * problem.region.resolution + 2e-12 * problem.unit,
    (index) => {
      const panel = mesh.panels[index];
      const r = separation(point, panel.subcurve.root) === 0 ? 0 : panel.foot(point);
      const gap = separation(point, panel.point(r));
      for (const face of problem.edges[panel.edge].faces) {
        if (!wall || face.wall === wall) found.push({ panel, face, r, gap });
      }
    },
  );
  found.sort((a, b) => a.gap - b.gap || a.r - b.r);
  const slack = (Number.EPSILON * abs(z)) / 2 + found[0].panel.positionError;
  // A point that is clearly off a slit is on one side of it.
  const isFacing = ({ panel, face, r, gap }: Required<MeshPoint>): boolean =>
    !face.wall.twin ||
    Boolean(wall) ||
    r === 0 ||
    gap <= slack ||
    panel.preimage(point).y * sideOf(panel, face) >= 0;
  const nearest = found.filter((place) => place.gap <= found[0].gap + slack && isFacing(place));
  return nearest.filter(({ face }, k) => nearest.findIndex((it) => it.face === face) === k);
}

/** The place where each wall starts. */
export function wallStarts({ problem, mesh }: Solution): Map<Wall, MeshPoint> {
  const starts = new Map<Wall, MeshPoint>();
  for (const panel of mesh.panels) {
    if (!panel.corner) continue;
    for (const face of problem.edges[panel.edge].faces) {
      const isFirst = face.previous.wall !== face.wall || !starts.has(face.wall);
      if (sideOf(panel, face) > 0 && isFirst) starts.set(face.wall, { panel, face, r: 0 });
    }
  }
  return starts;
}
