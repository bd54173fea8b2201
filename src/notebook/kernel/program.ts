// tslab has the compiler make two programs for each cell: one to learn the names that the cell
// declares, and one to check it. The compiler's own builder starts a type checker for both, and
// maps the imports of every library, for incremental builds that tslab never asks for.
import type TypeScript from "typescript";
import type { Compiler } from "./rewrite";

type Builder = TypeScript.BuilderProgram;

/** Parts of tslab's compiler, whose version is pinned, that its declarations leave out. */
interface Internals {
  bindSourceFile(file: TypeScript.SourceFile, options: TypeScript.CompilerOptions): void;
}
interface ResolvedFile extends TypeScript.SourceFile {
  readonly resolvedModules?: {
    forEach(visit: (found: TypeScript.ResolvedModuleWithFailedLookupLocations) => void): void;
  };
}

/** The names of a file and of all that it imports or refers to, however indirectly. */
function dependenciesOf(ts: Compiler, program: TypeScript.Program, first: ResolvedFile): string[] {
  const files = new Set([first]);
  function add(name?: string): void {
    const file = name && program.getSourceFile(name);
    if (file) files.add(file);
  }
  for (const file of files) {
    file.resolvedModules?.forEach(({ resolvedModule }) => add(resolvedModule?.resolvedFileName));
    for (const { fileName } of file.referencedFiles) {
      add(ts.resolveTripleslashReference(fileName, file.fileName));
    }
  }
  return [...files].map(({ fileName }) => fileName);
}

/** Makes as much of a builder as tslab and the compiler's watch mode use. */
export function plainBuilder(ts: Compiler): TypeScript.CreateProgram<Builder> {
  return (rootNames = [], options = {}, host, previous) => {
    const oldProgram = previous?.getProgram();
    const program = ts.createProgram({ rootNames, options, host, oldProgram });
    const builder: Partial<Builder> & { getProgramOrUndefined(): TypeScript.Program } = {
      getProgram: () => program,
      getProgramOrUndefined: () => program,
      getAllDependencies: (file) => dependenciesOf(ts, program, file),
      emit: program.emit,
      getSourceFile(name) {
        const file = program.getSourceFile(name);
        // Binding lists the names that a file declares, and needs no type checker.
        if (file) (ts as unknown as Internals).bindSourceFile(file, options);
        return file;
      },
    };
    return builder as Builder;
  };
}
