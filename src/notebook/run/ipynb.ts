// Reading and writing .ipynb files, in the layout that Jupyter gives them.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { InputError } from "../../numerics/input";

type Text = string | string[];

export type Output =
  | { output_type: "stream"; name: string; text: Text }
  | { output_type: "display_data"; data: Record<string, unknown>; metadata: object };

export interface NotebookCell {
  id?: string;
  cell_type: string;
  source: Text;
  /** `fingerprint` is that of the source at the last run. */
  metadata: { tags?: string[]; fingerprint?: string };
  execution_count?: number | null;
  outputs?: Output[];
}

export interface Notebook {
  cells: NotebookCell[];
  /** `quick_files` lists the files beside this notebook that hold a quick run's results. */
  metadata: { quick_files?: string[] };
}

export const joined = (text: Text): string => (Array.isArray(text) ? text.join("") : text);

export const isCode = (cell: NotebookCell): boolean => cell.cell_type === "code";

export const fingerprint = (cell: NotebookCell): string =>
  createHash("sha256").update(joined(cell.source)).digest("hex").slice(0, 12);

/** The tables and figures that a cell exists to make. */
export const targetsOf = (cell: NotebookCell): string[] =>
  (cell.metadata.tags ?? []).filter((tag) => /^(table|figure)-/.test(tag));

export function readNotebook(path: string): Notebook {
  const text = readFileSync(path, "utf8");
  try {
    const notebook = JSON.parse(text) as Notebook;
    const whole = (cell: NotebookCell): unknown =>
      typeof joined(cell.source) === "string" && cell.metadata;
    if (notebook.metadata && notebook.cells.every(whole)) return notebook;
  } catch {
    // Refused below, as is JSON of another shape.
  }
  throw new InputError(`${path} is not a Jupyter notebook, or is damaged.`);
}

const lines = (text: Text): string[] => joined(text).match(/[^\n]*\n|[^\n]+/g) ?? [];

function withLines(output: Output): Output {
  if (output.output_type === "stream") return { ...output, text: lines(output.text) };
  if (!output.data) return output; // an error that Jupyter stored
  const data = Object.entries(output.data).map(([type, value]) => {
    const isText = type.startsWith("text/") || type === "image/svg+xml";
    return [type, isText ? lines(value as Text) : value];
  });
  return { ...output, data: Object.fromEntries(data) };
}

function withSortedKeys(_: string, value: unknown): unknown {
  if (!value || typeof value !== "object" || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}

export function notebookText(notebook: Notebook): string {
  const cells = notebook.cells.map((cell) => ({
    ...cell,
    source: lines(cell.source),
    outputs: cell.outputs?.map(withLines),
  }));
  return `${JSON.stringify({ ...notebook, cells }, withSortedKeys, 1)}\n`;
}
