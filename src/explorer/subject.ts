// The part of the boundary that p and the particles are about.

import type { Outline } from "./jobs/outline";
import {
  type Stretch,
  intervalsOf,
  stretchesOfPieces,
  wholePieces,
  withNamesakes,
} from "./stretches";

/** A longer list of names is no easier to read than the picture. */
const MOST_NAMES = 3;
/** A click on a long outline chooses this part of its loop. */
const CLICKED_SHARE = 1 / 12;

export interface Subject {
  readonly stretches: readonly Stretch[];
  readonly intervals: readonly Stretch[];
  /** Absent if a stretch ends within a piece. */
  readonly pieces?: readonly number[];
  /** To follow "stopping on". */
  readonly name: string;
}

function nameOf(pieces: readonly number[], { ends, labels, isLong }: Outline): string | undefined {
  if (pieces.join() === ends?.toSorted((a, b) => a - b).join()) return "one of the two ends";
  const names = new Set(pieces.map((piece) => labels[piece]));
  const bearers = labels.filter((label) => label && names.has(label)).length;
  const areNamed = !names.has(undefined) && bearers === pieces.length && bearers < labels.length;
  if (areNamed && names.size <= MOST_NAMES) return [...names].map((it) => `“${it}”`).join(" or ");
  if (isLong || pieces.length > MOST_NAMES) return undefined;
  return `piece ${pieces.map((piece) => piece + 1).join(" or ")}`;
}

export function subjectOf(outline: Outline, stretches = outline.usual): Subject {
  const intervals = intervalsOf(stretches, outline.loopEnds);
  const pieces = wholePieces(intervals);
  const name = (pieces && nameOf(pieces, outline)) ?? "the yellow part of the wall";
  return { stretches, intervals, pieces, name };
}

/** What a click on a piece chooses. On a long outline one piece would be too small to see. */
export function stretchesAbout({ labels, isLong, loopEnds }: Outline, piece: number): Stretch[] {
  const pieces = withNamesakes(labels, piece);
  if (!isLong || pieces.length > 1) return stretchesOfPieces(pieces, loopEnds);
  const loop = loopEnds.findIndex((end) => piece < end);
  const first = loopEnds[loop - 1] ?? 0;
  const count = loopEnds[loop] - first;
  const reach = Math.floor((count * CLICKED_SHARE) / 2);
  const around = Array.from({ length: 2 * reach + 1 }, (_, k) => piece - reach + k);
  return stretchesOfPieces(
    around.map((k) => first + ((k - first + count) % count)),
    loopEnds,
  );
}
