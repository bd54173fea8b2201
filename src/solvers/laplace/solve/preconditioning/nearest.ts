/** Keeps the few slots that are offered with the least distances, nearest first. It is made once, and used many times. */
export class Nearest {
  readonly slots: Int32Array;
  length = 0;
  private readonly distances: Float64Array;
  private wanted = 0;

  constructor(room: number) {
    this.slots = new Int32Array(room);
    this.distances = new Float64Array(room);
  }

  /** Starts again, to keep so many. */
  clear(wanted: number): this {
    this.length = 0;
    this.wanted = wanted;
    return this;
  }

  offer(slot: number, distance: number): void {
    const { slots, distances, wanted } = this;
    if (this.length < wanted) this.length++;
    else if (distance >= distances[wanted - 1]) return;
    let i = this.length - 1;
    for (; i > 0 && distances[i - 1] > distance; i--) {
      slots[i] = slots[i - 1];
      distances[i] = distances[i - 1];
    }
    slots[i] = slot;
    distances[i] = distance;
  }
}
