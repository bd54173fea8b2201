// The latest release, built from the repository's history.
import { execFileSync } from "node:child_process";
import { mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { root, scratch } from "./harness.mjs";

export const RELEASE = "bfe6e91";
let built;

/** The path of a module with that release's library. */
export function releaseLibrary() {
  if (built) return built;
  const folder = join(scratch, "release");
  mkdirSync(folder);
  const archive = execFileSync("git", ["archive", RELEASE, "src"], { cwd: root, maxBuffer: 1e8 });
  execFileSync("tar", ["-x", "-C", folder], { input: archive });
  symlinkSync(join(root, "node_modules"), join(folder, "node_modules"), "junction");
  execFileSync(process.execPath, [join(folder, "src/build/kernels.mjs")]);
  built = join(folder, "library.cjs");
  buildSync({
    entryPoints: [join(folder, "src/index.ts")],
    bundle: true,
    platform: "node",
    packages: "external",
    outfile: built,
  });
  return built;
}
