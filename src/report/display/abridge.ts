/** Stands for the indices that are left out. */
export const GAP = -1;

/** The indices from 0 to `count` − 1; of more than `most`, those at the two ends about a gap. */
export function indicesShown(count: number, most: number): number[] {
  const range = (from: number, length: number): number[] =>
    Array.from({ length }, (_, k) => from + k);
  if (count <= most) return range(0, count);
  const end = Math.floor(most / 2);
  return [...range(0, end), GAP, ...range(count - end, end)];
}
