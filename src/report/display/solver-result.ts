// A solver's result as tables of its plain fields. A getter or a function may start a long
// computation, so none is run.

import { literal } from "../markup";
import type { Cell, SolverResult, Table } from "../types";
import { GAP, indicesShown } from "./abridge";
import { DIGITS, isList, plainFields, summaryOf } from "./summary";

const MOST_PIECES = 20;

export function isSolverResult(item: unknown): item is SolverResult {
  if (typeof item !== "object" || item === null || !Object.hasOwn(item, "warnings")) return false;
  const { warnings, rows, series, data } = plainFields(item);
  const isTableOrFigure = [rows, series, data].some(Array.isArray);
  const hasSentences = Array.isArray(warnings) && warnings.every((it) => typeof it === "string");
  return hasSentences && "error" in item && !isTableOrFigure;
}

/** The lists of numbers that have one for each piece of the boundary, such as `errors`. */
function perPiece(fields: Readonly<Record<string, unknown>>): [string, ArrayLike<number>][] {
  const { pieces } = fields;
  if (!isList(pieces)) return [];
  return ["pieces", "errors", "hits"].flatMap((name) => {
    const list = fields[name];
    const fits = isList(list) && list.length === pieces.length && typeof list[0] === "number";
    return fits ? [[name, list as ArrayLike<number>]] : [];
  });
}

function pieceTable(lists: readonly [string, ArrayLike<number>][]): Table {
  const rows = indicesShown(lists[0][1].length, MOST_PIECES).map((k) => {
    const cells = lists.map(([name, list]): [string, Cell] => [name, k === GAP ? "⋮" : list[k]]);
    return { index: k === GAP ? "⋮" : k, ...Object.fromEntries(cells) };
  });
  return { rows, digits: { pieces: DIGITS } };
}

/** Its fields and the names of its functions, under its warnings; and then its pieces, if any. */
export function solverTables(result: SolverResult): Table[] {
  const fields = plainFields(result);
  const lists = perPiece(fields);
  const elsewhere = ["warnings", ...lists.map(([name]) => name)];
  const names = Object.keys(fields).filter((name) => !elsewhere.includes(name));
  const functions = names.filter((name) => typeof fields[name] === "function");
  const rows = names
    .filter((name) => !functions.includes(name) && fields[name] !== null)
    .map((name) => ({ field: name, value: summaryOf(fields[name], name) }));
  if (functions.length > 0) rows.push({ field: "functions", value: functions.join(", ") });
  const summary = { rows, warnings: result.warnings.map(literal) };
  return lists.length > 0 ? [summary, pieceTable(lists)] : [summary];
}
