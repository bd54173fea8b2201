// What a cell threw, as Jupyter's error with the lines of the cells that led to it.
import { SourceMap } from "node:module";
import { inspect, types } from "node:util";
import { ConvergenceError, InputError } from "../../numerics/input";
import { Interrupted } from "./interrupt";
import { type Content, failure } from "./pipes";
import type { Rewritten } from "./rewrite";

/** The compiler refused a cell. */
export class CompileError extends Error {
  override readonly name = "CompileError";
}

interface CompiledCell {
  /** The number in its prompt. */
  readonly count: number;
  readonly source: string;
  readonly script: Rewritten;
  /** As JSON: from the script back to the source, one step of compiling at a time. */
  readonly maps: readonly string[];
}

const cells: CompiledCell[] = [];

/** Returns the file name under which the cell's script must run. */
export const nameScript = (cell: CompiledCell): string => `stadium-cell-${cells.push(cell) - 1}`;

const CELL_FRAME = /^\s+at (?:async )?(?:(.*) \()?stadium-cell-(\d+):(\d+):(\d+)\)?$/;
/** The frames of Node and of the kernel itself say nothing about the cell. */
const OWN_FRAME = /node:|<anonymous>\)?$|tslab|notebook[\\/]kernel/;

function cellFrame([, caller, index, ...position]: string[]): string[] {
  const { count, source, script, maps } = cells[Number(index)];
  let [line, column] = script.original([Number(position[0]) - 1, Number(position[1]) - 1]);
  // tslab calls the script from a line that it adds at the end.
  if (line >= script.text.split("\n").length) return [];
  for (const map of maps) {
    const entry = new SourceMap(JSON.parse(map)).findEntry(line, column);
    if (!("originalLine" in entry)) return [];
    [line, column] = [entry.originalLine, entry.originalColumn];
  }
  // tslab puts a line before the source, so these count from 1.
  const text = source.split("\n")[line - 1]?.trim().slice(0, 200);
  const name = caller?.replace(/^(Proxy|Object|exports)\./, "");
  const within = name && !name.includes("<anonymous>") ? `, in ${name}` : "";
  return text ? [`    at cell [${count}], line ${line}${within}: ${text}`] : [];
}

/** Of the frames in libraries and of those in cells, the innermost so many of each are shown. */
const MOST_FRAMES = 10;

function framesOf({ stack, message }: Error, withLibraries: boolean): string[] {
  const lines = String(stack)
    .replace(message, "")
    .split("\n")
    .filter((line) => /^\s+at /.test(line));
  const frames: string[] = [];
  let librariesLeft = withLibraries ? MOST_FRAMES : 0;
  let cellsLeft = MOST_FRAMES;
  for (const line of lines) {
    const inCell = CELL_FRAME.exec(line);
    if (inCell && cellsLeft-- > 0) frames.push(...cellFrame(inCell));
    if (!inCell && !OWN_FRAME.test(line) && librariesLeft-- > 0) frames.push(line);
  }
  return frames;
}

export function failureOf(thrown: unknown): Content {
  if (!(thrown instanceof Error || types.isNativeError(thrown))) {
    return failure("Uncaught", typeof thrown === "string" ? thrown : inspect(thrown));
  }
  const [name, message] = [String(thrown.name), String(thrown.message)];
  if (thrown instanceof Interrupted || thrown instanceof CompileError)
    return failure(name, message);
  // These explain themselves, so only the reader's own lines are worth showing.
  if (thrown instanceof InputError || thrown instanceof ConvergenceError) {
    return failure(name, message, framesOf(thrown, false));
  }
  const { cause } = thrown;
  const causes = cause instanceof Error ? [`Caused by ${String(cause)}`] : [];
  return failure(name, message, [...framesOf(thrown, true), ...causes]);
}
