// tslab's compiler, adjusted before tslab loads it.
import { isBuiltin } from "node:module";
import { dirname } from "node:path";
import type TypeScript from "typescript";
import { RUNNER_VARIABLE } from "../protocol";
import { loadTslab, tslabPath } from "./modules";
import { plainBuilder } from "./program";
import type { Compiler } from "./rewrite";

type Host = TypeScript.WatchCompilerHostOfFilesAndCompilerOptions<TypeScript.BuilderProgram>;

const INLINE_MAP = /\/\/# sourceMappingURL=data:application\/json;base64,(\S*)\s*$/;

/**
 * Watching every library for changes is most of a stock kernel's start-up, and to no purpose:
 * Node would go on using the code that it has loaded. The user's own modules are still watched.
 */
function watchLess({ sys }: Compiler): void {
  const { watchFile, watchDirectory } = sys;
  const nothing = { close: (): void => {} };
  sys.watchFile = (file, ...rest) =>
    /\.d\.[cm]?ts$|\/package\.json$/.test(file) ? nothing : watchFile!(file, ...rest);
  sys.watchDirectory = (folder, callback) =>
    folder.includes("/node_modules") ? nothing : watchDirectory!(folder, callback, false);
}

/** Most of the text of the libraries' declarations is documentation, which is slow to parse. */
function skipDocumentation({ sys }: Compiler): void {
  const { readFile } = sys;
  sys.readFile = (file, encoding) => {
    const text = readFile(file, encoding);
    const isLibrary = /\/node_modules\/.*\.d\.ts$/.test(file);
    return isLibrary ? text?.replace(/^[ \t]*\/\*\*(?!\/)[^]*?\*\//gm, "") : text;
  };
}

/** tslab's way of finding types predates `exports`. Where it finds none, try a bundler's. */
function readExports(ts: Compiler, host: Host): Host {
  type Resolution = TypeScript.ResolvedModuleWithFailedLookupLocations;
  const isLibrary = (file: string): boolean => /(?<!__prev__)\.d\.[cm]?ts$/.test(file);

  // Without a cache, every import within a library has that library's package.json parsed again.
  const cache = ts.createModuleResolutionCache(process.cwd(), (name) => name);
  host.getModuleResolutionCache = () => cache;

  function resolve(name: string, file: string, options: TypeScript.CompilerOptions): Resolution {
    const isSettled = isBuiltin(name) || (isLibrary(file) && name.startsWith("."));
    const classic = ts.resolveModuleName(name, file, options, host, isSettled ? cache : undefined);
    if (isBuiltin(name) || /ts$/.test(classic.resolvedModule?.extension ?? "")) return classic;
    const bundler = { ...options, moduleResolution: ts.ModuleResolutionKind.Bundler };
    const modern = ts.resolveModuleName(name, file, bundler, host);
    return modern.resolvedModule ? modern : classic;
  }

  // A library's imports are looked up once, or each cell would be three times as slow to compile.
  // The user's are looked up until they lead to a package's types, which may yet be installed.
  const isTypedPackage = ({ resolvedModule: found }: Resolution): boolean =>
    found?.isExternalLibraryImport === true && isLibrary(found.resolvedFileName);
  const known = new Map<string, Resolution>();
  host.hasInvalidatedResolutions = (file) => !isLibrary(file);
  host.resolveModuleNameLiterals = (names, file, _, options) =>
    names.map(({ text }) => {
      const key = `${isLibrary(file) ? dirname(file) : file}\n${text}`;
      const resolution = known.get(key) ?? resolve(text, file, options);
      if (isLibrary(file) || isTypedPackage(resolution)) known.set(key, resolution);
      return resolution;
    });
  return host;
}

/** Left to itself, watch mode would track each place where `/// <reference types>` was looked for. */
function findTypesOnce(ts: Compiler, host: Host): void {
  const known = new Map<
    string,
    TypeScript.ResolvedTypeReferenceDirectiveWithFailedLookupLocations
  >();
  host.resolveTypeReferenceDirectiveReferences = (references, file, _, options) =>
    references.map((reference) => {
      const name = typeof reference === "string" ? reference : reference.fileName;
      const key = `${dirname(file)}\n${name}`;
      const resolution =
        known.get(key) ?? ts.resolveTypeReferenceDirective(name, file, options, host);
      if (resolution.resolvedTypeReferenceDirective) known.set(key, resolution);
      return resolution;
    });
}

/** `onMaps` receives the source maps of each file that is compiled, the last step's first. */
export function configureCompiler(extra: object, onMaps: (maps: string[]) => void): Compiler {
  const ts = loadTslab<Compiler>("compiler");
  watchLess(ts);
  // The runner only executes cells, and so never asks for help on a name.
  if (process.env[RUNNER_VARIABLE] === "1") skipDocumentation(ts);
  const createHost = ts.createWatchCompilerHost as (...parts: unknown[]) => Host;

  // The compiler's exports are read-only, so tslab is handed a copy.
  require.cache[tslabPath("compiler")]!.exports = {
    ...ts,
    createWatchCompilerHost(files: string[], options: object, ...rest: unknown[]) {
      const host = createHost(files, { ...options, ...extra, inlineSourceMap: true }, ...rest);
      host.createProgram = plainBuilder(ts);
      findTypesOnce(ts, host);
      return readExports(ts, host);
    },
    // tslab's second step, from an ES module to CommonJS.
    transpileModule(script: string, options: TypeScript.TranspileOptions) {
      const compilerOptions = { ...options.compilerOptions, inlineSourceMap: true };
      const bare = script.replace(INLINE_MAP, "");
      const { outputText } = ts.transpileModule(bare, { ...options, compilerOptions });
      const encoded = [outputText, script].map((text) => INLINE_MAP.exec(text)?.[1]);
      onMaps(encoded.flatMap((map) => (map ? [Buffer.from(map, "base64").toString()] : [])));
      return { outputText: outputText.replace(INLINE_MAP, "") };
    },
  };
  return ts;
}
