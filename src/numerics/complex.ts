/** The complex number x + iy, and equally the point (x, y). */
export interface Complex {
  readonly x: number;
  readonly y: number;
}

export const complex = (x: number, y: number = 0): Complex => ({ x, y });
export const polar = (radius: number, angle: number): Complex =>
  complex(radius * Math.cos(angle), radius * Math.sin(angle));

export const ZERO: Complex = complex(0);
export const ONE: Complex = complex(1);

export const add = (a: Complex, b: Complex): Complex => complex(a.x + b.x, a.y + b.y);
export const sub = (a: Complex, b: Complex): Complex => complex(a.x - b.x, a.y - b.y);
export const scale = (a: Complex, factor: number): Complex => complex(a.x * factor, a.y * factor);
export const conj = (a: Complex): Complex => complex(a.x, -a.y);
export const mul = (a: Complex, b: Complex): Complex =>
  complex(a.x * b.x - a.y * b.y, a.x * b.y + a.y * b.x);

export const dot = (a: Complex, b: Complex): number => a.x * b.x + a.y * b.y;
export const cross = (a: Complex, b: Complex): number => a.x * b.y - a.y * b.x;
export const arg = (a: Complex): number => Math.atan2(a.y, a.x);
/** The angle, in (−π, π], that turns the direction of a into that of b. */
export const angleBetween = (a: Complex, b: Complex): number => Math.atan2(cross(a, b), dot(a, b));

export function abs(a: Complex): number {
  // Math.hypot is slow, and needed only where the square leaves the range of doubles.
  const square = dot(a, a);
  return square > 1e-290 && square < 1e290 ? Math.sqrt(square) : Math.hypot(a.x, a.y);
}

export const distance = (a: Complex, b: Complex): number => abs(sub(a, b));

export function div(a: Complex, b: Complex): Complex {
  const inverse = 1 / abs(b);
  return scale(mul(a, scale(conj(b), inverse)), inverse);
}

export const exp = (a: Complex): Complex => polar(Math.exp(a.x), a.y);
export const log = (a: Complex): Complex => complex(Math.log(abs(a)), arg(a));

/** The principal root, without cancellation near the real axis. */
export function sqrt(a: Complex): Complex {
  const larger = Math.sqrt((abs(a) + Math.abs(a.x)) / 2);
  if (larger === 0) return ZERO;
  const smaller = a.y / (2 * larger);
  return a.x >= 0
    ? complex(larger, smaller)
    : complex(Math.abs(smaller), a.y < 0 ? -larger : larger);
}

/** The point at infinity. */
export const INFINITY: Complex = Object.freeze({ x: Infinity, y: Infinity });

/** Whether a coordinate is infinite, and the other is a number. It may be given anything at all. */
export function isInfinite(z: Complex): boolean {
  if (typeof z?.x !== "number" || typeof z.y !== "number") return false;
  return Math.abs(z.x) + Math.abs(z.y) === Infinity;
}
