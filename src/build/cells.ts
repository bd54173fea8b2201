// Prettier for the code cells of notebooks, whose format it does not know.
//
//     node dist/build/cells.js [--write] [NOTEBOOK...]
//
// With no notebook named, it takes all of ours. Without --write it changes nothing.
import { writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { parseArgs } from "node:util";
import { format } from "prettier";
import { namesIn } from "../notebook/folders";
import { fingerprint, notebookText } from "../notebook/run/ipynb";
import { isCode, joined, type NotebookCell, readNotebook } from "../report/ipynb";
import { packageRoot } from "../report/locations";

/**
 * JupyterLab does not wrap code. Beside its file browser it clips lines at about 100 characters,
 * and this leaves room for a narrower window or a wider font.
 */
const WIDTH = 88;

async function formatted(source: string): Promise<string> {
  return (await format(source, { parser: "typescript", printWidth: WIDTH })).trimEnd();
}

/** The layout does not change what a cell gives, so outputs that were up to date remain so. */
function replaceSource(cell: NotebookCell, source: string): void {
  const upToDate = cell.metadata.fingerprint === fingerprint(cell);
  cell.source = source;
  if (upToDate) cell.metadata.fingerprint = fingerprint(cell);
}

/** Prettier never breaks a string or a comment, so its own output may still be too wide. */
const wideLines = (source: string): string[] =>
  source
    .split("\n")
    .flatMap((line, k) =>
      [...line].length > WIDTH ? [`line ${k + 1} has over ${WIDTH} characters. Break it.`] : [],
    );

async function faultsOfCell(cell: NotebookCell, write: boolean): Promise<string[]> {
  const source = joined(cell.source);
  try {
    const tidy = await formatted(source);
    if (tidy === source) return wideLines(source);
    if (!write) return ["not formatted. Run `npm run format`."];
    replaceSource(cell, tidy);
    return wideLines(tidy);
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    return [error.message.split("\n")[0]];
  }
}

/** Code cells are counted from 1, as `stadium reproduce` counts them. */
async function faultsOfNotebook(path: string, write: boolean): Promise<string[]> {
  const notebook = readNotebook(path);
  const before = notebookText(notebook);
  const faults: string[] = [];
  for (const [k, cell] of notebook.cells.filter(isCode).entries()) {
    const place = `${relative(".", path)}, cell ${k + 1}`;
    faults.push(...(await faultsOfCell(cell, write)).map((fault) => `${place}: ${fault}`));
  }
  const after = notebookText(notebook);
  if (after !== before) writeFileSync(path, after);
  return faults;
}

async function main(): Promise<void> {
  const { values, positionals } = parseArgs({
    options: { write: { type: "boolean", default: false } },
    allowPositionals: true,
  });
  const folder = join(packageRoot, "notebooks");
  const ours = namesIn(folder, ".ipynb").map((name) => join(folder, `${name}.ipynb`));
  for (const path of positionals.length > 0 ? positionals : ours) {
    for (const fault of await faultsOfNotebook(path, values.write)) {
      console.error(fault);
      process.exitCode = 1;
    }
  }
}

main().catch((error: Error) => {
  console.error(error.message);
  process.exitCode = 2;
});
