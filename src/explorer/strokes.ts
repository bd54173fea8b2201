// A boundary as drawn, in either picture. Each point knows its place, so that a stretch can be
// found in both.

import { type Complex, distance, dot, sub } from "../numerics/complex";
import type { Stretch } from "./stretches";

export interface Placed extends Complex {
  readonly place: number;
}

export interface Stroke {
  /** On a long boundary, the first of the pieces that it runs along. */
  readonly piece: number;
  readonly points: Placed[];
}

const between = (a: Placed, b: Placed, share: number): Placed => ({
  x: a.x + share * (b.x - a.x),
  y: a.y + share * (b.y - a.y),
  place: a.place + share * (b.place - a.place),
});

/** The lines that draw these intervals, each in the direction of rising places. */
export function linesWithin(strokes: readonly Stroke[], intervals: readonly Stretch[]): Placed[][] {
  return strokes.flatMap((stroke) => {
    const isRising = stroke.points[0].place < stroke.points.at(-1)!.place;
    const points = isRising ? stroke.points : stroke.points.toReversed();
    const at = (place: number): Placed => {
      const k = Math.max(
        1,
        points.findIndex((point) => point.place >= place),
      );
      const [a, b] = [points[k - 1], points[k]];
      return { ...between(a, b, (place - a.place) / (b.place - a.place) || 0), place };
    };
    return intervals.flatMap((interval) => {
      const from = Math.max(interval[0], points[0].place);
      const to = Math.min(interval[1], points.at(-1)!.place);
      if (!(from < to)) return [];
      return [[at(from), ...points.filter(({ place }) => from < place && place < to), at(to)]];
    });
  });
}

/** The first and the last point of a stretch of this loop. Either is absent if it is not drawn. */
export function endsOf(
  strokes: readonly Stroke[],
  [from, to]: Stretch,
  loop: Stretch,
): (Placed | undefined)[] {
  return [
    linesWithin(strokes, [[from, loop[1]]]).find((line) => line[0].place === from)?.[0],
    linesWithin(strokes, [[loop[0], to]])
      .map((line) => line.at(-1)!)
      .find(({ place }) => place === to),
  ];
}

/** The point of these lines that is nearest to z. */
export function nearestOn(lines: readonly (readonly Placed[])[], z: Complex): Placed | undefined {
  let [best, least]: [Placed | undefined, number] = [undefined, Infinity];
  for (const line of lines) {
    for (let k = 1; k < line.length; k++) {
      const chord = sub(line[k], line[k - 1]);
      const share = dot(sub(z, line[k - 1]), chord) / dot(chord, chord) || 0;
      const foot = between(line[k - 1], line[k], Math.max(0, Math.min(1, share)));
      if (distance(foot, z) < least) [best, least] = [foot, distance(foot, z)];
    }
  }
  return best;
}
