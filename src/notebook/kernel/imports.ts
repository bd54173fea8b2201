// Lets cells import packages that are ES modules only, although tslab loads all by `require`.
import { execFileSync } from "node:child_process";
import Module from "node:module";
import { dirname } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

const codeOf = (error: unknown): unknown => (error as NodeJS.ErrnoException | undefined)?.code;

/** The file that `import` would find from a folder. Only an ES module there can ask Node that. */
function resolveImport(name: string, folder: string): string | undefined {
  const script = "process.stdout.write(import.meta.resolve(process.argv[1]))";
  try {
    const options = ["--input-type=module", "--eval", script, "--", name];
    const url = execFileSync(process.execPath, options, { cwd: folder, stdio: "pipe" });
    return fileURLToPath(String(url));
  } catch {
    return undefined;
  }
}

/** Has `require` fall back on the `import` entry of a package that offers it none. */
export function allowImportOnlyPackages(): void {
  const loader = Module as unknown as {
    _resolveFilename(name: string, parent?: { filename?: string }, ...rest: unknown[]): string;
  };
  const resolve = loader._resolveFilename;
  const found = new Map<string, string | undefined>();
  loader._resolveFilename = (name, parent, ...rest) => {
    try {
      return resolve.call(loader, name, parent, ...rest);
    } catch (error) {
      const from = parent?.filename;
      // A library that meets this error may be counting on it.
      const isUsers = from !== undefined && !/[\\/]node_modules[\\/]/.test(from);
      if (codeOf(error) !== "ERR_PACKAGE_PATH_NOT_EXPORTED" || !isUsers) throw error;
      const key = `${from}\n${name}`;
      const path = found.get(key) ?? resolveImport(name, dirname(from));
      if (!path) throw error;
      found.set(key, path);
      return path;
    }
  };
}

/** Node's own `import()`, hidden from the compiler, which would make it a `require`. */
const importModule = new Function("url", "return import(url)") as (url: string) => Promise<object>;

/** A cell's `require`, which can also load a module that awaits at its top level. */
export function awaiting(require: NodeJS.Require): (name: string) => unknown {
  return (name) => {
    try {
      return require(name);
    } catch (error) {
      if (codeOf(error) !== "ERR_REQUIRE_ASYNC_MODULE") throw error;
      // The mark tells the compiled import that `default` is the default export.
      return importModule(pathToFileURL(require.resolve(name)).href).then((exports) => ({
        __esModule: true,
        ...exports,
      }));
    }
  };
}
