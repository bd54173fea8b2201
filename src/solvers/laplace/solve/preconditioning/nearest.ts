/** Keeps the `count` slots that are offered with the least distances. */
export class Nearest {
  readonly kept: number[] = [];
  private readonly distances: number[] = [];

  constructor(private readonly count: number) {}

  offer(item: number, distance: number): void {
    const { kept, distances, count } = this;
    if (kept.length === count && distance >= distances[count - 1]) return;
    let i = Math.min(kept.length, count - 1);
    for (; i > 0 && distances[i - 1] > distance; i--) {
      kept[i] = kept[i - 1];
      distances[i] = distances[i - 1];
    }
    kept[i] = item;
    distances[i] = distance;
  }
}
