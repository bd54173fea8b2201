// The two sides of a thin plate are so close that u alone can hardly tell their charges apart, and
// GMRES stalls. But the layers give a constant inside the plate, so F′ is 0 there. A multiple of its
// normal part is therefore added to the condition on u. The solution stays the same, and each side
// now feels its own charge, as in an equation of the second kind.

import { type Complex, abs, complex, cross, dot, mul } from "../../../numerics/complex";
import { difference, separation } from "../../../numerics/fine-point";
import type { Mesh } from "../mesh/mesh";
import { sideOf } from "../mesh/sides";
import type { BoundaryValueProblem } from "../problem/problem";

/** The multiple is chosen to add this to the energy of each node's charge. */
export const PROBE_ENERGY = 0.5;

/** How far it is from a panel's middle to another panel on one side; at most the panel's length. */
function thicknessAt({ panels, neighbours }: Mesh, index: number, side: number): number {
  const panel = panels[index];
  const middle = panel.point(0.5);
  const tangent = panel.velocity(0.5);
  let thickness = panel.length;
  for (const near of neighbours[index]) {
    const other = panels[near];
    if (other === panel || separation(middle, other.centre) - other.radius >= thickness) continue;
    const across = difference(other.point(other.foot(middle)), middle);
    const isOnThatSide = side * cross(tangent, across) > Math.abs(dot(tangent, across));
    if (isOnThatSide) thickness = Math.min(thickness, abs(across));
  }
  return thickness;
}

/**
 * For each node, the factor of F′ behind the wall whose real part joins the condition. Nothing, unless
 * the plate behind this panel is thinner than the nodes' spacing.
 */
export function probesOn(
  problem: BoundaryValueProblem,
  mesh: Mesh,
  index: number,
): Complex[] | undefined {
  const panel = mesh.panels[index];
  const [face, twin] = problem.edges[panel.edge].faces;
  // The known part of F′ is only worked out for constant values on every wall.
  if (twin || !problem.isLevel || !problem.isDirichlet) return undefined;
  const side = sideOf(panel, face);
  if (thicknessAt(mesh, index, -side) * panel.order >= panel.length) return undefined;
  return Array.from(panel.nodes(panel.order), (r, j) => {
    const tangent = panel.velocity(r);
    const size = (PROBE_ENERGY * panel.spacing(j)) / (Math.PI * abs(tangent));
    return mul(tangent, complex(0, side * size));
  });
}
