// The one file here that needs Node. The browser's entry, index.ts, never loads it.

import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import type { Boundary } from "../geometry/regions/boundary";
import { InputError } from "../numerics/input";
import { type Contents, contentsOf } from "./contents";
import type { OutlineOptions, ReadOptions } from "./options";
import { type Outline, parseOutline, parseShape } from "./outline";
import { MAX_POINT_BYTES, type PointTable, parsePoints } from "./points";
import { MAX_BYTES } from "./text";

const FILE_FAULTS: Record<string, string> = {
  ENOENT: "There is no such file.",
  ENOTDIR: "There is no such file.",
  EISDIR: "This is a folder, not a file.",
  EACCES: "There is no permission to read this file.",
};

/** A file's bytes. Reading stops just past the limit, since a pipe or a device has no size. */
function readBytes(path: string, limit: number): Uint8Array {
  let file: number | undefined;
  try {
    file = openSync(path, "r");
    // The system gives memory only to the part that is filled.
    const bytes = Buffer.allocUnsafeSlow(Math.min(fstatSync(file).size || limit, limit) + 1);
    let [total, count] = [0, 0];
    do total += count = readSync(file, bytes, total, bytes.length - total, null);
    while (count > 0 && total < bytes.length);
    return bytes.subarray(0, total);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw new InputError(FILE_FAULTS[code ?? ""] ?? message);
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

/** Reads a file, and puts its name before any fault. */
function fromFile<Result>(
  path: string,
  parse: (bytes: Uint8Array) => Result,
  limit = MAX_BYTES,
): Result {
  if (typeof path !== "string") throw new InputError("A shape's file must be named by a string.");
  try {
    return parse(readBytes(path, limit));
  } catch (error) {
    if (error instanceof InputError) error.message = `${path}: ${error.message}`;
    throw error;
  }
}

/** What `parseOutline` finds in a file. Warnings and faults start with the file's name. */
export function readOutline(path: string, options: OutlineOptions = {}): Outline {
  const outline = fromFile(path, (bytes) =>
    parseOutline(bytes, { ...options, onWarning: undefined }),
  );
  const warnings = outline.warnings.map((message) => `${path}: ${message}`);
  warnings.forEach((message) => options.onWarning?.(message));
  return { ...outline, warnings };
}

/** What `contentsOf` finds in a file. */
export function readContents(path: string, options: OutlineOptions = {}): Contents {
  const contents = fromFile(path, (bytes) => contentsOf(bytes, options));
  if (contents.outline instanceof InputError) {
    contents.outline.message = `${path}: ${contents.outline.message}`;
  }
  return contents;
}

/** What `parseShape` finds in a file. */
export function readShape(path: string, options: ReadOptions = {}): Boundary {
  const { onWarning = console.warn } = options;
  return fromFile(path, (bytes) =>
    parseShape(bytes, { ...options, onWarning: (message) => onWarning(`${path}: ${message}`) }),
  );
}

/** What `parsePoints` finds in a file. */
export function readPoints(path: string, options: ReadOptions = {}): PointTable {
  const table = fromFile(path, (bytes) => parsePoints(bytes, options), MAX_POINT_BYTES);
  return { ...table, warnings: table.warnings.map((message) => `${path}: ${message}`) };
}
