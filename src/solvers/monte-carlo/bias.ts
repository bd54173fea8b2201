// The bias of stopping at h, measured by following some of the stopped walks much closer to the
// boundary. Each followed walk gives a piece the difference
//
//     (1 if it was counted for the piece) − (1 if it went on to end there),
//
// and the mean of that difference is the piece's bias. docs/methods/walks.md has the derivation.

import type { WalkProblem } from "./problem";
import type { Tally } from "./tally";

/** A bias is to be measured to this fraction of the result's own standard error. */
const PRECISION = 1 / 3;
/**
 * At least this many times √N walks are followed, for a narrow gap, where far more walks change
 * piece than h/d suggests, and all in one direction. A bias of 1/(2√N), the largest standard error, is then 24 walks.
 */
const LEAST_PER_ROOT = 48;

/**
 * The share of the walks to follow past h. For each walk that ends on a set of pieces, about
 * `transferRate` × h/d are expected to leave or enter that set after h, with d the start's distance
 * from the boundary. If there are more, the bias is only less precise, and its error shows that.
 */
export function followedShare(
  { walks, stop, clearance }: WalkProblem,
  transferRate: number,
): number {
  const forPrecision = (transferRate * stop) / clearance / PRECISION ** 2;
  const forGaps = LEAST_PER_ROOT / Math.sqrt(walks);
  return Math.min(1, Math.max(forPrecision, forGaps));
}

/** By how much a result is too large, and one standard error of that. */
export interface Bias {
  readonly value: number;
  readonly error: number;
}

/** The followed walks that were counted for a set of pieces but left it, and those that entered it. */
interface Flow {
  left: number;
  entered: number;
}

/** The bias of p, if the shape has ends, and of each piece that a followed walk left or entered. */
export function stoppingBiases(
  { region }: WalkProblem,
  { transfers, followed }: Tally,
): { p?: Bias; pieces: Map<number, Bias> } {
  const ends = new Set(region.provenance.ends);
  const ofEnds: Flow = { left: 0, entered: 0 };
  const ofPieces = new Map<number, Flow>();
  const flowOf = (piece: number): Flow => {
    if (!ofPieces.has(piece)) ofPieces.set(piece, { left: 0, entered: 0 });
    return ofPieces.get(piece)!;
  };
  for (const [key, count] of transfers) {
    const [from, to] = key.split(",").map(Number);
    flowOf(from).left += count;
    flowOf(to).entered += count;
    if (ends.has(from) && !ends.has(to)) ofEnds.left += count;
    if (!ends.has(from) && ends.has(to)) ofEnds.entered += count;
  }

  // Transfers are rare, so the two counts are nearly Poisson's, and their variances add.
  const biasOf = ({ left, entered }: Flow): Bias => ({
    value: (left - entered) / followed,
    error: Math.sqrt(left + entered) / followed,
  });
  return {
    p: ends.size > 0 ? biasOf(ofEnds) : undefined,
    pieces: new Map([...ofPieces].map(([piece, flow]) => [piece, biasOf(flow)])),
  };
}
