import { type Complex, INFINITY } from "../../numerics/complex";
import { InputError, extendedNumber, isDecimal } from "../../numerics/input";
import { DEFAULT_TOLERANCE } from "../../questions/common/limits";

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
  | "plate"
  | "of"
  | "draw"
  | "format"
  | "width"
  | "dpi"
  | "encoding"
  | "decimal";

/** The options that put a condition on some pieces. Each may be repeated. */
export const CONDITION_FLAGS = [
  "conductor",
  "value",
  "reflect",
  "flux",
  "robin",
  "rate",
  "float",
] as const;
export type ConditionFlag = (typeof CONDITION_FLAGS)[number];

/** The options of the solving commands, as typed. */
export interface Flags extends Readonly<
  Partial<Record<FlagName, string> & Record<ConditionFlag, readonly string[]>>
> {
  readonly conjugate?: boolean;
  readonly json?: boolean;
  readonly outside?: boolean;
  readonly inverse?: boolean;
  /** The options that were given more than once, and so have lost all but their last value. */
  readonly repeated?: readonly string[];
}

export const spelling = (flag: FlagName | ConditionFlag): string =>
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

/** The pieces in a list such as 1,3,5-8, as indices from 0; undefined if it is no such list. */
export function piecesIn(list: string, count: number): number[] | undefined {
  const pieces = new Set<number>();
  for (const part of list
    .trim()
    .replace(/\s*[-–−]\s*/g, "-")
    .split(/\s*,\s*|\s+/)) {
    const [, first, last = first] = /^(\d+)(?:-(\d+))?$/.exec(part) ?? [];
    const [from, to] = [Number(first), Number(last)];
    if (!(from >= 1 && from <= to && to <= count)) return undefined;
    for (let piece = from; piece <= to; piece++) pieces.add(piece - 1);
  }
  return [...pieces];
}

export const listOfPieces = (count: number): string =>
  `a list of pieces from 1 to ${count}, such as 1,3,5-8`;

/** The flag's pieces; undefined if it was not given. */
export function piecesFlag(flags: Flags, flag: FlagName, count: number): number[] | undefined {
  const list = flags[flag];
  if (list === undefined) return undefined;
  return piecesIn(list, count) ?? refuseValue(flags, flag, listOfPieces(count));
}

export const toleranceFlag = (flags: Flags): number =>
  numberFlag(flags, "tolerance") ?? DEFAULT_TOLERANCE;

/** Refuses flags that would otherwise be ignored without a word. */
export function refuseFlags(
  flags: Flags,
  names: readonly (FlagName | ConditionFlag)[],
  reason: string,
): void {
  const given = names.find((name) => flags[name] !== undefined);
  if (given) throw new InputError(`${spelling(given)} ${reason}.`);
}
