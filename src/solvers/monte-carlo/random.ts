/** Draws thrown away at the start, so that the streams of similar seeds have parted. */
const WARM_UP = 24;

/**
 * Uniform numbers in [0, 1) from SFC32 (Doty-Humphrey). Its step is one-to-one and includes a
 * counter, so the streams of two (seed, block) pairs cannot share a state within 2³² draws.
 */
export function randomStream(seed: number, block: number): () => number {
  const state = Int32Array.of(seed, block, 0x9e3779b9, 1);
  const next = (): number => {
    const bits = (state[0] + state[1] + state[3]++) | 0;
    state[0] = state[1] ^ (state[1] >>> 9);
    state[1] = state[2] + (state[2] << 3);
    state[2] = ((state[2] << 21) | (state[2] >>> 11)) + bits;
    return (bits >>> 0) / 2 ** 32;
  };
  for (let round = 0; round < WARM_UP; round++) next();
  return next;
}
