import { type Complex } from "../../numerics/complex";
import { InputError } from "../../numerics/input";

/** Where a curve comes closest to a point. */
export interface Nearest {
  readonly t: number;
  readonly distance: number;
}

/** What every piece of a boundary can do. Its parameter t runs from −1 to 1, as in the paper. */
export interface CurveMethods {
  readonly start: Complex;
  readonly end: Complex;
  readonly length: number;
  /** The user's name for the piece. */
  readonly label?: string;
  point(t: number): Complex;
  derivative(t: number): Complex;
  /** point(t + dt) − point(t), to full relative accuracy however small dt is. */
  chord(t: number, dt: number): Complex;
  nearest(z: Complex): Nearest;
  /** The change in arg(point − z) from start to end, for z off the curve. */
  angleSeenFrom(z: Complex): number;
  /** The signed area between the curve and its chord; positive when it lies to the chord's right. */
  areaBeyondChord(): number;
}

export const LARGEST_COORDINATE = 1e100;

const usable = (value: unknown): boolean =>
  typeof value === "number" && Math.abs(value) <= LARGEST_COORDINATE;

export const isPoint = (z: Complex): boolean => usable(z?.x) && usable(z?.y);

/** A copy of the point, once it is known to be one. */
export function requirePoint(name: string, z: Complex): Complex {
  if (isPoint(z)) return { x: z.x, y: z.y };
  throw new InputError(
    `${name} must be a point { x, y } with finite coordinates, at most ${LARGEST_COORDINATE} in size.`,
  );
}

export function requireLabel(label: string | undefined): string | undefined {
  if (label === undefined || label === null || typeof label === "string") return label ?? undefined;
  throw new InputError(`A piece's label must be a string, not of type ${typeof label}.`);
}

/** The number with the fewest decimal digits that lies within `slack` of the value. */
export function shortest(value: number, slack: number): number {
  if (Math.abs(value) <= slack) return 0;
  for (let digits = 1; digits < 17; digits++) {
    const rounded = Number(value.toPrecision(digits));
    if (Math.abs(rounded - value) <= slack) return rounded;
  }
  return value;
}

export const formatNear = (z: Complex, slack: number): string =>
  formatPoint({ x: shortest(z.x, slack), y: shortest(z.y, slack) });

export const formatPoint = (z: Complex): string => `(${z.x}, ${z.y})`;

export const clampParameter = (t: number): number => Math.max(-1, Math.min(1, t));
