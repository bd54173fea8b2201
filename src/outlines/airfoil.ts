// Airfoils: a title, rows of x and y, and often remarks. Selig's layout runs from the trailing edge
// round the nose and back. Lednicer's has a row of two counts, then each surface from the nose.
// MSES adds a row for the grid's box, and parts its elements by 999 999.

import { MAX_PIECES } from "../geometry/regions/boundary";
import { distance } from "../numerics/complex";
import { Reading } from "./options";
import { boxOf } from "./polygon";
import { type Sketch, loopThrough } from "./sketch";
import { readEntries } from "./table";
import { isHeader } from "./table/headings";
import type { Entry } from "./table/loops";
import { isLostNumber, isNumber } from "./table/numbers";
import { COMMENT, type Row, SPACES, hasTwoNumbers } from "./table/rows";
import { countOf, quote } from "./text";

const MAX_TITLE_LINES = 20;

const isNumbers = ({ fields }: Row, count: number): boolean =>
  fields.length === count && fields.every(isNumber);
const isVertex = (row: Row): boolean => isNumbers(row, 2);

/** A line that may be a mistyped vertex is never skipped as a title or a remark. */
function maybeVertex({ fields }: Row): boolean {
  const numeric = (field: string): boolean => isLostNumber(field) || !/\p{L}{2}/u.test(field);
  const numbers = fields.filter((field) => isNumber(field) || isLostNumber(field));
  if (fields.length === 1) return /^[-+]?\d*[.,]\d/.test(fields[0]) && numeric(fields[0]);
  // As in "S 5020 2,0/8,7".
  if (fields.length > 2 && !isNumber(fields[0])) return false;
  return fields.length <= 3 && fields.slice(0, 2).every(numeric) && numbers.length > 0;
}

function rowsOf(lines: readonly string[]): Row[] {
  return lines.flatMap((text, k) => {
    const bare = text.trim().replaceAll('"', "");
    const spaced = bare.split(/,?[\s;|]+/).filter(Boolean);
    const fields = spaced.length === 1 ? bare.split(",").filter(Boolean) : spaced;
    return fields.length === 0 || COMMENT.test(text) ? [] : [{ line: k + 1, fields }];
  });
}

/** Whether the points leave the right-hand end of their chord, reach the left, and come back. */
function roundsTheNose(points: readonly Entry[]): boolean {
  const { left, right, bottom, top } = boxOf(points);
  const [first, last, chord] = [points[0], points.at(-1)!, right - left];
  return (
    points.length > 3 && top - bottom < chord && right - Math.min(first.x, last.x) <= chord / 20
  );
}

function lednicerLoop(
  [counts, ...points]: readonly Entry[],
  reading: Reading,
): Entry[] | undefined {
  if (![counts.x, counts.y].every((count) => Number.isInteger(count) && count > 1))
    return undefined;
  const { left, right } = boxOf(points);
  const jumps = points.flatMap(({ x }, k) =>
    points[k - 1]?.x - x > 0.8 * (right - left) ? [k] : [],
  );
  if (jumps.length !== 1) return undefined;
  const [upper, lower] = [points.slice(0, jumps[0]), points.slice(jumps[0])];
  const loop = [...upper.toReversed(), ...lower.slice(distance(upper[0], lower[0]) > 0 ? 0 : 1)];
  const counted = counts.x === upper.length && counts.y === lower.length;
  // Counts that are wrong can still be no vertex, if they lie far off the airfoil.
  const aloof = Math.min(counts.x, counts.y) > 10 * Math.max(right, right - left);
  if (
    !roundsTheNose(loop) ||
    !(counted || aloof) ||
    distance(upper[0], lower[0]) > (right - left) / 20
  )
    return undefined;
  if (!counted) {
    reading.passOver(
      "counts",
      `Line ${counts.line}: the surfaces have ${upper.length} and ${lower.length} points, not ${counts.x} and ${counts.y}.`,
    );
  }
  return loop;
}

function elementsOf(points: readonly Entry[]): Entry[][] {
  const elements: Entry[][] = [[]];
  for (const point of points) {
    if (point.x === 999 && point.y === 999) elements.push([]);
    else elements.at(-1)!.push(point);
  }
  return elements.filter((element) => element.length > 0);
}

export function readAirfoil(text: string, reading: Reading): Sketch | undefined {
  const { columns, header, loops: parting } = reading.options;
  if (columns !== undefined || header !== undefined || parting !== undefined) return undefined;
  if (countOf(/\n/g, text, MAX_PIECES) >= MAX_PIECES) return undefined;
  const lines = text.split("\n");
  const top = rowsOf(lines.slice(0, 10 * MAX_TITLE_LINES).map((line) => line.slice(0, 500)));
  const first = top.findIndex(isVertex);
  if (first < 0 || first > MAX_TITLE_LINES) return undefined;
  const boxed = first > 0 && (isNumbers(top[first - 1], 4) || isNumbers(top[first - 1], 5));
  const titles = top.slice(0, first - Number(boxed));
  const commented = lines.slice(0, top[first].line).map((line) => line.replace(COMMENT, ""));
  const headings = rowsOf(commented).filter(({ fields }) => isHeader(fields) && fields.length < 5);
  // A header other than "x y" is left to the reader of tables.
  if (headings.some(({ fields }) => !/^x,y$/i.test(String(fields)))) return undefined;
  if (titles.some((row) => maybeVertex(row) || hasTwoNumbers(row.fields.slice(0, 2))))
    return undefined;

  const titled = titles.some(({ fields }) => !isHeader(fields));
  const mayCount = top[first].fields.every(
    (field) => parseFloat(field) > 1 && parseFloat(field) % 1 === 0,
  );
  if (!titled && !mayCount) return undefined;

  const rest = rowsOf(lines).slice(first);
  const end = rest.findIndex((row) => !isVertex(row));
  const [rows, remarks] = end < 0 ? [rest, []] : [rest.slice(0, end), rest.slice(end)];
  const labelled = remarks.length > 0 && hasTwoNumbers(remarks[0].fields.slice(0, 2));
  if (labelled || remarks.some(isVertex) || remarks.slice(0, 1).some(maybeVertex)) return undefined;

  // Nothing is said until the text is known to be an airfoil.
  const trial = new Reading(reading.options);
  const delimiter = lines[rows[0].line - 1].includes(";") ? ";" : SPACES;
  const points = readEntries({ rows, columns: ["x", "y"], headed: true }, delimiter, trial);
  const lednicer = lednicerLoop(points, trial);
  const loops = lednicer ? [lednicer] : elementsOf(points);
  const layout = lednicer ? "Lednicer" : boxed || loops.length > 1 ? "MSES" : "Selig";

  if (loops.length === 0 || !(titled || lednicer)) return undefined;
  // A deflected flap may hang too steeply to pass for an airfoil by itself.
  if (!loops.some(roundsTheNose)) return undefined;
  trial.warnings.forEach(reading.warn);
  if (remarks.length > 0) {
    const [{ line, fields }] = remarks;
    reading.note(`The remarks from line ${line} on, ${quote(fields.join(" "))}, were skipped.`);
  }
  return {
    format: `airfoil (${layout})`,
    paths: loops.map((loop) => ({ edges: loopThrough(loop) })),
  };
}
