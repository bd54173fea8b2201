// When a standard error is not to be trusted: too few walks for it, or a bias that is larger.

import { type Bias, stoppingBiases } from "./bias";
import { type ExitTime, longestTime, standardError } from "./estimates";
import type { Job } from "./jobs";
import type { WalkProblem } from "./problem";
import type { Tally } from "./tally";

/**
 * A measured bias counts once it is this many of its own standard errors. Chance alone gets there
 * once in 2,000 times, which leaves room for trying each of many pieces.
 */
const SIGNIFICANT = 3.5;
/** Below this count, a miss by four standard errors is more common than one in a thousand. */
const FEW_HITS = 25;

/** What a run reports. */
export interface WalkEstimates extends Partial<ExitTime> {
  readonly hits: readonly number[];
  readonly pieces: readonly number[];
  readonly error: number;
}

/** Names p if its bias is above its standard error; else the piece with the largest such bias. */
function biasedMeasure(
  problem: WalkProblem,
  found: WalkEstimates,
  tally: Tally,
): string | undefined {
  const matters = ({ value, error }: Bias, ownError: number): boolean =>
    Math.abs(value) > Math.max(ownError, SIGNIFICANT * error);
  const warning = (name: string, { value, error }: Bias): string =>
    `Stopping at h = ${problem.stop} biases ${name} by about ${value.toExponential(1)} ` +
    `± ${error.toExponential(0)}, more than its standard error. Use a smaller h.`;

  const { p, pieces } = stoppingBiases(problem, tally);
  if (p && matters(p, found.error)) return warning("p", p);
  const [worst] = [...pieces]
    .filter(([piece, bias]) => matters(bias, standardError(found.pieces[piece], problem.walks)))
    .sort(([, a], [, b]) => Math.abs(b.value) - Math.abs(a.value));
  return worst && warning(`piece ${worst[0] + 1}`, worst[1]);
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

function fewHits({ region, walks }: WalkProblem, { hits }: WalkEstimates): string | undefined {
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

function unreliableTime(
  problem: WalkProblem,
  found: WalkEstimates,
  tally: Tally,
): string | undefined {
  const { region, enclosing, stop, walks } = problem;
  const { time, timeError } = found;
  if (time === undefined || timeError === undefined) return undefined;
  if (time * walks < FEW_HITS * longestTime(region)) {
    return (
      "The mean exit time may rest on a few long walks, so its standard error is itself rough. " +
      "Use more walks."
    );
  }
  // The bias is the mean time that a stopped walk still had to go.
  const bias = (enclosing.radius ** 2 * tally.followedTime) / tally.followed;
  if (bias <= timeError) return undefined;
  return (
    `Stopping at h = ${stop} shortens the mean exit time by about ${bias.toExponential(1)}, more than ` +
    "its standard error. Use a smaller h."
  );
}

export function warningsOn(
  problem: WalkProblem,
  job: Job,
  found: WalkEstimates,
  tally: Tally,
): string[] {
  return [
    biasedMeasure(problem, found, tally),
    shortPieces(problem, job),
    fewHits(problem, found),
    unreliableTime(problem, found, tally),
  ].filter((warning) => warning !== undefined);
}
