// V8 takes a good part of a second to compile the TypeScript compiler, or plotly, in each new
// process. It can hand over the result, which is kept on disk for the next.
import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { basename, isAbsolute, join } from "node:path";
import { cachedDataVersionTag } from "node:v8";
import { Script } from "node:vm";

/** The user's own cache. V8 runs what it finds there, so a shared temporary folder would not do. */
function cacheFolder(): string | undefined {
  const { XDG_CACHE_HOME, LOCALAPPDATA, HOME = "" } = process.env;
  const usual = join(HOME, process.platform === "darwin" ? "Library/Caches" : ".cache");
  const caches = [XDG_CACHE_HOME, LOCALAPPDATA, usual].find((it) => it && isAbsolute(it));
  return caches && join(caches, "bunimovich-stadium");
}

export interface CachedScript {
  readonly script: Script;
  /** Stores the code, if none was found. V8 compiles a function at its first call, so use it first. */
  keep(): void;
}

function stored(path: string): Buffer | undefined {
  try {
    return readFileSync(path);
  } catch {
    return undefined;
  }
}

/** Another process may be reading, so the file appears whole or not at all. */
function store(path: string, code: Buffer): void {
  const staged = `${path}.${process.pid}`;
  try {
    writeFileSync(staged, code);
    renameSync(staged, path);
  } finally {
    rmSync(staged, { force: true });
  }
}

export function cachedScript(
  source: string,
  filename: string,
  folder: string | undefined = cacheFolder(),
): CachedScript {
  if (!folder) return { script: new Script(source, { filename }), keep: () => {} };
  // V8 itself compares only the length of the source. The tag covers its version and its flags.
  const digest = createHash("sha1").update(source).digest("hex");
  const path = join(folder, `${basename(filename)}-${digest}-${cachedDataVersionTag()}`);
  const cachedData = stored(path);
  const script = new Script(source, { filename, cachedData });
  let isKept = cachedData !== undefined && !script.cachedDataRejected;
  return {
    script,
    keep(): void {
      if (isKept) return;
      isKept = true;
      try {
        mkdirSync(folder, { recursive: true });
        store(path, script.createCachedData());
      } catch {
        // A full or read-only disk only makes the next start slower.
      }
    },
  };
}
