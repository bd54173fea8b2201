import type { Complex } from "../../numerics/complex";
import { InputError, isDecimal } from "../../numerics/input";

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
  | "corners"
  | "draw"
  | "format"
  | "width"
  | "dpi"
  | "encoding"
  | "decimal";

/** The options of measure, map and modulus, as typed. */
export type Flags = Readonly<Partial<Record<FlagName, string>> & { json?: boolean }>;

const spelling = (flag: FlagName): string => `--${flag.replace("Disk", "-disk")}`;

export function refuseValue(flags: Flags, flag: FlagName, wanted: string): never {
  throw new InputError(`${spelling(flag)} must be ${wanted}, not ${JSON.stringify(flags[flag])}.`);
}

/** The flag's numbers, which commas or spaces part; undefined if it was not given. */
export function numbersFlag(
  flags: Flags,
  flag: FlagName,
  count: number,
  wanted: string,
): number[] | undefined {
  const text = flags[flag]?.trim().replaceAll("−", "-");
  if (text === undefined) return undefined;
  // A point may be pasted back as it was printed, in brackets.
  const parts = (count > 1 ? text.replace(/^\((.*)\)$/, "$1").trim() : text).split(/\s*,\s*|\s+/);
  const valid = parts.every((part) => isDecimal(part) && Number.isFinite(Number(part)));
  return valid && parts.length === count ? parts.map(Number) : refuseValue(flags, flag, wanted);
}

export const numberFlag = (flags: Flags, flag: FlagName): number | undefined =>
  numbersFlag(flags, flag, 1, "a number")?.[0];

export function pointFlag(flags: Flags, flag: FlagName): Complex | undefined {
  const numbers = numbersFlag(flags, flag, 2, "two numbers such as 0.5,-1");
  return numbers && { x: numbers[0], y: numbers[1] };
}

/** Refuses flags that would otherwise be ignored without a word. */
export function refuseFlags(flags: Flags, names: readonly FlagName[], reason: string): void {
  const given = names.find((name) => flags[name] !== undefined);
  if (given) throw new InputError(`${spelling(given)} ${reason}.`);
}
