// The one way to load a kernel. build/kernels.mjs says how one is compiled and embedded.

/** A kernel's exported memory. Growing it empties every view of the old `buffer`. */
export interface KernelMemory {
  readonly buffer: ArrayBuffer;
}

declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: unknown };
};

/** AssemblyScript calls this where its own checks fail, as on an array too large to allocate. */
function abort(): never {
  throw new RangeError("A WebAssembly kernel ran out of memory.");
}

function decoded(base64: string): Uint8Array {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let k = 0; k < text.length; k++) bytes[k] = text.charCodeAt(k);
  return bytes;
}

/**
 * The function that makes instances of a kernel, each with a memory of its own. It returns
 * undefined where none can be had, and the caller then does the work in TypeScript: under
 * `node --jitless`, a content security policy, or a limit on address space, of which each memory
 * reserves some 10 GB.
 *
 *     import { binary } from "./sums.wasm"; // from ./assembly/sums.ts
 *     const sumsKernel = kernelLoader<{ add(a: number, b: number): number }>(binary);
 *     const sum = sumsKernel()?.add(1, 2) ?? 1 + 2;
 */
export function kernelLoader<Exports>(binary: string): () => Exports | undefined {
  let compiled: object | undefined;
  return () => {
    try {
      compiled ??= new WebAssembly.Module(decoded(binary));
      return new WebAssembly.Instance(compiled, { env: { abort } }).exports as Exports;
    } catch {
      return undefined;
    }
  };
}

/** The same for a kernel of which one instance serves all callers. It is made when first asked for. */
export function sharedKernel<Exports>(binary: string): () => Exports | undefined {
  let loaded: { kernel?: Exports } | undefined;
  return () => (loaded ??= { kernel: kernelLoader<Exports>(binary)() }).kernel;
}
