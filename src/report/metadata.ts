// A result's parameters, notes and warnings, in the words that every format uses for them.

import { InputError } from "../numerics/input";
import { freeName, toCsv } from "./csv";
import { literal, markupToText } from "./markup";
import type { Cell, ResultMetadata, Json } from "./types";

const isSentences = (list: unknown): boolean =>
  list === undefined || (Array.isArray(list) && list.every((item) => typeof item === "string"));

/** Just these members, checked, and with a warning that was given twice kept once. */
export function metadataOf({
  parameters,
  changed,
  warnings,
  notes,
}: ResultMetadata): ResultMetadata {
  if (parameters !== undefined && parameters?.constructor?.name !== "Object") {
    throw new InputError("`parameters` must be an object, such as { L: 50 }.");
  }
  if (!isSentences(changed)) throw new InputError("`changed` must be an array of names.");
  if (!isSentences(warnings)) throw new InputError("`warnings` must be an array of sentences.");
  if (!isSentences(notes)) throw new InputError("`notes` must be an array of sentences.");
  return {
    ...(parameters && { parameters }),
    ...(changed && { changed }),
    ...(warnings?.length && { warnings: [...new Set(warnings)] }),
    ...(notes?.length && { notes: [...new Set(notes)] }),
  };
}

/** Longer values are cut short in a caption, and whole in a record. */
const LONGEST_VALUE = 60;

function abridged(value: Json): string {
  const text = typeof value === "string" ? value : JSON.stringify(value).replaceAll(",", ", ");
  if (text.length <= LONGEST_VALUE) return text;
  const count = Array.isArray(value) ? ` (${value.length} items)` : "";
  return `${text.slice(0, LONGEST_VALUE).replace(/,[^,]*$/, ",")} …${count}`;
}

/** The parameters that a reader must be told. */
export function statedParameters(result: ResultMetadata): [string, Json][] {
  const { parameters = {}, changed } = metadataOf(result);
  return Object.entries(parameters).filter(
    ([name, value]) => value !== undefined && (changed?.includes(name) ?? true),
  );
}

/** In markup: "Computed with L = 50, h = 0.001.", if there is anything to state. */
export function parameterSentences(result: ResultMetadata, caption: string = ""): string[] {
  // Those that the caption gives already are not said twice.
  const said = ` ${caption} `.replace(/[.,;:)]+ /g, " ");
  const stated = statedParameters(result)
    .map(([name, value]) => `${name} = ${abridged(value)}`)
    .filter((words) => !said.includes(` ${words} `));
  return stated.length > 0 ? [literal(`Computed with ${stated.join(", ")}.`)] : [];
}

export const warningSentences = (result: ResultMetadata): string[] =>
  (metadataOf(result).warnings ?? []).map((warning) => `Warning: ${warning}`);

export const noteSentences = (result: ResultMetadata): string[] =>
  (metadataOf(result).notes ?? []).map((note) => `Note: ${note}`);

/** In markup: the caption with the parameters and notes, then each warning on a line of its own. */
export function fullCaption(result: ResultMetadata & { readonly caption?: string }): string {
  const { caption = "" } = result;
  const opening = [caption, ...parameterSentences(result, caption), ...noteSentences(result)];
  return [opening.join(" ").trim(), ...warningSentences(result)].filter(Boolean).join("\n");
}

/** For a file's metadata or comments: every parameter in full, as one line of ASCII. */
export function parameterRecord({ parameters = {} }: ResultMetadata): string[] {
  if (Object.keys(parameters).length === 0) return [];
  // Angle brackets too, so that it cannot end the comment that holds it.
  const json = JSON.stringify(parameters).replace(
    /[^ -~]|[<>]/g,
    (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
  return [`Parameters: ${json}`];
}

/**
 * CSV has no comments that all readers skip, so what must be stated goes in columns after the
 * data's own. These are their names and contents; the paper's own run has none.
 */
export function noteColumns(result: ResultMetadata, taken: readonly string[]): Map<string, string> {
  const stated = statedParameters(result);
  const notes = {
    parameters: stated.length > 0 ? JSON.stringify(Object.fromEntries(stated)) : "",
    warnings: (metadataOf(result).warnings ?? []).map(markupToText).join(" "),
  };
  const filled = Object.entries(notes).filter(([, text]) => text !== "");
  return new Map(filled.map(([name, text]) => [freeName(name, taken), text]));
}

/** Beyond this many rows, the notes are in the first alone. */
const MOST_NOTED_ROWS = 1000;

export function toNotedCsv(
  result: ResultMetadata,
  columns: readonly string[],
  rows: readonly (readonly Cell[])[],
): string {
  const notes = noteColumns(result, columns);
  if (notes.size === 0) return toCsv(columns, rows);
  const noted = (i: number): Cell[] =>
    [...notes.values()].map((text) => (i === 0 || rows.length <= MOST_NOTED_ROWS ? text : null));
  return toCsv(
    [...columns, ...notes.keys()],
    rows.map((row, i) => [...row, ...noted(i)]),
  );
}
