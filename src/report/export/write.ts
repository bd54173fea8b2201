import {
  existsSync,
  mkdirSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import { InputError } from "../../numerics/input";

/** Replaces the file in one step, so a kill or a full disk leaves the earlier one whole. */
export function writeWhole(path: string, content: string | Buffer): void {
  // Opening it by name would empty a file that the shell is appending to.
  if (path === "/dev/stdout") return void process.stdout.write(content);
  let draft: string | undefined;
  try {
    const existing = existsSync(path) ? statSync(path) : undefined;
    if (existing?.isDirectory() || /[\\/]$/.test(path)) {
      throw new InputError(`${path} is a folder. Name the file to write.`);
    }
    // A pipe or a device is written to and must never be replaced.
    if (existing && !existing.isFile()) return writeFileSync(path, content);
    const target = existing ? realpathSync(path) : path;
    mkdirSync(dirname(target), { recursive: true });
    draft = join(dirname(target), `.${basename(target).slice(0, 50)}.${process.pid}.tmp`);
    writeFileSync(draft, content, { flush: true, mode: existing?.mode });
    renameSync(draft, target);
  } catch (error) {
    if (draft !== undefined) rmSync(draft, { force: true });
    const cause = BAD_PATHS[(error as NodeJS.ErrnoException).code ?? ""];
    if (cause) throw new InputError(`Cannot write ${path}: ${cause}.`);
    if (error instanceof Error && "syscall" in error) {
      error.message = `Cannot write ${path}: ${error.message}`;
    }
    throw error;
  }
}

const BAD_PATHS: Record<string, string> = {
  EACCES: "permission is denied",
  EEXIST: "part of its path is a file",
  ENOTDIR: "part of its path is a file",
  ENAMETOOLONG: "the name is too long",
  EROFS: "the file system is read-only",
};
