// Cuts a curve into subcurves: the parts, each gentle enough for one polynomial, that become panels.
// A subcurve is directed from its root to its tip, with the root towards the nearer corner, so that
// small distances from a corner keep all their digits.
//
//      corner                                      corner
//        o------->------->------->|<-------<-------o
//      root     tip                       tip     root

import { ZERO, abs, angleBetween, cross, scale } from "../../numerics/complex";
import { type FinePoint, difference, shifted } from "../../numerics/fine-point";
import { arc } from "../curves/arc";
import type { Curve } from "../curves";
import { fitBend } from "./bend";

// These constants are all empirical.
/** On chords shorter than this many times the resolution, a curve's direction is mostly noise. */
const SHORTEST_CHORD = 2000;
/** A range of the parameter is never halved below this. */
const SHORTEST_STEP = 2 ** -40;
/** The speed is sampled this often on each subinterval, in the search for points of rest. */
const SPEED_SAMPLES = 32;
/** A sampled minimum of the speed is examined only if it is below this share of a neighbour. */
const DIP = 0.7;
/** A point of rest this share of the shortest chord from an end or a break is taken to be there. */
const SNAP = 1 / 16;
/** A stand-in is an arc if its tangent leans from its chord by less than this angle; else a segment. */
const MAX_LEAN = 0.2;

/** Part of a piece, from parameter t at `root` to t + dt at `tip`. Only a root can be a vertex. */
export interface Subcurve {
  readonly piece: number;
  readonly curve: Curve;
  readonly t: number;
  readonly dt: number;
  readonly root: FinePoint;
  readonly tip: FinePoint;
  /** 1 if going from root to tip has the region on its left, else −1. */
  readonly direction: number;
  /** How far the curve as it is held may be from the curve that was meant. */
  readonly positionError: number;
}

/** A curve to be cut into subcurves. */
export interface CurveToCut {
  readonly piece: number;
  readonly curve: Curve;
  /** The ends, exactly as its neighbours have them. */
  readonly start: FinePoint;
  readonly end: FinePoint;
  /** 1 if the region is on its left, else −1. */
  readonly orientation: number;
  readonly resolution: number;
  /** Parameters, between the ends, to be treated as corners. */
  readonly corners?: readonly number[];
  /** Arcs that turn by less than this are left whole. Otherwise they are cut as any curve is. */
  readonly widestArc?: number;
}

/** The subcurves between two corners, from parameter `from` to `to`. */
export interface Run {
  readonly from: number;
  readonly to: number;
  readonly subcurves: Subcurve[];
}

/** A parameter of a piece at which there may be a corner. */
interface CornerPoint {
  readonly t: number;
  readonly point: FinePoint;
}

/**
 * A curve in gentle subcurves, as one list for each run between its corners. Besides its ends, a
 * parametric curve has a corner wherever it comes to rest, as a cardioid does at its cusp.
 */
export function runsOf(given: CurveToCut, onSubcurve: () => void): Run[] {
  const { piece, curve, start, orientation, resolution, corners = [], widestArc = 0 } = given;
  const shortest = SHORTEST_CHORD * resolution;
  const breaks = curve.kind === "parametric" ? curve.breaks : [];
  const rests = breaks.length > 0 ? pointsOfRest(curve, breaks, shortest) : [];
  const inner = new Set([...rests, ...corners]);
  const cornerPoints: CornerPoint[] = [
    { t: -1, point: start },
    ...[...inner]
      .sort((a, b) => a - b)
      .map((t) => ({ t, point: shifted(start, curve.chord(-1, t + 1)) })),
    { t: 1, point: given.end },
  ];
  const isGentle = (t: number, dt: number): boolean => {
    if (curve.kind === "segment") return true;
    if (curve.kind === "arc" && widestArc > 0) return Math.abs(curve.sweep * dt) <= 2 * widestArc;
    return fitBend(curve, t, dt).gentle;
  };

  const cut = (t: number, end: number, root: FinePoint, tip: FinePoint): Subcurve[] => {
    const dt = end - t;
    const middle = breakBetween(breaks, t, end);
    const gentle = middle === undefined && isGentle(t, dt);
    const tooShort = curve.kind === "parametric" && extent(curve, t, dt) < shortest;
    if (!gentle && !tooShort && Math.abs(dt) > SHORTEST_STEP) {
      const at = middle ?? t + dt / 2;
      const point = pointBetween(curve, [t, at, end], root, tip);
      return [...cut(t, at, root, point), ...cut(at, end, point, tip)];
    }
    onSubcurve();
    const direction = orientation * Math.sign(dt);
    const positionError = curve.kind === "parametric" ? resolution : 0;
    const subcurve = { piece, curve, t, dt, root, tip, direction, positionError };
    return [gentle ? subcurve : standIn(subcurve)];
  };
  // Each half of a run is laid out from its own corner, where the geometry has to be most exact.
  return cornerPoints.slice(1).map((last, k) => {
    const first = cornerPoints[k];
    const quarter = (last.t - first.t) / 4;
    const t = breakBetween(breaks, first.t + quarter, last.t - quarter) ?? first.t + 2 * quarter;
    const meeting = pointBetween(curve, [first.t, t, last.t], first.point, last.point);
    const subcurves = [
      ...cut(first.t, t, first.point, meeting),
      ...cut(last.t, t, last.point, meeting).reverse(),
    ];
    return { from: first.t, to: last.t, subcurves };
  });
}

/**
 * The point at t, between the points `from` at a and `to` at b. The two chords do not quite add up,
 * for rounding. The gap is shared between them in proportion to their lengths, so as to make no kink.
 */
function pointBetween(
  curve: Curve,
  [a, t, b]: number[],
  from: FinePoint,
  to: FinePoint,
): FinePoint {
  const first = curve.chord(a, t - a);
  const second = curve.chord(t, b - t);
  const point = shifted(from, first);
  const gap = difference(to, shifted(point, second));
  return shifted(point, scale(gap, abs(first) / (abs(first) + abs(second))));
}

/** Roughly, the length of the curve from t to t + dt. */
const extent = (curve: Curve, t: number, dt: number): number =>
  abs(curve.chord(t, dt / 2)) + abs(curve.chord(t + dt / 2, dt / 2));

/** Of the breaks strictly between a and b, the one nearest their middle. */
function breakBetween(breaks: readonly number[], a: number, b: number): number | undefined {
  const offCentre = (t: number): number => Math.abs(2 * t - a - b);
  const inside = breaks.filter((t) => (t - a) * (t - b) < 0);
  return inside.length ? inside.reduce((s, t) => (offCentre(t) < offCentre(s) ? t : s)) : undefined;
}

/** For a subcurve too short to resolve: an arc with the same ends that joins on smoothly at the tip. */
function standIn(subcurve: Subcurve): Subcurve {
  const { curve, t, dt } = subcurve;
  const chord = curve.chord(t, dt);
  const sense = Math.sign(dt);
  const lean = angleBetween(chord, scale(curve.derivative(t + dt), sense));
  const bulge = Math.abs(lean) < MAX_LEAN ? Math.tan(lean / 2) : 0;
  const sag = Math.abs(cross(chord, curve.chord(t, dt / 2))) / abs(chord);
  return {
    ...subcurve,
    curve: arc(ZERO, chord, bulge),
    t: -1,
    dt: 2,
    positionError: subcurve.positionError + sag,
  };
}

/** Whether a curve has a corner of its own between its ends, as a cardioid has. */
export function comesToRest(curve: Curve, resolution: number): boolean {
  if (curve.kind !== "parametric") return false;
  return pointsOfRest(curve, curve.breaks, SHORTEST_CHORD * resolution).length > 0;
}

/** The parameters, away from the ends, at which a parametric curve all but stops. */
function pointsOfRest(curve: Curve, breaks: readonly number[], shortest: number): number[] {
  const speed = (t: number): number => abs(curve.derivative(t));
  const samples = breaks.slice(1).flatMap((to, k) =>
    Array.from({ length: SPEED_SAMPLES }, (_, j) => {
      return breaks[k] + ((to - breaks[k]) * j) / SPEED_SAMPLES;
    }),
  );
  const speeds = [...samples, 1].map(speed);
  const found: number[] = [];
  speeds.forEach((here, k) => {
    const before = speeds[k - 1] ?? Infinity;
    const after = speeds[k + 1] ?? Infinity;
    const isMinimum = here < before && here <= after;
    if (!isMinimum || here > DIP * Math.max(before, after)) return;
    // A ternary search for the least speed.
    let low = samples[k - 1] ?? -1;
    let high = samples[k + 1] ?? 1;
    while (high - low > 4 * Number.EPSILON) {
      const third = (high - low) / 3;
      if (speed(low + third) < speed(high - third)) high -= third;
      else low += third;
    }
    const besideIt = (t: number): boolean => extent(curve, low, t - low) < SNAP * shortest;
    // The curve turns within a distance of about speed² / acceleration. With the acceleration taken
    // to be of the order of its length, it has a corner if that distance is too short to resolve.
    const isAtRest = speed(low) ** 2 <= (shortest * curve.length) / 4;
    if (!isAtRest || besideIt(-1) || besideIt(1)) return;
    found.push(breaks.find(besideIt) ?? low);
  });
  return [...new Set(found)];
}
