// The point of a shape whose image in the disk or strip is known only to within an error.
//
// Well inside, Koebe's distortion theorem bounds what that error does. At the edge the slope is no
// guide: a corner takes a root of the error, and a channel may lie wholly within it. There the
// uncertain image is enclosed in a half disk, and the wall that goes to its diameter is measured.
//
//         shape                              disk or strip
//       \       /                               .-----.
//        a     b     <------------------       /   ζ   \
//         \   /                           ----a----f----b----
//          f_/
//
// The map keeps the order of the boundary, so that wall lies between any a and b whose images are
// beyond the half disk. The preimage of the half disk is then within a constant times the length
// from a to b (Gehring and Hayman, 1962). Beside a straight wall, in a wedge or in a channel it is
// within the longer of fa and fb. The error given is their sum.

import type { Curve } from "../../geometry/curves";
import type { Region, Wall } from "../../geometry/regions/region";
import { type Complex, ZERO, abs, distance, isInfinite, polar } from "../../numerics/complex";
import { gaussLegendre } from "../../numerics/gauss-legendre";
import type { Sample } from "../../numerics/disk-series";
import type { MapValue } from "../../solvers/result";
import { type Leg, pointOfWall, verticesOf } from "./shape-leg";

/** Koebe's bound is used while the error is at most this share of the distance to the edge. */
const WELL_INSIDE = 1 / 4;
/** A larger half disk would hold the disk's centre, or outside it, reach far from the shape. */
const LARGEST_IN_DISK = 1 / 2;
/** e to this power is as good as infinite, and its square does not overflow. */
const LARGEST_EXPONENT = 300;
/** Enough for the length of part of a curve, to the one digit that an error needs. */
const LENGTH_NODES = 8;

interface WallPoint {
  readonly wall: Wall;
  readonly t: number;
}

function lengthBetween(curve: Curve, from: number, to: number): number {
  const half = (to - from) / 2;
  if (curve.kind !== "parametric") return Math.abs(half) * curve.length;
  const { nodes, weights } = gaussLegendre(LENGTH_NODES);
  const speed = (k: number): number => abs(curve.derivative(from + half * (1 + nodes[k])));
  return Math.abs(half) * weights.reduce((sum, weight, k) => sum + weight * speed(k), 0);
}

/** Goes along the boundary by about `step`, backwards if that is negative, and says how far it went. */
function walk(region: Region, start: WallPoint, step: number): WallPoint & { length: number } {
  const { walls } = region;
  const direction = Math.sign(step);
  let { index } = verticesOf(region).get(start.wall)!;
  let [t, left, length] = [start.t, Math.abs(step), 0];
  for (;;) {
    const wall = walls[index];
    const end = t + (2 * direction * left) / wall.curve.length;
    if (Math.abs(end) <= 1)
      return { wall, t: end, length: length + lengthBetween(wall.curve, t, end) };
    length += lengthBetween(wall.curve, t, direction);
    left = Math.max(0, left - (Math.abs(direction - t) * wall.curve.length) / 2);
    [index, t] = [(index + direction + walls.length) % walls.length, -direction];
  }
}

/** The strip near ζ as a half-plane, in which its nearer end is the ordinary point 0. */
function openedAt(zeta: Complex): (value: MapValue) => MapValue {
  const side = zeta.x < 0 ? 1 : -1;
  return ({ x, y, error }) => {
    const exponent = side * Math.PI * (x - zeta.x);
    if (exponent === -Infinity) return { ...ZERO, error: 0 };
    const size = Math.exp(Math.max(-LARGEST_EXPONENT, Math.min(LARGEST_EXPONENT, exponent)));
    const relative = Math.expm1(Math.PI * error) + 4 * Number.EPSILON;
    return { ...polar(size, Math.PI * y), error: size * relative };
  };
}

/** The points of the boundary that `guess` may stand for: its foot, on either side of a slit, and a vertex. */
function feetOf(region: Region, guess: Complex): WallPoint[] {
  const { wall } = region.nearest(guess);
  const { t } = wall.curve.nearest(guess);
  const feet = [t < 0 ? -1 : 1, t].map((place) => ({ wall, t: place }));
  return wall.twin ? [...feet, { wall: wall.twin, t: -t }] : feet;
}

function preimageAtEdge({ region, map, onto }: Leg, zeta: MapValue, guess: Sample): Sample {
  const opened = onto === "strip" ? openedAt(zeta) : (value: MapValue) => value;
  const imageOf = ({ wall, t }: WallPoint): MapValue =>
    opened(map.forward(pointOfWall(region, wall, t)));
  const wanted = opened(zeta);
  const { foot, centre, radius } = feetOf(region, guess)
    .map((foot) => {
      const centre = imageOf(foot);
      return { foot, centre, radius: distance(centre, wanted) + wanted.error + centre.error };
    })
    .reduce((best, one) => (one.radius < best.radius ? one : best));

  /** The length of wall, to one side of the foot, that may go into the half disk. */
  function lengthWithin(direction: number): number {
    const isBeyond = (step: number): boolean => {
      const image = imageOf(walk(region, foot, direction * step));
      return distance(image, centre) > radius + image.error;
    };
    let step = Math.max(region.resolution, Math.min(guess.error, region.perimeter / 8));
    if (isBeyond(step)) while (step > region.resolution && isBeyond(step / 2)) step /= 2;
    else {
      do step *= 2;
      while (step < region.perimeter && !isBeyond(step));
    }
    return step < region.perimeter ? walk(region, foot, direction * step).length : Infinity;
  }

  const isLocal = radius < (onto === "strip" ? Infinity : LARGEST_IN_DISK);
  const length = isLocal ? lengthWithin(1) + lengthWithin(-1) : Infinity;
  const diameter = region.outside ? Infinity : region.perimeter / 2;
  const { x, y } = pointOfWall(region, foot.wall, foot.t);
  return { x, y, error: Math.min(length + region.resolution, diameter), slope: guess.slope };
}

/** `invert` is an inverter of the leg's map. The slope is that of the inverse. */
export function preimageOf(leg: Leg, invert: (w: Complex) => Sample, zeta: MapValue): Sample {
  // A solver may work out the slope each time that it is read.
  const guess = { ...invert(zeta) };
  if (isInfinite(zeta)) return guess;
  const stretch = abs(guess.slope);
  const doubt = zeta.error + guess.error / stretch;
  const share = doubt / (leg.map.depth(zeta) - doubt);
  if (!(share >= 0 && share <= WELL_INSIDE)) return preimageAtEdge(leg, zeta, guess);
  return { ...guess, error: (stretch * doubt) / (1 - share) ** 2 };
}
