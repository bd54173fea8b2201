/** A list of whole numbers that grows outside the heap, at half the size of an array. */
export class IntegerList {
  length = 0;
  private room = new Int32Array(256);

  /** A view, which lasts until the next `push`. */
  get values(): Int32Array {
    return this.room.subarray(0, this.length);
  }

  push(value: number): void {
    if (this.length === this.room.length) {
      const larger = new Int32Array(2 * this.length);
      larger.set(this.room);
      this.room = larger;
    }
    this.room[this.length++] = value;
  }

  at(index: number): number {
    return this.room[index];
  }
}
