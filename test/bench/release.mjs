// The library as it was at version 0.1.0, built from the repository's history.
import { execFileSync } from "node:child_process";
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { root, scratch } from "./harness.mjs";

export const RELEASE = "34e77ba";
let built;

/** The path of a module with that version's shapes, adaptive solver and walk. */
export function releaseLibrary() {
  if (built) return built;
  const folder = join(scratch, "release");
  mkdirSync(folder);
  const archive = execFileSync("git", ["archive", RELEASE, "src"], { cwd: root, maxBuffer: 1e8 });
  execFileSync("tar", ["-x", "-C", folder], { input: archive });
  const contents = ["geometry", "numerics/complex", "solvers/adaptive", "solvers/monte-carlo"]
    .map((part) => `export * from "./src/${part}";`)
    .join("\n");
  built = join(folder, "library.cjs");
  buildSync({
    stdin: { contents, resolveDir: folder },
    bundle: true,
    platform: "node",
    outfile: built,
    external: ["piscina"],
    nodePaths: [join(root, "node_modules")],
  });
  return built;
}
