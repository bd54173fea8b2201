// Arrays that stay in a kernel's memory from call to call, where copying them would cost as much as
// the work. A portable module exports them as variables, with a function that makes them. So it holds
// one owner's arrays at a time, and an owner that has lost its place fills them again.
//
// Make the largest array first, with `roomFor` from pair.ts. The memory then grows just once.

import type { Arrays } from "./portable";
import { kernelLoader } from "./webassembly";

type NamesOf<Module, Kind> = {
  [Name in keyof Module]: Module[Name] extends Kind ? Name : never;
}[keyof Module];

/** A portable module, in WebAssembly or as it is. A view of an array lasts until more are made. */
export interface Instance<Module> {
  readonly functions: Module;
  floats(name: NamesOf<Module, Float64Array>): Float64Array;
  integers(name: NamesOf<Module, Int32Array>): Int32Array;
}

interface Host<Module> extends Instance<Module> {
  /** Frees the last owner's arrays. */
  forget(): void;
  /** How many times it has been taken, and whether the latest owner is still filling it. */
  turns: number;
  isBusy: boolean;
}

function hostOfKernel<Module>(kernel: Arrays & Module): Host<Module> {
  const extentOf = (name: keyof Module, width: number): [ArrayBuffer, number, number] => {
    const array = (kernel[name] as { value: number }).value;
    return [kernel.memory.buffer, kernel.startOf(array) >>> 0, kernel.bytesOf(array) / width];
  };
  return {
    functions: kernel,
    floats: (name) => new Float64Array(...extentOf(name, 8)),
    integers: (name) => new Int32Array(...extentOf(name, 4)),
    forget: kernel.forget,
    turns: 0,
    isBusy: false,
  };
}

function hostOfModule<Module>(module: Module): Host<Module> {
  return {
    functions: module,
    floats: (name) => module[name] as Float64Array,
    integers: (name) => module[name] as Int32Array,
    forget: () => {},
    turns: 0,
    isBusy: false,
  };
}

/** A portable module, and the kernel that was compiled from it. */
export class PortableKernel<Module> {
  private readonly load: () => (Arrays & Module) | undefined;
  private readonly plain: Host<Module>;
  /** A kernel's memory never shrinks. Held weakly, it goes when its last owner does. */
  private readonly shared: (WeakRef<Host<Module>> | undefined)[] = [];
  private takings = 0;

  /** So many `instances` are taken in turn. As many owners can then alternate without losing their places. */
  constructor(
    binary: string,
    module: Module,
    private readonly instances: number = 1,
  ) {
    this.load = kernelLoader(binary);
    this.plain = hostOfModule(module);
  }

  /** An instance in which `reserve` has made new arrays: the kernel, if there is one with room for them. */
  take(reserve: (module: Module) => void): Host<Module> {
    const kernel = this.freeKernel();
    try {
      if (kernel) return reserved(kernel, reserve);
    } catch {
      // WebAssembly has 4 GB in all, and AssemblyScript 1 GB for an array.
    }
    return reserved(this.plain, reserve);
  }

  /** A report of progress may itself start a solve, in the middle of another's filling. */
  private freeKernel(): Host<Module> | undefined {
    const place = this.takings++ % this.instances;
    const shared = this.shared[place]?.deref();
    if (shared && !shared.isBusy) return shared;
    const exports = this.load();
    const host = exports && hostOfKernel(exports);
    this.shared[place] = host && new WeakRef(host);
    return host;
  }
}

function reserved<Module>(host: Host<Module>, reserve: (module: Module) => void): Host<Module> {
  host.turns++;
  host.forget();
  reserve(host.functions);
  return host;
}

/** One owner's arrays. `reserve` makes them, and `fill` writes what does not change from call to call. */
export class Workspace<Module> {
  private host?: Host<Module>;
  private turn = 0;

  constructor(
    private readonly kernel: PortableKernel<Module>,
    private readonly reserve: (module: Module) => void,
    private readonly fill: (instance: Instance<Module>) => void,
  ) {}

  /** The instance, with this owner's arrays in it. */
  get instance(): Instance<Module> {
    while (this.host?.turns !== this.turn) {
      const host = this.kernel.take(this.reserve);
      const turn = host.turns;
      host.isBusy = true;
      try {
        this.fill(host);
      } finally {
        host.isBusy = false;
      }
      [this.host, this.turn] = [host, turn];
    }
    return this.host;
  }
}
