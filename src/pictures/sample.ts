import { type Complex, abs, cross, distance, sub } from "../numerics/complex";

/** How far a drawn line may stray from the true one, as a fraction of the picture's size. */
export const STRAY = 4e-4;
const MAX_HALVINGS = 12;

/** Points along a path for 0 ≤ s ≤ 1, closer together where it bends. */
export function sample<Point extends Complex>(
  path: (s: number) => Point,
  steps: number,
  tolerance: number,
): Point[] {
  const points = [path(0)];
  const extend = (from: number, to: number, end: Point, depth: number): void => {
    const [start, middle] = [points.at(-1)!, path((from + to) / 2)];
    const chord = sub(end, start);
    // The second test catches a path that hurries through one half, and may bend there unseen.
    const rough =
      Math.abs(cross(chord, sub(middle, start))) > 2 * tolerance * abs(chord) ||
      Math.abs(distance(start, middle) - distance(middle, end)) > 50 * tolerance;
    if (rough && depth < MAX_HALVINGS) {
      extend(from, (from + to) / 2, middle, depth + 1);
      extend((from + to) / 2, to, end, depth + 1);
    } else points.push(middle, end);
  };
  for (let k = 1; k <= steps; k++) extend((k - 1) / steps, k / steps, path(k / steps), 0);
  return points;
}

export function splitAtGaps(points: Complex[]): Complex[][] {
  const runs: Complex[][] = [[]];
  for (const point of points) {
    if (Number.isFinite(point.x + point.y)) runs.at(-1)!.push(point);
    else runs.push([]);
  }
  return runs.filter((run) => run.length > 1);
}
