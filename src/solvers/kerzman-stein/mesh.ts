import type { Boundary } from "../../geometry/regions/boundary";
import { cornerAngle } from "../../geometry/panels/panel";
import { runsOf } from "../../geometry/panels/subcurve";
import { abs } from "../../numerics/complex";
import { type FinePoint, difference, finePoint } from "../../numerics/fine-point";
import { InputError } from "../../numerics/input";
import { Basis } from "./basis";
import { type Corner, SzegoPanel } from "./panel";
import { ClusterTree } from "../../numerics/cluster-tree";

export const MAX_PANELS = 40_000;
export const PANELS_PER_LEAF = 2;
/** Past this exponent the map is so flat at a corner that plain polynomials fit it. */
const FLAT_EXPONENT = 40;
/**
 * A panel is halved while a singular point is within this many radii of its centre: just under 2,
 * to avoid ties.
 */
const TOO_NEAR = 1.9;

export const tooIntricate = (): InputError =>
  new InputError(
    `This boundary has too many bends or close approaches for the adaptive method, which takes ` +
      `at most ${MAX_PANELS} panels and 1.6 GB of matrix. Simplify the outline.`,
  );

/** The fewest panels that follow the boundary, in anticlockwise order, with `size` functions each. */
export function coarseMesh(shape: Boundary, size: number, tick: () => void): SzegoPanel[] {
  const smooth = new Basis(size);
  let count = 0;
  const counted = (): void => {
    tick();
    if (++count > MAX_PANELS) throw tooIntricate();
  };
  const { pieces, orientation, resolution } = shape;
  const runs = pieces.flatMap((curve, piece) => {
    const [start, end] = [curve.start, pieces[(piece + 1) % pieces.length].start].map(finePoint);
    const course = { piece, curve, start, end, orientation, resolution };
    return runsOf(course, counted).map(({ subcurves }) => subcurves);
  });
  const corners = runs.map((run, i) => {
    tick();
    const before = new SzegoPanel(runs.at(i - 1)!.at(-1)!, smooth);
    const after = new SzegoPanel(run[0], smooth);
    return shape.orientation > 0 ? cornerOf(before, after) : cornerOf(after, before);
  });
  const panels = runs.flatMap((run, i) =>
    run.map((subcurve, k) => {
      const atEnd = k === run.length - 1 ? corners[(i + 1) % runs.length] : undefined;
      return new SzegoPanel(subcurve, smooth, k === 0 ? corners[i] : atEnd);
    }),
  );
  return shape.orientation > 0 ? panels : panels.reverse();
}

/** The corner between the panel that arrives, going anticlockwise, and the one that leaves. */
function cornerOf(arriving: SzegoPanel, leaving: SzegoPanel): Corner {
  const straight = [arriving, leaving].every((panel) => panel.subcurve.curve.kind === "segment");
  const exponent = Math.PI / cornerAngle(arriving, leaving);
  // The solution is analytic in u = r^(exponent / m) for any odd m. The least m that brings this
  // power down to about 2 is taken, since the kernel is smooth in r itself.
  const divisor = 2 * Math.max(0, Math.ceil(exponent / 4 - 0.51)) + 1;
  const power = exponent > FLAT_EXPONENT ? 1 : exponent / divisor;
  const basis = power === 1 ? leaving.basis : new Basis(leaving.basis.size, power);
  return { exponent, basis, straight };
}

/** Halves a panel `times` over towards its root. The parts are in anticlockwise order. */
export function split(panel: SzegoPanel, times: number): SzegoPanel[] {
  if (times <= 0) return [panel];
  const [inner, outer] = panel.halves();
  const parts = split(inner, times - 1);
  return panel.subcurve.direction > 0 ? [...parts, outer] : [outer, ...parts];
}

/**
 * Halves panels until none is long beside its distance from one of the points, unless it is that
 * point's own corner panel. The solution varies on that scale, and samples could miss it.
 */
export function gradedTowards(
  mesh: SzegoPanel[],
  points: readonly FinePoint[],
  shortest: number,
  tick: () => void,
): SzegoPanel[] {
  for (;;) {
    tick();
    const tree = new ClusterTree(mesh, PANELS_PER_LEAF);
    const crowded = new Set<SzegoPanel>();
    for (const point of points) {
      tick();
      tree.search(
        point,
        (cluster) => 2 * cluster.radius,
        (index) => {
          const panel = tree.members[index];
          const near = abs(difference(point, panel.centre)) < TOO_NEAR * panel.radius;
          const own = panel.corner && abs(difference(point, panel.subcurve.root)) === 0;
          if (near && !own && panel.length > shortest) crowded.add(panel);
        },
      );
    }
    if (crowded.size === 0 || mesh.length > MAX_PANELS) return mesh;
    mesh = mesh.flatMap((panel) => split(panel, crowded.has(panel) ? 1 : 0));
  }
}
