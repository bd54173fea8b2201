import { createHash } from "node:crypto";

/** Draws that depend on the key alone, so that any one problem can be made again. */
export function randomFor(key) {
  let count = 0;
  const unit = () =>
    createHash("sha256").update(`${key} ${count++}`).digest().readUIntBE(0, 6) / 2 ** 48;
  const between = (low, high) => low + (high - low) * unit();
  const integer = (low, high) => Math.floor(between(low, high + 1));
  const logUniform = (low, high) => low * (high / low) ** unit();
  return {
    between,
    integer,
    logUniform,
    chance: (probability) => unit() < probability,
    pick: (list) => list[integer(0, list.length - 1)],
    /** Log-uniform, but with only five bits, so that sums and products of a few are exact. */
    dyadic(low, high) {
      const value = logUniform(low, high);
      const step = 2 ** (Math.floor(Math.log2(value)) - 4);
      return Math.round(value / step) * step;
    },
    /** So many of 0 … n − 1, in cyclic order from a random one. */
    cyclic(howMany, n) {
      const chosen = new Set();
      while (chosen.size < howMany) chosen.add(integer(0, n - 1));
      const [first] = chosen;
      return [...chosen].sort((a, b) => ((a - first + n) % n) - ((b - first + n) % n));
    },
  };
}
