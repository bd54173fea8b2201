import type { Boundary, Curve } from "../../geometry/boundary";
import { type Complex, abs, angleBetween, cross, mul, scale } from "../../numerics/complex";
import { type FinePoint, difference, finePoint, shifted } from "../../numerics/fine-point";
import { Basis } from "./basis";
import { fitBend } from "./bend";
import { type Corner, Panel, type Stretch } from "./panel";
import { Tree } from "./tree";

/** A curve that is not gentle even on this scale has stopped dead, as a cardioid does at its cusp. */
const SHORTEST_BEND = 2 ** -20;
/** An angle this close to 0, π or 2π is one, but for rounding. */
const ANGLE_NOISE = 1e-14;
/** Past this exponent the map is so flat at a corner that plain polynomials fit it. */
const FLAT_EXPONENT = 40;

/** The fewest panels that follow the boundary, in anticlockwise order, with `size` functions each. */
export function coarseMesh(shape: Boundary, size: number): Panel[] {
  const smooth = new Basis(size);
  const pieces = shape.pieces.map((_, piece) => stretchesOf(shape, piece));
  const corners = pieces.map((stretches, piece) => {
    const before = new Panel(pieces.at(piece - 1)!.at(-1)!, smooth);
    const after = new Panel(stretches[0], smooth);
    return shape.orientation > 0 ? cornerOf(before, after) : cornerOf(after, before);
  });
  const panels = pieces.flatMap((stretches, piece) =>
    stretches.map((stretch, k) => {
      const atEnd = k === stretches.length - 1 ? corners[(piece + 1) % pieces.length] : undefined;
      return new Panel(stretch, smooth, k === 0 ? corners[piece] : atEnd);
    }),
  );
  return shape.orientation > 0 ? panels : panels.reverse();
}

/** Each half of a piece is measured from its own end, where the geometry has to be most exact. */
function stretchesOf(shape: Boundary, piece: number): Stretch[] {
  const curve = shape.pieces[piece];
  const start = finePoint(curve.start);
  const end = finePoint(shape.pieces[(piece + 1) % shape.pieces.length].start);
  const point = (t: number): FinePoint =>
    t <= 0 ? shifted(start, curve.chord(-1, t + 1)) : shifted(end, curve.chord(1, t - 1));
  const cut = (t: number, dt: number): Stretch[] => {
    const gentle =
      curve.kind === "segment" || (inOneSpan(curve, t, dt) && fitBend(curve, t, dt).gentle);
    if (!gentle && Math.abs(dt) > SHORTEST_BEND) {
      return [...cut(t, dt / 2), ...cut(t + dt / 2, dt / 2)];
    }
    const direction = shape.orientation * Math.sign(dt);
    const straight = curve.kind === "segment" || !gentle;
    const chord = curve.chord(t, dt);
    const sag = gentle ? 0 : Math.abs(cross(chord, curve.chord(t, dt / 2))) / abs(chord);
    const blur = curve.kind === "parametric" ? shape.resolution + sag : 0;
    return [{ piece, curve, t, dt, root: point(t), tip: point(t + dt), direction, straight, blur }];
  };
  return [...cut(-1, 1), ...cut(1, -1).reverse()];
}

function inOneSpan(curve: Curve, t: number, dt: number): boolean {
  return curve.kind !== "parametric" || !curve.breaks.some((b) => (b - t) * (b - t - dt) < 0);
}

/** The corner between the panel that arrives, going anticlockwise, and the one that leaves. */
function cornerOf(arriving: Panel, leaving: Panel): Corner {
  const velocity = (panel: Panel): Complex => mul(panel.rootOfVelocity(0), panel.rootOfVelocity(0));
  const turn = angleBetween(velocity(arriving), velocity(leaving));
  const straight = arriving.stretch.straight && leaving.stretch.straight;
  let angle = Math.abs(turn) < ANGLE_NOISE ? Math.PI : Math.PI - turn;
  if (!straight && Math.PI - Math.abs(turn) < 1e-9) {
    // A cusp. Whether it points out or in depends on which side curves away faster.
    const reach = Math.min(arriving.length, leaving.length);
    const [back, forth] = [arriving, leaving].map((panel) => panel.offset(reach / panel.length));
    angle = cross(scale(forth, 1 / reach), back) > 0 ? 0 : 2 * Math.PI;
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
  limits: { shortest: number; panels: number },
): Panel[] {
  for (;;) {
    const tree = new Tree(mesh);
    const crowded = new Set<Panel>();
    for (const point of points) {
      tree.search(
        point,
        (cluster) => 2 * cluster.radius,
        (index) => {
          const panel = tree.panels[index];
          const near = abs(difference(point, panel.centre)) < 1.9 * panel.radius;
          const own = panel.corner && abs(difference(point, panel.stretch.root)) === 0;
          if (near && !own && panel.length > limits.shortest) crowded.add(panel);
        },
      );
    }
    if (crowded.size === 0 || mesh.length + crowded.size > limits.panels) return mesh;
    mesh = mesh.flatMap((panel) => split(panel, crowded.has(panel) ? 1 : 0));
  }
}
