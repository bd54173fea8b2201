import { boundary, fromVertices, parametric, segment } from "../../src/geometry";
import { complex, polar } from "../../src/numerics/complex";

/** A shape from rows of x, y and perhaps a bulge. */
export const shape = (...rows) => fromVertices(rows.map(([x, y, bulge]) => ({ x, y, bulge })));
export const closed = (trace, from = 0) => boundary([parametric(trace, from, from + 2 * Math.PI)]);
export const cardioid = (from = 0) => closed((s) => polar(1 - Math.cos(s), s), from);
/** The region between y = 0 and y = x^power, up to x = 1. */
export const horn = (power) =>
  boundary([
    segment(complex(0), complex(1)),
    segment(complex(1), complex(1, 1)),
    parametric((x) => complex(x, x ** power), 1, 0),
  ]);
/** Four arcs that curve inwards; they meet in cusps if the bulge is tan(π/8). */
export const diamond = (bulge) =>
  shape([1, 0, -bulge], [0, 1, -bulge], [-1, 0, -bulge], [0, -1, -bulge]);
/** A star whose radii follow a fixed, irregular sequence. */
export const spikes = (count, inner = 0.05) =>
  Array.from({ length: count }, (_, k) =>
    polar(inner + ((k * k * Math.SQRT2) % 1), (2 * Math.PI * k) / count),
  );
/** A corridor of width 1/2 that winds outwards. */
export function spiral(count, turns) {
  const wall = (offset) =>
    Array.from({ length: count / 2 }, (_, k) => {
      const s = (turns * k) / (count / 2);
      return polar(1 + offset + s, 2 * Math.PI * s);
    });
  return [...wall(0.5), ...wall(0).reverse()];
}
