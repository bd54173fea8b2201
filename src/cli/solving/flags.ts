import { type Complex, INFINITY } from "../../numerics/complex";
import { InputError, extendedNumber, isDecimal } from "../../numerics/input";
import { DEFAULT_TOLERANCE } from "../../questions/common/input";

export type FlagName =
  | "length"
  | "at"
  | "method"
  | "nu"
  | "sides"
  | "walks"
  | "stop"
  | "seed"
  | "threads"
  | "digits"
  | "tolerance"
  | "toDisk"
  | "fromDisk"
  | "point"
  | "points"
  | "onto"
  | "ontoShape"
  | "corners"
  | "targetAt"
  | "targetCorners"
  | "targetLength"
  | "targetSelect"
  | "reflect"
  | "plate"
  | "of"
  | "draw"
  | "format"
  | "width"
  | "dpi"
  | "encoding"
  | "decimal";

/** The options of the solving commands, as typed. */
export interface Flags extends Readonly<Partial<Record<FlagName, string>>> {
  readonly json?: boolean;
  readonly outside?: boolean;
  readonly inverse?: boolean;
  /** The options that were given more than once, and so have lost all but their last value. */
  readonly repeated?: readonly string[];
}

export const spelling = (flag: FlagName): string =>
  `--${flag.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;

export function refuseValue(flags: Flags, flag: FlagName, wanted: string): never {
  throw new InputError(`${spelling(flag)} must be ${wanted}, not ${JSON.stringify(flags[flag])}.`);
}

/** The flag's words, which commas or spaces part; undefined if it was not given. */
function partsOf(flags: Flags, flag: FlagName, count: number): string[] | undefined {
  const text = flags[flag]?.trim().replaceAll("−", "-");
  // A point may be pasted back as it was printed, in brackets.
  const bare = count > 1 ? text?.replace(/^\((.*)\)$/, "$1").trim() : text;
  return bare?.split(/\s*,\s*|\s+/);
}

/** The flag's numbers; undefined if it was not given. */
export function numbersFlag(
  flags: Flags,
  flag: FlagName,
  count: number,
  wanted: string,
): number[] | undefined {
  const parts = partsOf(flags, flag, count);
  if (parts === undefined) return undefined;
  const valid = parts.every((part) => isDecimal(part) && Number.isFinite(Number(part)));
  return valid && parts.length === count ? parts.map(Number) : refuseValue(flags, flag, wanted);
}

export const numberFlag = (flags: Flags, flag: FlagName): number | undefined =>
  numbersFlag(flags, flag, 1, "a number")?.[0];

/** A point, which may be infinite in any way that a result is printed: "infinity", or "(∞, 0.5)". */
export function pointFlag(flags: Flags, flag: FlagName): Complex | undefined {
  const coordinates = partsOf(flags, flag, 2)?.map(extendedNumber);
  if (coordinates === undefined) return undefined;
  const [x, y] = coordinates;
  if (coordinates.length === 1 && x === Infinity) return INFINITY;
  if (coordinates.length === 2 && !coordinates.some(Number.isNaN)) return { x, y };
  return refuseValue(flags, flag, "two numbers such as 0.5,-1");
}

/** The pieces in a list such as 1,3,5-8, as indices from 0; undefined if it was not given. */
export function piecesFlag(flags: Flags, flag: FlagName, count: number): number[] | undefined {
  const text = flags[flag]?.trim().replace(/\s*[-–−]\s*/g, "-");
  if (text === undefined) return undefined;
  const pieces = text.split(/\s*,\s*|\s+/).flatMap((part) => {
    const [, first, last = first] = /^(\d+)(?:-(\d+))?$/.exec(part) ?? [];
    const [from, to] = [Number(first), Number(last)];
    if (!(from >= 1 && from <= to && to <= count)) {
      refuseValue(flags, flag, `a list of pieces from 1 to ${count}, such as 1,3,5-8`);
    }
    return Array.from({ length: to - from + 1 }, (_, k) => from - 1 + k);
  });
  return [...new Set(pieces)];
}

export const toleranceFlag = (flags: Flags): number =>
  numberFlag(flags, "tolerance") ?? DEFAULT_TOLERANCE;

/** Refuses flags that would otherwise be ignored without a word. */
export function refuseFlags(flags: Flags, names: readonly FlagName[], reason: string): void {
  const given = names.find((name) => flags[name] !== undefined);
  if (given) throw new InputError(`${spelling(given)} ${reason}.`);
}
