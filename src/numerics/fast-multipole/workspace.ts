// The arrays of the multipole sums, and the translations on them. They lie in the kernel's memory,
// which is used again and again: fresh memory, or a copy, would cost as much as the sums.

import { type KernelMemory, sharedKernel } from "../webassembly";
import type { Expansions } from "./expansions";
import { LINK_WIDTH, PLAN_WIDTH, upwardPass, formLocalExpansions } from "./translations";
import { binary } from "./translations.wasm";

interface Kernel {
  readonly memory: KernelMemory & { grow(pages: number): number };
  freeMemory(): number;
  upwardPass(links: number, count: number, moments: number, terms: number): void;
  translate(plan: number, count: number, moments: number, fields: number, terms: number): void;
  downwardPass(links: number, count: number, fields: number, terms: number): void;
}

const PAGE = 65_536;
const load = sharedKernel<Kernel>(binary);
/** How many workspaces have been made in the kernel. Each takes the place of the last. */
let made = 0;

/** The kernel, if there is one and it can have this much memory free. */
function kernelWith(bytes: number): Kernel | undefined {
  const kernel = load();
  const lacking = kernel ? kernel.freeMemory() + bytes - kernel.memory.buffer.byteLength : 0;
  try {
    if (lacking > 0) kernel!.memory.grow(Math.ceil(lacking / PAGE));
    return kernel;
  } catch {
    return undefined;
  }
}

export class Workspace {
  readonly moments: Float64Array;
  readonly fields: Float64Array;
  readonly links: Float64Array;
  readonly plan: Float64Array;
  private readonly kernel?: Kernel;
  private readonly turn?: number;

  /** With room for series of `length` numbers in all, and for so many links and far pairs. */
  constructor(length: number, links: number, pairs: number) {
    const lengths = [length, length, LINK_WIDTH * links, PLAN_WIDTH * pairs];
    const bytes = 8 * lengths.reduce((sum, count) => sum + count);
    const kernel = (this.kernel = kernelWith(bytes));
    if (kernel) this.turn = ++made;
    const buffer = kernel?.memory.buffer ?? new ArrayBuffer(bytes);
    let end = kernel?.freeMemory() ?? 0;
    [this.moments, this.fields, this.links, this.plan] = lengths.map((count) => {
      const array = new Float64Array(buffer, end, count);
      end += array.byteLength;
      return array;
    });
  }

  /** False once a later workspace has taken over the kernel's memory. */
  get isIntact(): boolean {
    return !this.kernel || this.turn === made;
  }

  /** Adds each cluster's moments to its parent's, from the leaves up. */
  upwardPass(moments: Expansions): void {
    const { kernel, links } = this;
    if (!kernel) return upwardPass(links, moments);
    kernel.upwardPass(
      links.byteOffset,
      links.length / LINK_WIDTH,
      this.moments.byteOffset,
      moments.terms,
    );
  }

  /**
   * Turns each source's moments into a Taylor series about its targets, and hands those down the
   * tree.
   */
  formLocalExpansions(moments: Expansions, fields: Expansions): void {
    const { kernel, links, plan } = this;
    if (!kernel) return formLocalExpansions(links, plan, moments, fields);
    const from = this.moments.byteOffset;
    const to = this.fields.byteOffset;
    kernel.translate(plan.byteOffset, plan.length / PLAN_WIDTH, from, to, fields.terms);
    kernel.downwardPass(links.byteOffset, links.length / LINK_WIDTH, to, fields.terms);
  }
}
