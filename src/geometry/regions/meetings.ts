// Where curves cross or touch away from their ends. Each meeting is reported once, although curves
// that touch cannot be told apart for some way on either side of it.

import { type Complex, abs, cross, distance } from "../../numerics/complex";
import { type Curve, noiseOf } from "../curves";
import { FLATNESS } from "../searching/strip-tree";
import { BoundaryError } from "./boundary";
import { clampParameter, formatNear } from "../curves/curve";
import { IntersectionSearch, TIP_LENGTH, TIP_WIDTH } from "../searching/intersections";
import { treeOf } from "../searching/queries";

/** A curve between two numbered nodes. */
export interface Link {
  readonly curve: Curve;
  readonly tail: number;
  readonly head: number;
  /** The piece to name in a message. */
  readonly piece: number;
}

/** The parameters at which two curves are in one place. */
type Hit = readonly [s: number, t: number];

/** Two curves that are found in one place more often than this run side by side. */
const MOST_HITS = 20_000;
export const MOST_MEETINGS = 200_000;

// For `refineTangency`; all are empirical.
/** Curves that meet at an angle with a smaller sine than this are taken to touch, not cross. */
const TANGENT = 1e-4;
/** The secant method's step in the parameter, and the largest correction that it is trusted with. */
const SECANT_STEP = 1e-6;
const MAX_CORRECTION = 1e-4;
/** The range of the other curve's parameter in which the matching point is sought. */
const SEARCH_REACH = 1e-3;

/** Where `together` compares two curves, as shares of the way. Unequal, so that no symmetry hides a gap. */
const CHECK_SHARES = [0.3, 0.5];

/** A point this near to a curve is on it: a few rounding errors, and the width of a flat cell. */
export function slackOf(curve: Curve, resolution: number): number {
  if (curve.kind === "segment") return 4 * resolution;
  return 4 * resolution + 2 * (FLATNESS * curve.length + noiseOf(curve));
}

/** The parameter near t at which a curve passes z, for z very close to it. */
export function parameterNear(curve: Curve, z: Complex, t: number, reach: number): number {
  if (curve.kind !== "parametric") return curve.nearest(z).t;
  return curve.footBetween(z, clampParameter(t - reach), clampParameter(t + reach))?.t ?? t;
}

/** Whether two curves stay within `width` of each other from one hit to another. */
function together(a: Curve, b: Curve, [s0, t0]: Hit, [s1, t1]: Hit, width: number): boolean {
  return CHECK_SHARES.every((share) => {
    const z = a.point(s0 + share * (s1 - s0));
    const t = parameterNear(b, z, (t0 + t1) / 2, Math.abs(t1 - t0) / 2);
    return distance(z, b.point(t)) <= width;
  });
}

/** Whether a hit only repeats a node that both links end at, or the tip of a cusp. */
function isKnown(first: Link, second: Link, hit: Hit, slack: number): boolean {
  const a = first.curve;
  const b = second.curve;
  const tips: Hit[] = [];
  if (first === second) {
    // One curve may have a cusp of its own, half way between the two parameters.
    const middle = (hit[0] + hit[1]) / 2;
    tips.push([middle, middle]);
  }
  for (const s of [-1, 1]) {
    for (const t of [-1, 1]) {
      const firstNode = s < 0 ? first.tail : first.head;
      const secondNode = t < 0 ? second.tail : second.head;
      if (firstNode === secondNode) tips.push([s, t]);
    }
  }
  if (a.kind === "segment" && b.kind === "segment") return tips.length > 0;
  const shorter = Math.min(a.length, b.length);
  const isShort = (curve: Curve, from: number, to: number): boolean =>
    2 * abs(curve.chord(from, (to - from) / 2)) <= (TIP_LENGTH * shorter) / 2 + slack;
  return tips.some(
    (tip) =>
      isShort(a, tip[0], hit[0]) &&
      isShort(b, tip[1], hit[1]) &&
      together(a, b, tip, hit, 4 * TIP_WIDTH * shorter + slack),
  );
}

/**
 * Where curves touch without crossing, distance fixes the point to only half the digits. This moves
 * the hit to where their tangents are parallel, by one step of the secant method.
 */
function refineTangency(a: Curve, b: Curve, [s, t]: Hit, slack: number): Hit {
  const beside = (u: number): Hit => [u, parameterNear(b, a.point(u), t, SEARCH_REACH)];
  const sine = ([u, v]: Hit): number => {
    const p = a.derivative(u);
    const q = b.derivative(v);
    return cross(p, q) / (abs(p) * abs(q));
  };
  const here = sine(beside(s));
  if (!(Math.abs(here) < TANGENT)) return [s, t];
  const step = s > 0 ? -SECANT_STEP : SECANT_STEP;
  const better = s - (here * step) / (sine(beside(s + step)) - here);
  if (!(Math.abs(better - s) < MAX_CORRECTION && Math.abs(better) < 1)) return [s, t];
  const hit = beside(better);
  return distance(a.point(hit[0]), b.point(hit[1])) <= slack ? hit : [s, t];
}

function chainsOf(links: readonly Link[]): Curve[][] {
  const chains: Curve[][] = [];
  links.forEach(({ curve, tail }, k) => {
    if (tail === links[k - 1]?.head) chains.at(-1)!.push(curve);
    else chains.push([curve]);
  });
  return chains;
}

/** Each place where two of the links meet but have no node, as two links and their parameters. */
export function meetingsOf(
  links: readonly Link[],
  resolution: number,
): { pair: [number, number]; hit: Hit }[] {
  const slackFor = (i: number, j: number): number =>
    slackOf(links[i].curve, resolution) + slackOf(links[j].curve, resolution);
  const found = new Map<number, Hit[]>();
  const search = new IntersectionSearch<never>(resolution, (here, there, at) => {
    const isInOrder = here.piece === there.piece ? here.t < there.t : here.piece < there.piece;
    const [a, b] = isInOrder ? [here, there] : [there, here];
    const first = links[a.piece];
    const second = links[b.piece];
    if (isKnown(first, second, [a.t, b.t], slackFor(a.piece, b.piece))) return undefined;
    const key = a.piece * links.length + b.piece;
    if (!found.has(key)) found.set(key, []);
    const hits = found.get(key)!;
    hits.push([a.t, b.t]);
    if (hits.length > MOST_HITS) {
      throw new BoundaryError(
        `Piece ${first.piece + 1} runs along ${first === second ? "itself" : `piece ${second.piece + 1}`} ` +
          `near ${formatNear(at, first.curve.length / 1e4)}. Put a vertex where they join and where they part.`,
        [...new Set([first.piece, second.piece])],
      );
    }
    if (found.size > MOST_MEETINGS) {
      throw new BoundaryError(
        `The outline crosses itself in more than ${MOST_MEETINGS} places. Are its points in order along it?`,
        [],
      );
    }
    return undefined;
  });
  search.within(treeOf(chainsOf(links)));

  return [...found].flatMap(([key, hits]) => {
    const i = Math.floor(key / links.length);
    const j = key % links.length;
    const a = links[i].curve;
    const b = links[j].curve;
    const slack = slackFor(i, j);
    // Hits between which the curves never part are one meeting, for which the middle hit stands.
    const clusters: Hit[][] = [];
    for (const hit of hits.sort((p, q) => p[0] - q[0])) {
      const last = clusters.at(-1);
      if (last && together(a, b, last.at(-1)!, hit, 2 * slack)) last.push(hit);
      else clusters.push([hit]);
    }
    return clusters.map((cluster) => ({
      pair: [i, j] as [number, number],
      hit: refineTangency(a, b, cluster[cluster.length >> 1], slack),
    }));
  });
}
