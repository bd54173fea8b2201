import type { Curve } from "../../../geometry/curves";
import { ClusterTree, type Interactions } from "../../../numerics/cluster-tree";
import { abs, cross, distance, dot } from "../../../numerics/complex";
import { difference, separation } from "../../../numerics/fine-point";
import type { Bases } from "./basis";
import { type Corner, LaplacePanel } from "./panel";
import type { BoundaryValueProblem } from "../problem/problem";
import type { Face } from "../problem/edges";

/** Past this exponent the solution is so flat at a corner that plain polynomials fit it. */
const FLAT_EXPONENT = 40;
/** Entries of the matrix between neighbours: 1.6 GB. */
const MAX_ENTRIES = 2e8;
export const MAX_UNKNOWNS = 3e6;

/** The panels of all the edges, in order along them, and which of them are neighbours. */
export interface Mesh extends Interactions {
  readonly panels: readonly LaplacePanel[];
  readonly tree: ClusterTree<LaplacePanel>;
}

/** Nothing, if the mesh would take too much memory. */
export function meshOf(panels: readonly LaplacePanel[]): Mesh | undefined {
  const unknowns = panels.reduce((sum, { order }) => sum + order, 0);
  if (unknowns > MAX_UNKNOWNS) return undefined;
  const tree = new ClusterTree(panels, 1);
  const interactions = tree.interactions(MAX_ENTRIES / (unknowns / panels.length) ** 2);
  return interactions && { ...interactions, panels, tree };
}

/** A panel's length over the width of what lies on one side of its middle. */
export function slendernessOf({ panels, neighbours }: Mesh, index: number, side: number): number {
  const panel = panels[index];
  const middle = panel.point(0.5);
  const tangent = panel.velocity(0.5);
  let width = panel.length;
  for (const other of neighbours[index].map((near) => panels[near])) {
    if (other === panel || separation(middle, other.centre) - other.radius >= width) continue;
    const across = difference(other.point(other.foot(middle)), middle);
    if (side * cross(tangent, across) > Math.abs(dot(tangent, across)))
      width = Math.min(width, abs(across));
  }
  return panel.length / width;
}

const onOneCircle = (a: Curve, b: Curve): boolean =>
  a.kind === "arc" && b.kind === "arc" && distance(a.centre, b.centre) <= 1e-14 * a.radius;

/**
 * Between straight sides at an angle π/λ, a solution that is level on both is a power series in
 * the distance to the power λ, or λ/2 if just one side reflects. Curvature and data add other powers.
 */
function cornerAt(starting: readonly Face[], { level, jumps }: BoundaryValueProblem): Corner {
  const exponents = starting.map(
    ({ angle, reflecting, previous }) =>
      Math.PI / angle / (reflecting === previous.reflecting ? 1 : 2),
  );
  const exponent = Math.min(...exponents);
  const other = Math.max(...exponents);
  const isPlain = ({ wall: { curve }, previous, angle }: Face): boolean =>
    (curve.kind === "segment" && previous.wall.curve.kind === "segment") ||
    (angle === Math.PI && exponent === 1 && onOneCircle(curve, previous.wall.curve));
  const smoothness = Math.min(
    level ? Infinity : Math.min(1, 2 * exponent),
    // A ramp's vortex makes a field beyond the walls too, which has the outer angle's powers.
    !level && jumps.length > 0
      ? Math.max(0.5, Math.PI / (2 * Math.PI - starting[0].angle))
      : Infinity,
    // Without one, v grows like a logarithm, which no halving makes smoother.
    starting.some(({ jump, ramped }) => jump !== 0 && !ramped) ? 0 : Infinity,
    starting.every(isPlain) ? Infinity : exponent + 1,
    other > exponent * (1 + 1e-13) ? other : Infinity,
  );
  // Any whole fraction of the exponent keeps the series; a small one lets other powers fit better.
  const isSmooth = exponent === 1 && starting.every(({ jump }) => jump === 0);
  const greatest = level || isSmooth ? 2 : 0.5;
  const power = exponent > FLAT_EXPONENT ? 1 : exponent / Math.ceil(exponent / greatest - 0.01);
  return { exponent, power, smoothness, isSingular: exponent !== 1 || smoothness < Infinity };
}

/** The fewest panels that follow the boundary. */
export function coarsePanels(
  problem: BoundaryValueProblem,
  bases: Bases,
  order: number,
  accuracy: number,
): LaplacePanel[] {
  return problem.edges.flatMap(({ subcurves, faces }, edge) => {
    const [first, last] = [true, false].map((atStart) =>
      cornerAt(
        faces.map((face) => (face.forward === atStart ? face : face.next)),
        problem,
      ),
    );
    return subcurves.map((subcurve, k) => {
      const corner = k === 0 ? first : k === subcurves.length - 1 ? last : undefined;
      const basis = bases.get(order, corner?.power ?? 1);
      return new LaplacePanel(subcurve, edge, basis, order, accuracy, corner);
    });
  });
}

/**
 * Makes a function continuous along the reflecting walls, given its samples on each panel up to
 * a constant. `samplesOn` has them from the root to the tip, and nothing for other panels.
 */
export function joinUp(
  { reflectingGraph, edges }: BoundaryValueProblem,
  panels: readonly LaplacePanel[],
  samplesOn: (panel: number) => Float64Array | undefined,
): void {
  if (reflectingGraph.roots.length === 0) return;
  const all = panels.map((_, i) => samplesOn(i));
  const rises = new Float64Array(edges.length);
  all.forEach((samples, i) => {
    const { edge, subcurve } = panels[i];
    if (samples) rises[edge] += subcurve.direction * (samples.at(-1)! - samples[0]);
  });
  const levels = reflectingGraph.levels(rises);
  all.forEach((samples, i) => {
    if (!samples) return;
    const { edge, subcurve } = panels[i];
    const [first, last] =
      subcurve.direction > 0 ? [0, samples.length - 1] : [samples.length - 1, 0];
    const start = samples[first];
    for (let j = 0; j < samples.length; j++) samples[j] += levels[edge] - start;
    levels[edge] = samples[last];
  });
}

/**
 * For densities with these totals on the panels, the Ψ(1) of each with which their Cauchy
 * integrals join. `balance` finds Ψ at the start of each edge, from its rise along them.
 */
export function tipsOf(
  panels: readonly LaplacePanel[],
  totals: Float64Array,
  edges: number,
  balance: (rises: Float64Array) => Float64Array,
): Float64Array {
  const rises = new Float64Array(edges);
  panels.forEach(({ edge }, i) => (rises[edge] += totals[i]));
  const levels = balance(rises);
  return totals.map((total, i) => {
    const { edge, subcurve } = panels[i];
    const before = levels[edge];
    levels[edge] += total;
    return subcurve.direction > 0 ? levels[edge] : -before;
  });
}
