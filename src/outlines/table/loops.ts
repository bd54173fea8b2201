// Where one loop of a table ends and the next begins.

import { distance } from "../../numerics/complex";
import type { Reading } from "../options";
import { type Corner, returnsToStart } from "../sketch";
import { capitalised, quote } from "../text";
import { isNumber } from "./numbers";
import type { Row } from "./rows";

export interface Entry extends Corner {
  readonly line: number;
  /** The cell of the column `loop`. */
  readonly loop?: string;
}

const isCount = ({ fields }: Row): boolean => fields.length === 1 && /^\d+$/.test(fields[0]);

/** The rows that each give the number of vertices below them, if the table is laid out so. */
function countRows(rows: readonly Row[]): Row[] {
  const first = rows.findIndex(({ fields }) => isNumber(fields[0]));
  const counts: Row[] = [];
  let next = first;
  for (; rows[next] && isCount(rows[next]); next += Number(rows[next].fields[0]) + 1) {
    counts.push(rows[next]);
  }
  // One count may leave out a last row that repeats the first.
  const closing =
    counts.length === 1 && String(rows[next]?.fields) === String(rows[first + 1]?.fields);
  return next + Number(closing) === rows.length ? counts : [];
}

/**
 * The same, where a small flag or a name follows each count, as in Surfer's "5,1". Such a row could
 * be a vertex, so it is taken for a count only if the rows that it counts close by themselves.
 */
function flaggedCountRows(rows: readonly Row[], reading: Reading): Row[] {
  const { header, loops } = reading.options;
  const isFlagged = ({ fields }: Row): boolean =>
    /^\d+$/.test(fields[0]) &&
    Number(fields[0]) > 2 &&
    (/^[0-3]$/.test(fields[1]) || !isNumber(fields[1]));
  const heads: number[] = [];
  let next = 0;
  for (; rows[next] && isFlagged(rows[next]); next += Number(rows[next].fields[0]) + 1)
    heads.push(next);
  if (next !== rows.length || header === false || loops === "join") return [];
  const closes = (k: number): boolean =>
    String(rows[k + 1].fields) === String(rows[k + Number(rows[k].fields[0])].fields);
  const said = `Line ${rows[0].line}: ${quote(rows[0].fields.join())} was taken for`;
  if (header || heads.every(closes)) {
    if (!header)
      reading.chose(`${said} a count of the rows below. If it is a vertex, use --header no.`);
    return heads.map((k) => rows[k]);
  }
  if (isNumber(rows[0].fields[1]) && String(rows[0].fields) !== String(rows.at(-1)!.fields)) {
    reading.doubt(`${said} a vertex (--header no). If it counts the rows below, use --header yes.`);
  }
  return [];
}

/** Takes out the rows that only part loops: counts, MATLAB's NaN NaN and GMT's >. */
export function withoutDividers(
  rows: readonly Row[],
  reading: Reading,
): { rows: readonly Row[]; dividers: Set<number> } {
  const isGap = ({ fields }: Row): boolean =>
    fields.length > 1 && fields.every((field) => /^nan$/i.test(field));
  const isMark = ({ fields }: Row): boolean => fields[0] === ">";
  const gaps = reading.options.loops === "join" ? [] : rows.filter(isGap);
  if (gaps.length > 0 && !reading.options.loops) {
    reading.doubt(
      `Line ${gaps[0].line}: a row of NaN was taken to part two loops (--loops split). If it is a lost vertex, correct it.`,
    );
  }
  const plainCounts = countRows(rows);
  const counts = plainCounts.length > 0 ? plainCounts : flaggedCountRows(rows, reading);
  const dividers = new Set([...counts, ...gaps, ...rows.filter(isMark)]);
  if (dividers.size === rows.length) dividers.clear();
  return {
    rows: rows.filter((row) => !dividers.has(row)),
    dividers: new Set([...dividers].map(({ line }) => line)),
  };
}

/** The entries in runs, cut wherever a line between two of them passes the test. */
export function cutAt(entries: readonly Entry[], cuts: (line: number) => boolean): Entry[][] {
  const runs: Entry[][] = [];
  entries.forEach((entry, k) => {
    let cut = k === 0;
    for (let line = entries[k - 1]?.line + 1; line < entry.line; line++) cut ||= cuts(line);
    if (cut) runs.push([]);
    runs.at(-1)!.push(entry);
  });
  return runs;
}

/** The entries as rings that each return to their own first vertex, if they are all such. */
function closedRings(entries: readonly Entry[]): Entry[][] | undefined {
  const rings: Entry[][] = [[]];
  for (const entry of entries) {
    const ring = rings.at(-1)!;
    if (ring.push(entry) > 3 && distance(ring[0], entry) === 0) rings.push([]);
  }
  return rings.pop()!.length === 0 && rings.length > 1 ? rings : undefined;
}

/** By the column `loop`, in order of first appearance. A blank cell repeats the one above. */
export function byLoopName<Named extends { loop?: string }>(entries: readonly Named[]): Named[][] {
  const loops = new Map<string, Named[]>();
  let name = "";
  for (const entry of entries) {
    name = entry.loop?.normalize("NFKC").trim() || name;
    if (!loops.has(name)) loops.set(name, []);
    loops.get(name)!.push(entry);
  }
  return [...loops.values()];
}

/** The loops of a table that has no column to name them. */
export function unnamedLoops(
  entries: readonly Entry[],
  lines: readonly string[],
  reading: Reading,
): (readonly Entry[])[] {
  const { loops } = reading.options;
  if (loops === "join") return [entries];
  const blocks = cutAt(entries, (line) => /^[\s,;|]*$/.test(lines[line - 1]));
  if (loops === "split") return blocks.flatMap((block) => closedRings(block) ?? [block]);
  const parted = blocks.length > 1 && blocks.every((block) => block.length > 2);
  if (parted && blocks.every(returnsToStart)) {
    reading.note(`The table was read as ${blocks.length} loops, since each block of rows closes.`);
    return blocks;
  }
  // Blocks that each start where the last ended are parts of one loop.
  const chained = blocks.slice(1).every((block, k) => distance(block[0], blocks[k].at(-1)!) === 0);
  const suspects = parted && !chained ? blocks : closedRings(entries);
  if (suspects) {
    const sign = suspects === blocks ? "a blank line" : "a return to the first vertex";
    reading.doubt(
      `${capitalised(suspects[1][0].origin)}: another loop may start here, after ${sign}, but all rows were ` +
        `read as one (--loops join). For ${suspects.length} loops, use --loops split or a column named loop.`,
    );
  }
  return [entries];
}
