import type { Subcurve } from "../../../geometry/panels/subcurve";
import { ClusterTree, type Interactions } from "../../../numerics/cluster-tree";
import { separation } from "../../../numerics/fine-point";
import { type Bases, GREATEST_ORDER } from "./basis";
import { cornerAt } from "./corners";
import { type Corner, LaplacePanel } from "./panel";
import { startOf } from "../problem/edge-graph";
import type { Face } from "../problem/face";
import type { BoundaryValueProblem } from "../problem/problem";

/** The most entries of the matrix between neighbouring panels, which then take 1.6 GB. */
const MAX_ENTRIES = 2e8;
export const MAX_UNKNOWNS = 3e6;

/**
 * A panel's integrals need be only as accurate as its charge calls for. Before that is known, it is taken
 * to be at most so many times the panel's share by length. If that is wrong, the next round mends it.
 */
const MOST_CROWDING = 30;
/** Even so, they stay well within the error of a panel of the lowest order. */
const ROUGHEST_INTEGRAL = 1e-4;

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

/**
 * The fewest panels that follow the boundary, of at least this order. Few can be far longer than the
 * mean, so a further term for each doubling costs little, and may spare a whole round for their sake.
 */
export function coarsePanels(
  problem: BoundaryValueProblem,
  bases: Bases,
  leastOrder: number,
  accuracy: number,
): LaplacePanel[] {
  const count = problem.edges.reduce((sum, { subcurves }) => sum + subcurves.length, 0);
  const shareOf = ({ root, tip }: Subcurve): number =>
    separation(root, tip) / problem.region.perimeter;
  const orderOf = (subcurve: Subcurve): number => {
    const doublings = Math.log2(shareOf(subcurve) * count);
    return Math.min(GREATEST_ORDER, leastOrder + Math.max(0, Math.floor(doublings)));
  };
  // The two edges at an ordinary vertex share its corner.
  const corners: Corner[] = new Array(2 * problem.edges.length);
  const cornerOf = (starting: readonly Face[]): Corner =>
    starting.length > 1
      ? cornerAt(starting, problem)
      : (corners[startOf(starting[0])] ??= cornerAt(starting, problem));
  return problem.edges.flatMap(({ subcurves, faces }, edge) => {
    const first = cornerOf(faces.map((face) => (face.forward ? face : face.next)));
    const last = cornerOf(faces.map((face) => (face.forward ? face.next : face)));
    return subcurves.map((subcurve, k) => {
      const corner = k === 0 ? first : k === subcurves.length - 1 ? last : undefined;
      const order = orderOf(subcurve);
      const basis = bases.get(order, corner?.power ?? 1);
      const share = Math.min(1, MOST_CROWDING * shareOf(subcurve));
      const own = Math.max(accuracy, Math.min(ROUGHEST_INTEGRAL, accuracy / share));
      return new LaplacePanel(subcurve, edge, basis, order, own, corner);
    });
  });
}

/**
 * Makes a function continuous along the Neumann and Robin faces, given its samples on each panel up to
 * a constant. `samplesOn` has them from the root to the tip, and nothing for other panels.
 */
export function joinUp(
  { fluxGraph, edges }: BoundaryValueProblem,
  panels: readonly LaplacePanel[],
  samplesOn: (panel: number) => Float64Array | undefined,
): void {
  if (fluxGraph.roots.length === 0) return;
  const all = panels.map((_, i) => samplesOn(i));
  const rises = new Float64Array(edges.length);
  all.forEach((samples, i) => {
    const { edge, subcurve } = panels[i];
    if (samples) rises[edge] += subcurve.direction * (samples.at(-1)! - samples[0]);
  });
  const levels = fluxGraph.levels(rises);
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
 * A layer with the density dΨ is the Cauchy integral of Ψ, if Ψ is continuous from panel to panel.
 * Given how much Ψ rises on each panel, this finds its value at each tip, with the sign that the
 * panel's direction calls for. `balance` finds Ψ at the start of each edge, from its rise along them.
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
