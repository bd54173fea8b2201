// A portable file is both TypeScript and AssemblyScript, so one source gives a WebAssembly kernel and
// its stand-in for where there is no WebAssembly. The kernel is quick from its first call, where
// JavaScript takes a tenth of a second to warm up.
//
// Such a file imports only portable files, and has no closure, destructuring or `undefined`. Mind
// that in AssemblyScript `let sum = 0` is a whole number, and so is one whole number over another.

import { type KernelMemory, sharedKernel } from "./webassembly";

/** A whole number. Import it with `import type`: the kernel's compiler has its own. */
export type i32 = number;

/** From assembly/parts/arrays.ts. An array is known by a number. */
export interface Arrays {
  readonly memory: KernelMemory;
  forget(): void;
  newArray(length: number): number;
  startOf(array: number): number;
  bytesOf(array: number): number;
}

type Kernel = Arrays & Record<string, (...values: number[]) => number>;
type Argument = number | Float64Array;

function call(kernel: Kernel, name: string, given: readonly Argument[]): Float64Array {
  const view = (array: number): Float64Array =>
    new Float64Array(kernel.memory.buffer, kernel.startOf(array) >>> 0, kernel.bytesOf(array) / 8);
  kernel.forget();
  const values = given.map((argument) => {
    if (typeof argument === "number") return argument;
    const array = kernel.newArray(argument.length);
    view(array).set(argument);
    return array;
  });
  return view(kernel[name](...values)).slice();
}

/**
 * Portable functions, run in the kernel that exports them under the same names, if it can be had.
 * They take numbers and arrays, change none of them, and return a new array.
 */
export function compiled<Functions extends Record<string, (...given: never[]) => Float64Array>>(
  binary: string,
  functions: Functions,
): Functions {
  const load = sharedKernel<Kernel>(binary);
  const entries = Object.entries(functions).map(([name, plain]) => [
    name,
    (...given: never[]): Float64Array => {
      const kernel = load();
      return kernel ? call(kernel, name, given) : plain(...given);
    },
  ]);
  return Object.fromEntries(entries);
}
