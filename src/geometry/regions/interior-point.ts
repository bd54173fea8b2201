// The default starting point: near the centre of the largest disk that fits in the region. Disks are
// inflated from many points of the boundary, the best is improved by a compass search, and its
// centre is rounded to a few digits. A point's depth is its distance from the boundary.

import {
  type Complex,
  ZERO,
  abs,
  add,
  complex,
  cross,
  dot,
  mul,
  polar,
  scale,
  sub,
} from "../../numerics/complex";
import { gaussLegendre } from "../../numerics/gauss-legendre";
import { InputError } from "../../numerics/input";
import type { Curve } from "../curves";
import { Boundary, requireInside, requireShape } from "./boundary";
import { heading, turnBetween } from "../curves/corner";
import { shortest } from "../curves/curve";
import { type Region, type Shape, regionOf, simpleBoundary } from "./region";
import { type Cell, cellsOf, distanceTo, turnAbout } from "../searching/strip-tree";
import { treeOf } from "../searching/queries";

interface Disk {
  readonly centre: Complex;
  readonly radius: number;
}

/** Closed chains with the region on their left. */
type Chains = readonly (readonly Curve[])[];

/** How far inside the region z lies; any value below `floor` if it lies less deep, or outside. */
type Depth = (z: Complex, floor?: number) => number;

// Any deep point would do, so these constants are all empirical. Changing one moves the default start.
/** How many trial points the boundary gets, besides one for each cell and re-entrant corner. */
const EXTRA_TRIALS = 250;
/** A corner gets a trial of its own if the boundary turns outwards there by more than this angle. */
const REENTRANT = 0.1;
/** A disk fits if its centre's depth is this share of its radius. The slack covers that of `distanceTo`. */
const FIT = 0.99;
/** A trial replaces the best one only if it is larger by this factor, so that rounding breaks no ties. */
const IMPROVEMENT = 1.02;
/** The factors by which a disk is inflated, each for as long as it still fits. */
const GROWTH = [2, 1.2, IMPROVEMENT];
/** The compass search: its shortest step over the depth, its least relative gain, and its most rounds. */
const CLIMB = { shortest: 1 / 512, gain: 1e-4, rounds: 100 };
/** A mirror line is sampled at this many points on each side of the centroid. */
const LINE_SAMPLES = 50;
/** A symmetric point is preferred if it has this share of the greatest depth. */
const AS_GOOD = 0.97;
/** Rounding may move a coordinate by the depth over these: for the centroid, a mirror line, and any other point. */
const ROUNDING = { centroid: 1e5, mirror: 1e3, other: 40 };
const COMPASS = Array.from({ length: 16 }, (_, k) => polar(1, (k * Math.PI) / 8));
const chosen = new WeakMap<Shape, Complex>();

/** The shape anticlockwise from its leftmost vertex, so that the order given plays no part. */
function inStandardOrder(shape: Boundary): Boundary {
  const { pieces } = shape.orientation > 0 ? shape : shape.reversed();
  const first = pieces.reduce((best, { start }, k) => {
    const { x, y } = pieces[best].start;
    const isBefore = start.x === x ? start.y < y : start.x < x;
    return isBefore ? k : best;
  }, 0);
  return new Boundary([...pieces.slice(first), ...pieces.slice(0, first)]);
}

/** The region's area and centre of mass, summed over thin triangles from one vertex. */
function areaAndCentroid(cells: readonly Cell[]): { area: number; centroid: Complex } {
  const origin = cells[0].start;
  let area = 0;
  let moment = ZERO;
  for (const { curve, from, to } of cells) {
    const { nodes, weights } = gaussLegendre(curve.kind === "segment" ? 1 : 8);
    nodes.forEach((node, k) => {
      const t = from + ((to - from) * (node + 1)) / 2;
      const z = sub(curve.point(t), origin);
      const sliver = (cross(z, curve.derivative(t)) * weights[k] * (to - from)) / 4;
      area += sliver;
      moment = add(moment, scale(z, (2 * sliver) / 3));
    });
  }
  return { area, centroid: add(origin, scale(moment, 1 / area)) };
}

/** Inflates a disk from each of many boundary points; the centre of the largest, if above `least`. */
function deepestTrial(
  chains: Chains,
  perimeter: number,
  cells: readonly Cell[],
  depth: Depth,
  least: number,
): Complex | undefined {
  let best: Complex | undefined;
  let bestRadius = least;
  const inflate = (foot: Complex, tangent: Complex): void => {
    const inward = mul(tangent, complex(0, 1 / abs(tangent)));
    const fits = (radius: number): boolean => {
      const centre = add(foot, scale(inward, radius));
      if (!(depth(centre, FIT * radius) >= FIT * radius)) return false;
      best = centre;
      bestRadius = radius;
      return true;
    };
    // Most trials cannot better the best disk, and cost one short search.
    if (!fits(IMPROVEMENT * bestRadius)) return;
    for (const growth of GROWTH) {
      let grew = true;
      while (grew) grew = fits(growth * bestRadius);
    }
  };
  for (const { curve, from, to, halfLength } of cells) {
    const trials = Math.ceil((EXTRA_TRIALS * 2 * halfLength) / perimeter);
    for (let k = 0.5; k < trials; k++) {
      const t = from + ((to - from) * k) / trials;
      const tangent = curve.derivative(t);
      if (abs(tangent) > 0) inflate(curve.point(t), tangent);
    }
  }
  for (const chain of chains) {
    chain.forEach((piece, k) => {
      const turn = turnBetween(chain.at(k - 1)!, piece);
      if (turn < -REENTRANT) inflate(piece.start, mul(heading(piece, -1), polar(1, -turn / 2)));
    });
  }
  return best;
}

/** Moves a point deeper, in ever shorter strides, for as long as that gains anything. */
function climb(start: Complex, directions: readonly Complex[], depth: Depth): Disk {
  let best: Disk = { centre: start, radius: depth(start) };
  for (let stride = 1 / 2, round = 0; stride > CLIMB.shortest && round < CLIMB.rounds; round++) {
    const from = best;
    for (const direction of directions) {
      const centre = add(from.centre, scale(direction, stride * from.radius));
      const needed = best.radius * (1 + CLIMB.gain);
      const radius = depth(centre, needed);
      if (radius > needed) best = { centre, radius };
    }
    if (best === from) stride /= 2;
  }
  return best;
}

/** The deepest point found on a line, near the given disk or else within `reach` of `through`. */
function deepestOnLine(
  through: Complex,
  along: Complex,
  reach: number,
  near: Disk,
  depth: Depth,
): Complex {
  const onLine = (offset: number): Complex => add(through, scale(along, offset));
  let start = onLine(dot(sub(near.centre, through), along));
  let least = IMPROVEMENT * depth(start);
  for (let k = -LINE_SAMPLES; k <= LINE_SAMPLES; k++) {
    const z = onLine((reach * k) / LINE_SAMPLES);
    const radius = depth(z, least);
    if (radius > least) {
      start = z;
      least = IMPROVEMENT * radius;
    }
  }
  return climb(start, [along, scale(along, -1)], depth).centre;
}

/** A point with few digits that is nearly as deep as the disk's centre; a symmetric one first. */
function roundedCentre(disk: Disk, centroid: Complex, reach: number, depth: Depth): Complex {
  const round = (z: Complex, parts: number): Complex =>
    complex(shortest(z.x, disk.radius / parts), shortest(z.y, disk.radius / parts));
  const isAsGood = (z: Complex): boolean => depth(z) >= AS_GOOD * disk.radius;
  const middle = round(centroid, ROUNDING.centroid);
  if (isAsGood(middle)) return middle;
  // An upright or level mirror line passes through the centroid, as a rule at a short decimal.
  for (const [fixed, along] of [
    ["x", complex(0, 1)],
    ["y", complex(1, 0)],
  ] as const) {
    if (round(middle, ROUNDING.mirror)[fixed] !== middle[fixed]) continue;
    const z = deepestOnLine(middle, along, reach, disk, depth);
    if (isAsGood(z)) return { ...round(z, ROUNDING.other), [fixed]: middle[fixed] };
  }
  return round(disk.centre, ROUNDING.other);
}

function deepPoint(chains: Chains, { perimeter, resolution }: Shape): Complex {
  const cells = cellsOf(chains.flat());
  const tree = treeOf(chains, cells);
  const depth: Depth = (z, floor = 0) => {
    const gap = distanceTo(tree, z, floor, resolution);
    return gap >= floor && turnAbout(tree, z, resolution) > Math.PI ? gap : 0;
  };
  const { area, centroid } = areaAndCentroid(cells);
  // Some disk of radius area / perimeter always fits, so the first round seldom fails.
  for (let least = area / perimeter / 2; least > resolution; least /= 16) {
    const start = deepestTrial(chains, perimeter, cells, depth, least);
    if (!start) continue;
    const reach = 2 * Math.max(tree.halfLength, tree.halfWidth);
    return Object.freeze(roundedCentre(climb(start, COMPASS, depth), centroid, reach, depth));
  }
  throw new InputError("The region is too thin for double precision to find a point inside it.");
}

/** A point to the right of all the walls, by about half their extent. */
function pointBeyond({ tree }: Region): Complex {
  const reach = Math.hypot(tree.halfLength, tree.halfWidth);
  const { x, y } = tree.centre;
  return Object.freeze(complex(shortest(x + 2 * reach, reach / 4), shortest(y, reach / 4)));
}

function choose(shape: Shape): Complex {
  const simple = simpleBoundary(shape);
  if (simple) {
    const standard = inStandardOrder(simple.boundary);
    return deepPoint([standard.pieces], standard);
  }
  const region = regionOf(shape);
  if (region.outside) return pointBeyond(region);
  return deepPoint(
    region.circuits.map((walls) => walls.map((wall) => wall.curve)),
    region,
  );
}

/**
 * A point well inside the region, with few decimal digits: near the centre of the largest disk
 * that fits, or the centre of symmetry where that is as good. It does not depend on the
 * boundary's orientation or first vertex. For the outside of a shape, it is a point a little to the right.
 */
export function interiorPoint(shape: Shape): Complex {
  const point = requireShape(shape).provenance.centre ?? chosen.get(shape) ?? choose(shape);
  chosen.set(shape, point);
  return point;
}

/** The point a solver starts from: the caller's, checked, or else the default. */
export function startingPoint(shape: Shape, at: Complex | undefined): Complex {
  return at === undefined ? interiorPoint(shape) : requireInside(shape, at);
}
