// What ../../portable.ts and ../../workspace.ts need of a kernel, to pass arrays in and out.

/** The heap that the kernel's tables took when it started. */
let kept: usize = 0;

/** Frees all that earlier calls made. */
export function forget(): void {
  if (kept == 0) kept = heap.alloc(0) - __heap_base;
  heap.reset();
  heap.alloc(kept);
}

export function newArray(length: i32): Float64Array {
  return new Float64Array(length);
}

export function startOf(array: Float64Array): usize {
  return array.dataStart;
}

export function bytesOf(array: Float64Array): i32 {
  return array.byteLength;
}
