import { InputError } from "../../numerics/input";
import type { Cell, Table } from "../types";
import { LEGEND, SIGMAS_ALLOWED } from "./legend";
import { sharedLength } from "./digits";
import {
  type CompareOptions,
  hasPapersRows,
  isLimitRow,
  isPapersStadium,
  paperTable,
  printed,
  type TableId,
  VERDICT,
  type Verdict,
} from "./published";

type Row = Readonly<Record<string, Cell>>;

const HEADINGS = {
  walks: "N",
  nu: "ν",
  sigmas: "difference / σ",
  standard_error: "standard error",
};

interface Match {
  readonly published: string;
  readonly difference: number;
}

/** The published value that goes with each row, if any, and our p minus it. */
async function joinWithPaper(id: TableId, rows: readonly Row[]): Promise<Map<number, Match>> {
  const { DataFrame, merge } = await import("danfojs-node");
  const keys = [...paperTable(id).keys];
  const paper = printed(id);
  // The limit is that of the paper's polygons, and of no others.
  if (id === "table-2" && hasPapersRows(id, rows)) {
    const limit = printed("claims").find(({ claim }) => claim === "extrapolation")!;
    paper.push({ n: "Infinity", p: limit.published });
  }
  const keysOf = (row: Row): number[] => keys.map((key) => Number(row[key]));
  const left = new DataFrame(
    rows.map((row, i) => [...keysOf(row), i, row.p ?? NaN]),
    { columns: [...keys, "ours", "p"] },
  );
  const right = new DataFrame(
    paper.map((row, i) => [...keysOf(row), i, Number(row.p)]),
    { columns: [...keys, "theirs", "published"] },
  );
  const joined = merge({ left, right, on: keys, how: "left" });
  // Series arithmetic is in double precision, where a DataFrame's would silently be single.
  const differences = joined.column("p").sub(joined.column("published")).values as number[];
  const [ours, theirs] = ["ours", "theirs"].map((name) => joined.column(name).values as number[]);
  return new Map(
    ours.flatMap((row, i): [number, Match][] =>
      paper[theirs[i]]
        ? [[row, { published: paper[theirs[i]].p, difference: differences[i] }]]
        : [],
    ),
  );
}

/** The gap between two independent runs of as many walks, in standard errors of that gap. */
async function sigmasApart(ours: number, theirs: number, walks: number): Promise<number> {
  const { sum, zScore } = await import("simple-statistics");
  const variances = [ours, theirs].map((p) => (p * (1 - p)) / walks);
  return zScore(ours, theirs, Math.sqrt(sum(variances)));
}

function verdictOn(p: number | null, match: Match | undefined, sigmas: number | null): Verdict {
  if (p === null) return VERDICT.notRun;
  if (!match) return VERDICT.none;
  const agrees =
    sigmas === null
      ? sharedLength(p, match.published) === match.published.length
      : Math.abs(sigmas) <= SIGMAS_ALLOWED;
  return agrees ? VERDICT.agrees : VERDICT.mismatch;
}

function checkRows(id: TableId, rows: readonly Row[]): void {
  if (!Array.isArray(rows)) throw new InputError(`The rows of ${id} must be an array.`);
  rows.forEach((row: Row | undefined, i) => {
    const lacking = paperTable(id).keys.find((key) => !Number.isFinite(row?.[key]));
    if (lacking && !isLimitRow(id, row!)) {
      throw new InputError(`Row ${i + 1} of ${id} needs a number for ${lacking}.`);
    }
    if (row?.p !== null && typeof row?.p !== "number") {
      throw new InputError(`Row ${i + 1} of ${id} needs a number for p, or null if not run.`);
    }
  });
}

/**
 * Sets our rows beside the paper's. A deterministic row agrees if every printed digit does, and a
 * Monte Carlo row within four combined standard errors. Further columns are passed through.
 *
 *     await compareTable("table-3", [{ nu: 64, p: 0.2817655662837 }, { nu: 100, p: null }]);
 */
export async function compareTable(
  id: TableId,
  rows: readonly Row[],
  options: CompareOptions = {},
): Promise<Table> {
  const { title, keys, random } = paperTable(id);
  checkRows(id, rows);
  const comparable = isPapersStadium(options);
  const matches = comparable && rows.length > 0 ? await joinWithPaper(id, rows) : undefined;

  const compared = rows.map(async (row, i): Promise<Row> => {
    const p = row.p as number | null;
    const match = matches?.get(i);
    const both = p !== null && match !== undefined;
    const sigmas =
      both && random ? await sigmasApart(p, Number(match.published), Number(row.walks)) : null;
    const own = {
      ...Object.fromEntries(keys.map((key) => [key, row[key]])),
      p,
      published: match?.published ?? null,
      difference: both ? match.difference : null,
      verdict: verdictOn(p, match, sigmas),
      ...(random && { sigmas }),
    };
    // Our columns come first, and win over the caller's of the same name.
    return { ...own, ...row, ...own };
  });

  const rule = random ? LEGEND.randomRule : LEGEND.digitRule;
  return {
    caption: comparable ? `${title}. ${rule} ${LEGEND.bold}` : `${title}, for L = ${options.L}.`,
    headings: HEADINGS,
    digits: { sigmas: 2 },
    // Between random runs, a difference means something only as a multiple of σ.
    ...(random && { hidden: ["difference"] }),
    rows: await Promise.all(compared),
  };
}
