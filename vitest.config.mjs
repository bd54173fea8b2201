import { existsSync } from "node:fs";
import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";
import { BaseSequencer } from "vitest/node";

/** What `npm run test:quick` runs: the cheapest tests that reach every layer. */
export const QUICK = [
  "test/build/{cycles,manifest}.test.ts",
  "test/numerics/*.test.ts",
  "test/geometry/**/{curves,interior-point}.test.ts",
  "test/{solvers,questions}/**/{options,interface,measure}.test.ts",
  "test/outlines/{dxf,files,table}.test.ts",
  "test/report/{compare,shape-figure,tables}.test.ts",
  "test/notebook/arithmetic.test.ts",
  "test/explorer/{command,text}.test.ts",
  "test/cli/{solving,source}.test.ts",
  "test/releases/programs.test.ts",
];

/**
 * Makes an import of src/NAME.ts load dist/NAME.js. Vitest reaches each imported name through a
 * getter, which slows the solvers' inner loops, whereas Node loads the build as it does for a user.
 * `--mode built` turns this on; without it a test sees the sources, and needs no build first.
 */
const fromBuild = {
  name: "from-build",
  enforce: "pre",
  async resolveId(request, importer) {
    if (!request.startsWith(".")) return null;
    const source = (await this.resolve(request, importer))?.id ?? "";
    const root = import.meta.dirname.replaceAll("\\", "/");
    const built = source.replace(`${root}/src/`, `${root}/dist/`).replace(/\.ts$/, ".js");
    return built.startsWith(`${root}/dist/`) && existsSync(built) ? built : null;
  },
};

/** A file that starts kernels is short, yet slow. Left to the end, it would run alone. */
class KernelsFirst extends BaseSequencer {
  async sort(files) {
    const startsKernels = ({ moduleId }) => /\/test\/(notebook|releases)\//.test(moduleId);
    return (await super.sort(files)).toSorted((a, b) => startsKernels(b) - startsKernels(a));
  }
}

// Generous limits: they catch a hang, and say nothing about speed.
const limits = { testTimeout: 300_000, hookTimeout: 900_000 };

/** Files share a process, so the build and its libraries are loaded and warmed up once in each. */
const sharingTheBuild = {
  isolate: false,
  // With room for short-lived numbers, the solvers spend about a tenth less time.
  execArgv: ["--max-semi-space-size=64"],
  setupFiles: ["test/setup.ts"],
  server: { deps: { external: [/\/dist\//] } },
};

export default defineConfig(({ mode }) => {
  const built = mode === "built";
  const project = (name, include, exclude = []) => ({
    plugins: built ? [fromBuild] : [],
    test: { name, include, exclude, ...limits, ...(built && sharingTheBuild) },
  });
  return {
    test: {
      // Vitest would keep a core back, which on a machine with two doubles the time.
      maxWorkers: Math.min(8, availableParallelism()),
      sequence: { sequencer: KernelsFirst },
      projects: [
        project("default", ["test/**/*.test.ts"], ["test/browser/**", "test/package/**"]),
        project("quick", QUICK),
        project("browser", ["test/browser/**/*.test.ts"]),
        project("package", ["test/package/**/*.test.ts"]),
      ],
    },
  };
});
