// When a standard error is not to be trusted: too few walks for it, or a bias that is larger.

import { type ExitTime, largestError, longestTime } from "./estimates";
import type { Job } from "./jobs";
import type { WalkProblem } from "./problem";
import type { Tally } from "./tally";

/** The stopping bias over h/d, with d the start's distance to the boundary: 0.15 in the stadium. */
const TYPICAL_BIAS = 0.2;
/** Below this count, a miss by four standard errors is more common than one in a thousand. */
const FEW_HITS = 25;

export interface Findings extends Partial<ExitTime> {
  readonly hits: readonly number[];
  readonly pieces: readonly number[];
  readonly error: number;
}

const rough = (value: number): string => value.toExponential(0);

function stoppingBias({ stop, clearance }: WalkProblem, { error }: Findings): string | undefined {
  const bias = (TYPICAL_BIAS * stop) / clearance;
  if (bias <= error) return undefined;
  return (
    `Stopping at h = ${stop} may bias the result by about ${rough(bias)}, more than its ` +
    "standard error. Use a smaller h."
  );
}

function shortPieces({ region, stop }: WalkProblem, job: Job): string | undefined {
  const isShort = (piece: number): boolean => region.pieces[piece].length < stop;
  const short = new Set(region.walls.map(({ piece }) => piece).filter(isShort));
  if (short.size === 0) return undefined;
  const first = [...short].reduce((a, b) => Math.min(a, b));
  const more = short.size === 1 ? "" : ` and ${short.size - 1} more`;
  const outcome =
    job.kernel === "region"
      ? "so the walks there were followed closer than h"
      : "so the counts there may be wrong. Use a smaller h";
  const length = Number(region.pieces[first].length.toPrecision(2));
  return `h = ${stop} is wider than piece ${first + 1} (${length} long)${more}, ${outcome}.`;
}

/** A narrow gap, a thin wedge and a sharp corner all show as walks that go on to another piece. */
function strayingBias(problem: WalkProblem, found: Findings, tally: Tally): string | undefined {
  const ends = new Set(problem.region.provenance.ends);
  const pieceError = largestError(found.pieces, problem.walks);
  const flows = new Map<string, { net: number; gross: number }>();
  const record = (name: string, change: number): void => {
    const { net = 0, gross = 0 } = flows.get(name) ?? {};
    flows.set(name, { net: net + change, gross: gross + Math.abs(change) });
  };
  tally.strays.forEach((count, key) => {
    const [from, to] = key.split(",").map(Number);
    record(`piece ${from + 1}`, count);
    record(`piece ${to + 1}`, -count);
    if (ends.has(from) !== ends.has(to)) record("p", ends.has(from) ? count : -count);
  });
  let worst = { name: "", bias: 0 };
  flows.forEach(({ net, gross }, name) => {
    const bias = net / tally.followed;
    const matters = Math.abs(bias) > (name === "p" ? found.error : pieceError) / 2;
    const isNoChance = Math.abs(net) > 3.5 * Math.sqrt(gross);
    if (matters && isNoChance && Math.abs(bias) > Math.abs(worst.bias)) worst = { name, bias };
  });
  if (worst.bias === 0) return undefined;
  return (
    `h = ${problem.stop} is too wide for a gap or a corner of this shape: walks that were followed ` +
    `closer put the bias of ${worst.name} at about ${rough(worst.bias)}. Use a smaller h.`
  );
}

function fewHits({ region, walks }: WalkProblem, { hits }: Findings): string | undefined {
  const { ends } = region.provenance;
  if (region.walls.every(({ piece }) => piece === region.walls[0].piece)) return undefined;
  // The count that the standard error rests on.
  const count = ends
    ? ends.reduce((sum, piece) => sum + hits[piece], 0)
    : hits.reduce((a, b) => Math.max(a, b));
  if (count === 0) return "No walk reached the ends: p is too small for this many walks.";
  const rare = Math.min(count, walks - count);
  if (rare >= FEW_HITS) return undefined;
  const place = ends ? "the ends" : `piece ${hits.indexOf(count) + 1}`;
  const subject = rare === 0 ? "No walk" : rare === 1 ? "Only 1 walk" : `Only ${rare} walks`;
  return (
    `${subject} ${rare === count ? "reached" : "missed"} ${place}, so the standard error is ` +
    "itself rough, and may be too small. Use more walks."
  );
}

function doubtfulTime(problem: WalkProblem, found: Findings, tally: Tally): string | undefined {
  const { region, stop, clearance, walks } = problem;
  const { time, timeError } = found;
  if (time === undefined || timeError === undefined) return undefined;
  if (time * walks < FEW_HITS * longestTime(region)) {
    return (
      "The mean exit time may rest on a few long walks, so its standard error is itself rough. " +
      "Use more walks."
    );
  }
  // A walk that ends in one jump has met the boundary, and loses no time.
  const bias = tally.steps > walks ? (time * stop) / clearance : 0;
  if (bias <= timeError) return undefined;
  return (
    `Stopping at h = ${stop} may shorten the mean exit time by about ${rough(bias)}, more than ` +
    "its standard error. Use a smaller h."
  );
}

export function warningsOn(
  problem: WalkProblem,
  job: Job,
  found: Findings,
  tally: Tally,
): string[] {
  return [
    strayingBias(problem, found, tally) ?? stoppingBias(problem, found),
    shortPieces(problem, job),
    fewHits(problem, found),
    doubtfulTime(problem, found, tally),
  ].filter((warning) => warning !== undefined);
}
