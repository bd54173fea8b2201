// Where tslab and its compiler are. The kernel loads them through this file alone.
import { readFileSync } from "node:fs";
import Module, { createRequire } from "node:module";
import { dirname } from "node:path";
import { type CachedScript, cachedScript } from "../../runtime/code-cache";

/** The path of one of tslab's modules, such as "executor", or of its "compiler". */
export function tslabPath(name: string): string {
  if (name !== "compiler") return require.resolve(`tslab/dist/${name}`);
  return require.resolve("@tslab/typescript-for-tslab", { paths: [require.resolve("tslab")] });
}

let compilerCode: CachedScript | undefined;

/** What `require` would do, but with the code cache, which Node 20's own loader lacks. */
function loadCompiler(path: string): void {
  const loaded = new Module(path, module);
  compilerCode = cachedScript(Module.wrap(readFileSync(path, "utf8")), path);
  const define = compilerCode.script.runInThisContext();
  define(loaded.exports, createRequire(path), loaded, path, dirname(path));
  require.cache[path] = Object.assign(loaded, { filename: path, loaded: true });
}

/** Call this once a cell has been compiled, so that the cache has all the code that takes. */
export const keepCompilerCode = (): void => compilerCode?.keep();

export function loadTslab<T>(name: string): T {
  const path = tslabPath(name);
  if (name === "compiler" && !require.cache[path]) loadCompiler(path);
  return module.require(path) as T;
}
