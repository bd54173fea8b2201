// A sparse matrix in which each block of neighbouring columns is dense on a few rows.

import { type Instance, PortableKernel, Workspace } from "../workspace";
import * as product from "./product";
import { binary } from "./product.wasm";

const { STRIP } = product;
const kernel = new PortableKernel(binary, product);

export interface BlockShape {
  readonly width: number;
  /** How many of the matrix's rows it has entries in. */
  readonly height: number;
}

/** Takes the blocks in order, and each one's rows in any order. */
export class BlockWriter {
  private readonly rows: Int32Array;
  private readonly entries: Float64Array;
  private row = 0;
  private strip = 0;
  private width = 0;

  constructor(instance: Instance<typeof product>) {
    this.rows = instance.integers("rows");
    this.entries = instance.floats("entries");
  }

  /** The rows that fill up the last block's last strip stay 0. */
  startBlock(width: number): void {
    if (this.row % STRIP > 0) this.strip += STRIP * this.width;
    this.row = paddedHeight(this.row);
    this.width = width;
  }

  /** Gives the block the row of this index. Its entries are the values from `first` on. */
  addRow(index: number, values: Float64Array, first: number): void {
    const { entries, width } = this;
    const start = this.strip + (this.row % STRIP);
    for (let k = 0; k < width; k++) entries[start + STRIP * k] = values[first + k];
    this.rows[this.row++] = index;
    if (this.row % STRIP === 0) this.strip += STRIP * width;
  }
}

const paddedHeight = (height: number): number => STRIP * Math.ceil(height / STRIP);

export class BlockMatrix {
  /** The number of entries that are held. */
  readonly size: number = 0;
  private readonly space: Workspace<typeof product>;

  /** `write` is called before the first product, and again whenever another matrix has taken this one's memory. */
  constructor(height: number, blocks: readonly BlockShape[], write: (writer: BlockWriter) => void) {
    const columnStarts = new Int32Array(blocks.length + 1);
    const rowStarts = new Int32Array(blocks.length + 1);
    for (const [b, block] of blocks.entries()) {
      columnStarts[b + 1] = columnStarts[b] + block.width;
      rowStarts[b + 1] = rowStarts[b] + paddedHeight(block.height);
      this.size += block.width * paddedHeight(block.height);
    }
    const count = blocks.length;
    this.space = new Workspace(
      kernel,
      ({ reserve }) => reserve(count, rowStarts[count], this.size, columnStarts[count], height),
      (instance) => {
        instance.integers("columnStarts").set(columnStarts);
        instance.integers("rowStarts").set(rowStarts);
        write(new BlockWriter(instance));
      },
    );
  }

  /** The result lasts until the next product, of any matrix. */
  times(vector: Float64Array): Float64Array {
    const { instance } = this.space;
    instance.floats("input").set(vector);
    instance.functions.multiply();
    return instance.floats("output");
  }
}
