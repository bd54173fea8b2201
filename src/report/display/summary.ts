// Any value in one line of text.

import { formatNumber, isErrorName } from "../table/display";
import { GAP, indicesShown } from "./abridge";

/** All that a double holds for certain; and, of an estimate of the error, all that is worth it. */
export const DIGITS = 15;
const ERROR_DIGITS = 3;
/** For the items of a list or an object, which share a line. */
const INNER_DIGITS = 9;
const MOST_ITEMS = 6;
const LONGEST_TEXT = 60;
/** The rows of a matrix are spelt out, and nothing deeper. */
const DEEPEST = 2;

/** An object's own public fields, without its getters. */
export function plainFields(object: object): Record<string, unknown> {
  return Object.fromEntries(
    Object.entries(Object.getOwnPropertyDescriptors(object))
      .filter(([, { enumerable, value }]) => enumerable && value !== undefined)
      .map(([name, { value }]) => [name, value]),
  );
}

export const isList = (value: unknown): value is ArrayLike<unknown> =>
  Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);

function numberText(value: number, name: string, digits: number): string {
  if (isErrorName(name)) return formatNumber(value, ERROR_DIGITS, false);
  return formatNumber(value, digits, false);
}

function listText(list: ArrayLike<unknown>, name: string, depth: number): string {
  if (depth >= DEEPEST || (depth > 0 && list.length > MOST_ITEMS)) return `[${list.length} items]`;
  const items = indicesShown(list.length, MOST_ITEMS).map((k) =>
    k === GAP ? "…" : textOf(list[k], name, depth + 1),
  );
  return `[${items.join(", ")}]${list.length > MOST_ITEMS ? ` (${list.length} items)` : ""}`;
}

function objectText(object: object, depth: number): string {
  const fields = plainFields(object);
  const inner = (key: string): string => textOf(fields[key], key, depth + 1);
  const keys = Object.keys(fields).filter((key) => typeof fields[key] !== "function");
  if (String(keys) === "x,y") return `(${inner("x")}, ${inner("y")})`;
  if (depth > 0 || keys.length > MOST_ITEMS) return "{…}";
  return `{ ${keys.map((key) => `${key}: ${inner(key)}`).join(", ")} }`;
}

function textOf(value: unknown, name: string, depth: number): string {
  if (typeof value === "number") return numberText(value, name, depth > 0 ? INNER_DIGITS : DIGITS);
  if (isList(value)) return listText(value, name, depth);
  if (typeof value === "object" && value !== null) return objectText(value, depth);
  const text = String(value);
  if (text.length <= LONGEST_TEXT) return text;
  return `${text.slice(0, LONGEST_TEXT)}… (${text.length} characters)`;
}

/** `name` is that of the field which holds the value, if one does. */
export const summaryOf = (value: unknown, name: string = ""): string => textOf(value, name, 0);
