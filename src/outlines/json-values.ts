import { quote } from "./text";

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** A piece of JSON for a message, however deep it is. */
export const shown = (value: unknown): string =>
  typeof value === "string"
    ? quote(value)
    : Array.isArray(value)
      ? "a list"
      : isRecord(value)
        ? "an object"
        : String(value ?? "missing");

/** Keys that tell of a shape, and have no part in making it. */
const DESCRIPTIVE =
  /^(\$.*|_?id|name|title|label|description|comments?|notes?|units?|version|author|source|url|licen[cs]e|date|created|colou?r|meta(data)?|properties|bbox|area|perimeter|count)$/i;

/** The keys, beside those that were read, that could stand for a part of the shape. */
export function unreadKeys(record: Record<string, unknown>, read: readonly string[]): string[] {
  const saysNothing = (key: string, value: unknown): boolean =>
    value === null ||
    (Array.isArray(value) && value.length === 0) ||
    (key === "closed" && value === true) ||
    (key === "type" && /^polygon$/i.test(shown(value).replaceAll('"', "")));
  return Object.keys(record).filter(
    (key) => !read.includes(key) && !DESCRIPTIVE.test(key) && !saysNothing(key, record[key]),
  );
}

/** For a key that was not read: its word in the option `ignore`, and what to say. */
export const keyOmitted = (key: string, whose: string): [word: string, message: string] => [
  /^\w{1,40}$/.test(key) ? key : "keys",
  `${whose} key ${quote(key)} was not read.`,
];
