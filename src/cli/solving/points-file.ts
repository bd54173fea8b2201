// --points FILE: a table of points in, and a table of results out.

import { formatPoint } from "../../geometry/curves/curve";
import type { Complex } from "../../numerics/complex";
import { InputError } from "../../numerics/input";
import { PointError } from "../../questions/maps/point-error";
import type { Flags } from "./flags";
import type { Source } from "./source";
import { formatError } from "./terminal";

export interface PointsFile {
  /** As the file has them, which may be in longitude and latitude. */
  readonly points: readonly Complex[];
  readonly warnings: readonly string[];
  /** Does the work on all the points, in the plane. One that is refused is named by its line. */
  atEach<Value>(work: (points: readonly Complex[]) => Value[]): Value[];
  /** One sentence for all the results that carry a warning, if any do. */
  doubtsOn(results: readonly { readonly warning?: string }[], called: string): string[];
}

/** `source` is the shape in whose coordinates the points are given, if there is one. */
export async function readPointsFile(
  path: string,
  flags: Flags,
  source: Source | undefined,
): Promise<PointsFile> {
  const coordinates = source?.coordinates;
  const { readPoints } = await import("../../outlines/disk.js");
  const { points, lines, warnings } = readPoints(path, {
    encoding: flags.encoding,
    decimal: flags.decimal as "point" | "comma",
  });
  return {
    points,
    warnings,
    atEach(work) {
      try {
        return work(coordinates ? points.map((z) => coordinates.toPlane(z)) : points);
      } catch (error) {
        if (!(error instanceof PointError)) throw error;
        const fault = error.fault.replace(/\([^)]*\)/, formatPoint(points[error.index]));
        throw new InputError(`${path}: Line ${lines[error.index]}: ${fault.replace(/^T/, "t")}`);
      }
    },
    doubtsOn(results, called) {
      const doubtful = results.filter(({ warning }) => warning);
      if (doubtful.length === 0) return [];
      const line = lines[results.indexOf(doubtful[0])];
      return [
        `${doubtful.length} of the ${results.length} ${called} are in doubt, first that of line ${line}. ${doubtful[0].warning}`,
      ];
    },
  };
}

const ROWS_A_BLOCK = 1024;

/** `row` is given a function that writes an error. */
export function asCsv<Result>(
  header: string,
  results: readonly Result[],
  row: (result: Result, bound: (error: number) => string) => string,
): string {
  // Many points share an error, and writing a number is the slow part.
  const texts = new Map([[Infinity, "Infinity"]]);
  const bound = (error: number): string => {
    if (!texts.has(error)) texts.set(error, formatError(error));
    return texts.get(error)!;
  };
  // Joined a block at a time, the rows are garbage before the collector has to move them.
  const blocks = [header];
  for (let from = 0; from < results.length; from += ROWS_A_BLOCK) {
    const block = results.slice(from, from + ROWS_A_BLOCK);
    blocks.push(block.map((result) => row(result, bound)).join("\n"));
  }
  return blocks.join("\n");
}
