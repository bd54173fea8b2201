// Lets cells import this package and its libraries from a folder with no node_modules above it.
import { existsSync } from "node:fs";
import Module from "node:module";
import { dirname, join, parse, relative, sep } from "node:path";
import { packageRoot } from "../../report/locations";

const PACKAGE = "bunimovich-stadium";
const LIBRARIES = ["ml-matrix", "simple-statistics", "danfojs-node"];

/** The folder of a package, as Node would find it from the file `from`. */
function folderOf(name: string, from: string): string | undefined {
  const candidates = Module.createRequire(from).resolve.paths(name) ?? [];
  return candidates.map((folder) => join(folder, name)).find((folder) => existsSync(folder));
}

/**
 * Redirects `require`, and returns the compiler options that do the same for types. A library
 * that the user has installed is left alone. The package is always the kernel's own copy.
 */
export function lendLibraries(): Record<string, unknown> {
  const lent = LIBRARIES.filter((name) => !folderOf(name, join(process.cwd(), "cell.js")));

  const loader = Module as unknown as {
    _resolveFilename(request: string, parent: unknown, ...rest: unknown[]): string;
  };
  const resolve = loader._resolveFilename;
  loader._resolveFilename = (request, parent, ...rest) => {
    const name = request.split("/")[0];
    const ours = name === PACKAGE || lent.includes(name);
    return resolve.call(loader, request, ours ? module : parent, ...rest);
  };

  // The compiler can name an inferred type only through paths that are relative to their base.
  const base = parse(packageRoot).root;
  const at = (...parts: string[]): string[] => [
    relative(base, join(...parts)).replaceAll(sep, "/"),
  ];
  const paths: Record<string, string[]> = {
    [PACKAGE]: at(packageRoot, "dist", "index.d.ts"),
    [`${PACKAGE}/notebook`]: at(packageRoot, "dist", "notebook", "index.d.ts"),
    [`${PACKAGE}/dist/*`]: at(packageRoot, "dist", "*"),
  };
  for (const name of lent) {
    paths[name] = at(folderOf(name, __filename)!);
    paths[`${name}/*`] = at(folderOf(name, __filename)!, "*");
  }
  // Node's types in the version that tslab's compiler can read, and no other global ones.
  const nodeTypes = folderOf("@types/node", require.resolve("tslab"))!;
  return { paths, pathsBasePath: base, types: ["node"], typeRoots: [dirname(nodeTypes)] };
}
