// Parts of a boundary. A place on it is a piece's index plus the way along that piece, from 0 to 1:
//
//     vertex   0         1         2         0 again
//              ●────╴────●─────────●─────────●
//     place    0   0.5   1         2         3

/** From one place forwards to another in the same loop. If `to` is the less, it passes the loop's start. */
export type Stretch = readonly [from: number, to: number];

/** Where each loop's places end: 4 and 6 for a square with a hole of two arcs. */
export type LoopEnds = readonly number[];

export function loopEndsOf(loops: readonly (readonly unknown[])[]): LoopEnds {
  let count = 0;
  return loops.map(({ length }) => (count += length));
}

/** Places are kept to nine decimals, so that sums of them leave no trail of nines in a link. */
export const tidyPlace = (place: number): number => Number(place.toFixed(9));

/** The whole loop in which a stretch begins. */
export function loopAt(from: number, ends: LoopEnds): Stretch {
  const loop = ends.findIndex((end) => from < end);
  return [ends[loop - 1] ?? 0, ends[loop]];
}

/** The same places as stretches that all rise, in order, and neither meet nor overlap within a loop. */
export function intervalsOf(stretches: readonly Stretch[], ends: LoopEnds): Stretch[] {
  const rising = stretches.flatMap(([from, to]): Stretch[] => {
    const [first, last] = loopAt(from, ends);
    if (from <= to) return [[from, to]];
    return [
      [first, to],
      [from, last],
    ];
  });
  const borders = new Set(ends);
  const merged: [number, number][] = [];
  for (const [from, to] of rising.filter(([a, b]) => a < b).sort(([a], [b]) => a - b)) {
    const last = merged.at(-1);
    if (last && (from < last[1] || (from === last[1] && !borders.has(from))))
      last[1] = Math.max(last[1], to);
    else merged.push([from, to]);
  }
  return merged;
}

/** The same places in as few stretches as there can be. */
export function simplified(stretches: readonly Stretch[], ends: LoopEnds): Stretch[] {
  const intervals = intervalsOf(stretches, ends);
  const [starting, ending] = [0, 1].map((k) => new Map(intervals.map((it) => [it[k], it])));
  return intervals.flatMap(([from, to]): Stretch[] => {
    const [first, last] = loopAt(from, ends);
    if (from === first && to === last) return [[from, to]];
    if (from === first && ending.has(last)) return [];
    return [[from, to === last ? (starting.get(first)?.[1] ?? to) : to]];
  });
}

export const stretchesOfPieces = (pieces: readonly number[], ends: LoopEnds): Stretch[] =>
  simplified(
    pieces.map((piece) => [piece, piece + 1]),
    ends,
  );

/** The pieces that make up these intervals; nothing if one of them ends within a piece. */
export function wholePieces(intervals: readonly Stretch[]): number[] | undefined {
  if (!intervals.flat().every(Number.isInteger)) return undefined;
  return intervals.flatMap(([from, to]) => Array.from({ length: to - from }, (_, k) => from + k));
}

/** What the intervals cover of one piece, from 0 to 1 along it. */
export const coverOf = (intervals: readonly Stretch[], piece: number): Stretch[] =>
  intervals
    .map(([from, to]): Stretch => [Math.max(0, from - piece), Math.min(1, to - piece)])
    .filter(([from, to]) => from < to);

export const holdsPiece = (intervals: readonly Stretch[], piece: number): boolean =>
  intervals.some(([from, to]) => from <= piece && piece + 1 <= to);

/** With the piece left out if all of it was in, and else with it put in. */
export function toggled(stretches: readonly Stretch[], piece: number, ends: LoopEnds): Stretch[] {
  const intervals = intervalsOf(stretches, ends);
  if (!holdsPiece(intervals, piece)) return simplified([...intervals, [piece, piece + 1]], ends);
  const rest = intervals.flatMap(([from, to]): Stretch[] => [
    [from, Math.min(to, piece)],
    [Math.max(from, piece + 1), to],
  ]);
  return simplified(
    rest.filter(([from, to]) => from < to),
    ends,
  );
}

/** With one end moved to a place of its loop. It is left as it was if nothing would remain. */
export function withEndAt(stretch: Stretch, end: 0 | 1, place: number, ends: LoopEnds): Stretch {
  const [first, last] = loopAt(stretch[0], ends);
  const [from, to] = stretch.with(end, tidyPlace(place));
  const moved: Stretch = [from === last ? first : from, to === first ? last : to];
  return moved[0] === moved[1] ? stretch : moved;
}

/** A piece with all that share its label, unless that is every piece. */
export function withNamesakes(labels: readonly (string | undefined)[], piece: number): number[] {
  const namesakes = labels.flatMap((label, k) => (label && label === labels[piece] ? [k] : []));
  return namesakes.length > 0 && namesakes.length < labels.length ? namesakes : [piece];
}
