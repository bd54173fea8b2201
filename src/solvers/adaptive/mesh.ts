import type { Boundary } from "../../geometry/boundary";
import { type Complex, abs, angleBetween, mul } from "../../numerics/complex";
import { type FinePoint, difference } from "../../numerics/fine-point";
import { InputError } from "../../numerics/input";
import { Basis } from "./basis";
import { type Corner, Panel } from "./panel";
import { runsOf } from "./stretches";
import { Tree } from "./tree";

export const MAX_PANELS = 40_000;
/** Tangents this nearly opposite do not tell which way the boundary turns. */
const CUSP = 1e-3;
/** An angle this close to 0, π or 2π is one, but for rounding. */
const ANGLE_NOISE = 1e-14;
/** Past this exponent the map is so flat at a corner that plain polynomials fit it. */
const FLAT_EXPONENT = 40;

export const tooIntricate = (): InputError =>
  new InputError(
    `This boundary has too many bends or close approaches for the adaptive method, which takes ` +
      `at most ${MAX_PANELS} panels and 1.6 GB of matrix. Simplify the outline.`,
  );

/** The fewest panels that follow the boundary, in anticlockwise order, with `size` functions each. */
export function coarseMesh(shape: Boundary, size: number, tick: () => void): Panel[] {
  const smooth = new Basis(size);
  let count = 0;
  const counted = (): void => {
    tick();
    if (++count > MAX_PANELS) throw tooIntricate();
  };
  const runs = shape.pieces.flatMap((_, piece) => runsOf(shape, piece, counted));
  const corners = runs.map((run, i) => {
    tick();
    const before = new Panel(runs.at(i - 1)!.at(-1)!, smooth);
    const after = new Panel(run[0], smooth);
    return shape.orientation > 0 ? cornerOf(before, after) : cornerOf(after, before);
  });
  const panels = runs.flatMap((run, i) =>
    run.map((stretch, k) => {
      const atEnd = k === run.length - 1 ? corners[(i + 1) % runs.length] : undefined;
      return new Panel(stretch, smooth, k === 0 ? corners[i] : atEnd);
    }),
  );
  return shape.orientation > 0 ? panels : panels.reverse();
}

/** The corner between the panel that arrives, going anticlockwise, and the one that leaves. */
function cornerOf(arriving: Panel, leaving: Panel): Corner {
  const velocity = (panel: Panel): Complex => mul(panel.rootOfVelocity(0), panel.rootOfVelocity(0));
  const turn = angleBetween(velocity(arriving), velocity(leaving));
  const straight = [arriving, leaving].every((panel) => panel.stretch.curve.kind === "segment");
  let angle = Math.abs(turn) < ANGLE_NOISE ? Math.PI : Math.PI - turn;
  if (!straight && Math.PI - Math.abs(turn) < CUSP) {
    // A cusp. Whether it points out or in depends on which side curves away faster.
    const reach = Math.min(arriving.length, leaving.length);
    const [back, forth] = [arriving, leaving].map((panel) => panel.offset(reach / panel.length));
    const side = angleBetween(forth, back);
    if (side * turn < 0) angle = side > 0 ? 0 : 2 * Math.PI;
  }
  const exponent = Math.PI / angle;
  // Any odd fraction of the exponent keeps the solution analytic in u; one near 1 suits the kernel.
  const divisor = 2 * Math.max(0, Math.ceil(exponent / 4 - 0.51)) + 1;
  const power = exponent > FLAT_EXPONENT ? 1 : exponent / divisor;
  const basis = power === 1 ? leaving.basis : new Basis(leaving.basis.size, power);
  return { exponent, basis, straight };
}

/** Halves a panel `times` over towards its root. The parts are in anticlockwise order. */
export function split(panel: Panel, times: number): Panel[] {
  if (times <= 0) return [panel];
  const [inner, outer] = panel.halves();
  const parts = split(inner, times - 1);
  return panel.stretch.direction > 0 ? [...parts, outer] : [outer, ...parts];
}

/**
 * Halves panels until none is long beside its distance from one of the points, unless it is that
 * point's own corner panel. The solution varies on that scale, and samples could miss it.
 */
export function gradedTowards(
  mesh: Panel[],
  points: readonly FinePoint[],
  shortest: number,
  tick: () => void,
): Panel[] {
  for (;;) {
    tick();
    const tree = new Tree(mesh);
    const crowded = new Set<Panel>();
    for (const point of points) {
      tick();
      tree.search(
        point,
        (cluster) => 2 * cluster.radius,
        (index) => {
          const panel = tree.panels[index];
          const near = abs(difference(point, panel.centre)) < 1.9 * panel.radius;
          const own = panel.corner && abs(difference(point, panel.stretch.root)) === 0;
          if (near && !own && panel.length > shortest) crowded.add(panel);
        },
      );
    }
    if (crowded.size === 0 || mesh.length > MAX_PANELS) return mesh;
    mesh = mesh.flatMap((panel) => split(panel, crowded.has(panel) ? 1 : 0));
  }
}
