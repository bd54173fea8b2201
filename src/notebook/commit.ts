import { mkdirSync, readdirSync, readFileSync, realpathSync } from "node:fs";
import { renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { InputError } from "../numerics/input";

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
    for (const [given, content] of files) {
      // A link stays a link, and a private file private.
      const earlier = statSync(given, { throwIfNoEntry: false });
      const path = earlier?.isFile() ? realpathSync(given) : given;
      if (earlier?.isDirectory()) throw new InputError(`Cannot write ${path}: it is a folder.`);
      if (earlier?.isFile() && readFileSync(path).equals(Buffer.from(content))) continue;
      const temporary = join(dirname(path), `.${basename(path)}.${process.pid}.staged`);
      staged.set(temporary, path);
      try {
        writeFileSync(temporary, content, {
          flush: true,
          mode: earlier?.isFile() ? earlier.mode : undefined,
        });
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
