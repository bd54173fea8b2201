// The part of the boundary that the page's large number and its particles are about.

import type { Measured } from "./digits";
import type { Measures } from "./jobs/measures";
import type { Outline } from "./jobs/outline";

export interface Subject {
  readonly pieces: readonly number[];
  /** To follow "stops on". */
  readonly name: string;
  /** The piece, if it has only a number, and so must be pointed out. */
  readonly unnamed?: number;
}

/** The chosen piece, or the two ends, or the foremost piece; with all that share its label. */
export function subjectOf({ ends, foremost, labels, reflect }: Outline, chosen?: number): Subject {
  const isUsable = chosen !== undefined && chosen < labels.length && !reflect.includes(chosen);
  if (ends && !isUsable) return { pieces: ends, name: "one of the two ends" };
  const piece = isUsable ? chosen : foremost;
  const label = labels[piece];
  const namesakes = labels.flatMap((other, k) => (other === label ? [k] : []));
  return label && namesakes.length < labels.length
    ? { pieces: namesakes, name: `“${label}”` }
    : { pieces: [piece], name: `piece ${piece + 1}`, unnamed: piece };
}

export const totalOf = ({ pieces }: Subject, measures: Measures): Measured =>
  pieces
    .map((piece) => measures.pieces[piece])
    .reduce((a, b) => ({ value: a.value + b.value, error: a.error + b.error }));
