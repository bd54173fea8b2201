// JSON: points as [x, y] or { x, y }, in a list or a list of loops; or else GeoJSON.

import { InputError, isDecimal } from "../numerics/input";
import { foreignFormat } from "./foreign";
import { isGeoJson, readGeoJson } from "./geojson";
import { isRecord, keyOmitted, shown, unreadKeys } from "./json-values";
import type { Reading } from "./options";
import { type Corner, MAX_EDGES, type Sketch, loopThrough, requireFewEdges } from "./sketch";
import { tidyLabel } from "./table";
import { mentionBulges } from "./table/bulges";
import { columnsNamed, isHeader, namesIn } from "./table/headings";
import { byLoopName } from "./table/loops";
import { countOf, errorAt, lineError, lineFinder, listed, quote } from "./text";

const LIST_KEYS = ["loops", "rings", "vertices", "points", "coordinates", "polygon", "data"];
const EXPECTED =
  "a list of points such as [[0, 0], [1, 0], [0, 1]], a list of such loops, or GeoJSON";

const LISTED_POINT = /[[,]\s*(?:\[\s*[-\d]|\{\s*"[xy]")/g;

const HOW_TO_WRITE = "Give holes as further loops in one list, and an arc as [x, y, bulge].";

/** The value in the text, or the list of values that it has one to a line; undefined if no JSON. */
function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    try {
      // eslint-disable-next-line no-control-regex -- the record separator of a GeoJSON sequence
      const lines = text.split(/[\n\x1e]/).filter((line) => line.trim());
      if (lines.length > 1) return lines.map((line) => JSON.parse(line));
    } catch {
      // The first fault is the one to tell of.
    }
    // A printed array, or a title in brackets, is left to the reader of tables.
    const start = /^\s*(\[\s*)*\{\s*["'\n]/.test(text.slice(0, 1000));
    if (!start && !(/^\s*\[\s*\[/.test(text) && /NaN|Infinity/.test(text))) return undefined;
    const { message } = error as SyntaxError;
    const offset = /position (\d+)/.exec(message)?.[1];
    const cause = message
      .replace(/( in JSON)? at position.*|, (\.\.\.)?".*/s, "")
      .replace(/\p{Cc}/gu, " ");
    throw offset
      ? lineError(lineFinder(text)(Number(offset)), `this is not valid JSON (${cause}).`)
      : new InputError(`This is not valid JSON (${cause}).`);
  }
}

/** Finds the list in { "points": [...] }, and makes one of { "x": [...], "y": [...] }. */
function listIn(value: unknown, reading: Reading): unknown[] {
  if (Array.isArray(value)) return value;
  const record = isRecord(value) ? value : {};
  const keys = Object.keys(record).filter((key) => typeof record[key] === "object" && record[key]);
  const passOverAllBut = (read: readonly string[]): void => {
    for (const key of unreadKeys(record, read)) {
      const [word, message] = keyOmitted(key, "The");
      reading.passOver(
        word,
        /hole|interior|bulge/i.test(key) ? `${message} ${HOW_TO_WRITE}` : message,
      );
      reading.leftOut.push({ origin: `the key ${quote(key)}`, why: "it is not read" });
    }
  };
  if (isHeader(keys)) {
    passOverAllBut(keys);
    const columns = keys.map((key) => Object.values(record[key] as object));
    const length = columns.reduce((most, column) => Math.max(most, column.length), 0);
    requireFewEdges(length * keys.length);
    return Array.from({ length }, (_, k) =>
      Object.fromEntries(keys.map((key, j) => [key, columns[j][k]])),
    );
  }
  const lists = keys.filter((key) => Array.isArray(record[key]));
  const known = lists.filter((key) => LIST_KEYS.includes(key.toLowerCase()));
  const [key, rival] = known.length > 0 ? known : lists;
  if (key === undefined || rival !== undefined) throw new InputError(`JSON must hold ${EXPECTED}.`);
  // pandas writes the names of columns and rows beside the data.
  passOverAllBut([key, "columns", "index", "schema"]);
  return record[key] as unknown[];
}

const isPoint = (value: unknown): boolean =>
  Array.isArray(value) ? !Array.isArray(value[0]) && !isRecord(value[0]) : true;

/** OpenCV wraps each point of a contour in a list of its own. */
function refuseContours(list: readonly unknown[]): void {
  const isWrapped = (point: unknown): boolean =>
    Array.isArray(point) && point.length === 1 && typeof point[0]?.[1] === "number";
  const isContour = (points: unknown): boolean =>
    Array.isArray(points) && points.length > 1 && points.every(isWrapped);
  if (!isContour(list) && !list.some(isContour)) return;
  throw foreignFormat("a contour of OpenCV's", "Write contour.reshape(-1, 2).tolist() instead.");
}

function readPoints(value: unknown, reading: Reading): Sketch {
  let list = listIn(value, reading);
  if (isRecord(value) && "coordinates" in value && reading.options.sphere === undefined) {
    reading.warn(
      `This has no "type" of GeoJSON's, so it was taken as flat (--flat). For longitude and latitude, use --sphere.`,
    );
  }
  const { columns: option } = reading.options;
  const [xs, ys] = list;
  if (
    list.length === 2 &&
    !option &&
    Array.isArray(xs) &&
    Array.isArray(ys) &&
    xs.length > 3 &&
    typeof xs[3] === "number" &&
    xs.length === ys.length
  ) {
    reading.note(`The two lists were read as x and y of ${xs.length} vertices.`);
    list = xs.map((x, k) => [x, ys[k]]);
  }
  refuseContours(list);
  const nested = !isPoint(list[0]);
  const loops = nested ? list : [list];
  // pandas keeps the names apart from the rows.
  const heads =
    isRecord(value) && Array.isArray(value.columns)
      ? value.columns.map(shown).map((name) => name.replaceAll('"', ""))
      : [];
  const given = option !== undefined ? namesIn(option) : isHeader(heads) ? heads : undefined;
  const layouts = new Map<string, ReturnType<typeof columnsNamed>>();
  const ignored = new Set<string>();
  let count = 0;

  const cornerOf = (point: unknown, origin: string): Corner & { loop?: string } => {
    const keys = Array.isArray(point)
      ? (given ?? ["x", "y", "bulge", "label"])
      : isRecord(point)
        ? Object.keys(point)
        : [];
    if (!layouts.has(String(keys))) {
      if (!isHeader(keys))
        throw errorAt(origin, `this has no x and y. JSON must hold ${EXPECTED}.`);
      layouts.set(String(keys), columnsNamed(keys));
    }
    const { columns } = layouts.get(String(keys))!;
    const values: unknown[] = Object.values(point as object);
    if (values.length > keys.length)
      throw errorAt(origin, `there are ${values.length} values. Name them with --columns.`);
    if (keys !== given) keys.forEach((key, k) => columns[k] || ignored.add(key));
    const [x, y, bulge] = (["x", "y", "bulge"] as const).map((column) => {
      const number = values[columns.indexOf(column)] ?? (column === "bulge" ? 0 : undefined);
      if (typeof number === "number") return number;
      if (typeof number === "string" && isDecimal(number.trim())) return Number(number);
      throw errorAt(origin, `${column} must be a number, and is ${shown(number)}.`);
    });
    const [label, loop] = (["label", "loop"] as const).map((column) => {
      const text = values[columns.indexOf(column)];
      return typeof text === "string" || typeof text === "number" ? String(text) : undefined;
    });
    return { x, y, bulge, label: tidyLabel(label), loop, origin };
  };

  const corners = loops.flatMap((loop, j) => {
    if (!Array.isArray(loop) || loop.length === 0)
      throw new InputError(`JSON must hold ${EXPECTED}.`);
    requireFewEdges((count += loop.length));
    const within = nested ? ` of loop ${j + 1}` : "";
    return byLoopName(loop.map((point, k) => cornerOf(point, `point ${k + 1}${within}`)));
  });
  if (!given && Array.isArray((loops[0] as unknown[])[0])) mentionBulges(corners.flat(), reading);
  if (ignored.size > 0) {
    reading.passOver(
      "keys",
      `Only x, y, bulge, label and loop are read, so not ${listed([...ignored].map(quote))}.`,
    );
  }
  const [{ geographic }, ...others] = layouts.values();
  if (others.some((other) => !other.geographic !== !geographic)) {
    throw new InputError("Some points have x and y, and others longitude and latitude.");
  }
  return {
    format: "JSON",
    geographic,
    paths: corners.map((loop) => ({ edges: loopThrough(loop) })),
  };
}

export function readJson(given: string, reading: Reading): Sketch | undefined {
  // Pasted text may have a comment above it, or Markdown's fences round it.
  const text = given.replace(/^(\/\/|#|```).*/gm, "");
  // eslint-disable-next-line no-control-regex -- the record separator of a GeoJSON sequence
  if (!/^[\s\x1e]*[[{]/.test(text)) return undefined;
  // Parsed, the points would take several times the memory of their text.
  requireFewEdges(countOf(LISTED_POINT, text, MAX_EDGES + 1));
  const value = parsed(text);
  if (value === undefined) return undefined;
  return isGeoJson(value) ? readGeoJson(value, reading) : readPoints(value, reading);
}
