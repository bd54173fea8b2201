import { existsSync, mkdirSync, readdirSync, readFileSync } from "node:fs";
import { renameSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";

const STAGED = /^\..+\.(\d+)\.staged$/;

function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

/** Removes what a process killed in the middle of a commit has left. */
function sweep(folder: string): void {
  for (const file of readdirSync(folder)) {
    const pid = STAGED.exec(file)?.[1];
    if (pid && !isAlive(Number(pid))) rmSync(join(folder, file), { force: true });
  }
}

/**
 * Writes files that belong together. All are staged beside their places before any is renamed
 * into place, so a full disk replaces none, and no file is ever seen half written.
 */
export function commitFiles(files: ReadonlyMap<string, string | Buffer>): void {
  const staged = new Map<string, string>();
  try {
    for (const folder of new Set([...files.keys()].map((path) => dirname(path)))) {
      mkdirSync(folder, { recursive: true });
      sweep(folder);
    }
    for (const [path, content] of files) {
      if (existsSync(path) && readFileSync(path).equals(Buffer.from(content))) continue;
      const temporary = join(dirname(path), `.${basename(path)}.${process.pid}.staged`);
      staged.set(temporary, path);
      try {
        writeFileSync(temporary, content, { flush: true });
      } catch (error) {
        (error as Error).message = `${path} was left as it was: ${(error as Error).message}`;
        throw error;
      }
    }
    for (const [temporary, path] of staged) renameSync(temporary, path);
  } finally {
    for (const temporary of staged.keys()) rmSync(temporary, { force: true });
  }
}
