// tslab compiles, runs, completes and inspects cells. This folder reaches into it for that, which is
// why its version is pinned.
import { format } from "node:util";
import vm from "node:vm";
import { configureCompiler } from "./compiler";
import { inspectAt } from "./inspect";
import { keepCompilerCode, loadTslab } from "./modules";
import type { Call, Content } from "./pipes";
import { rewriteScript, spellOutShorthand } from "./rewrite";
import { CompileError, nameScript } from "./traceback";
import { bundlesOfValue } from "./value";

export interface Bundle {
  readonly data: Readonly<Record<string, unknown>>;
  readonly metadata?: Readonly<Record<string, unknown>>;
}

/** Sends a bundle to the cell. Each execution of a cell has a function of its own. */
export type CellWriter = (
  content: Bundle & { transient: { display_id?: string } },
  update: boolean,
) => void;

let jupyter: { lastWriteDisplayData: CellWriter | null } | undefined;

/** The running cell's writer, whichever copy of tslab runs it; undefined outside a kernel. */
export function cellWriter(): CellWriter | undefined {
  jupyter ??= Object.values(require.cache).find(
    (loaded) =>
      /tslab[\\/]dist[\\/]jupyter\.js$/.test(loaded?.filename ?? "") &&
      loaded?.exports.lastWriteDisplayData,
  )?.exports;
  return jupyter?.lastWriteDisplayData ?? undefined;
}

export interface TslabSettings {
  /** Added to the options with which cells are compiled. */
  readonly compilerOptions: Readonly<Record<string, unknown>>;
  /** Asked between compiling a cell and running it. */
  mayRun(): boolean;
  readonly display: CellWriter;
}

export interface Tslab {
  /** Resolves to the content of Jupyter's reply, or rejects with what the cell threw. */
  answer(call: Call): Promise<Content>;
  /** Stops waiting for a cell that has been given up. */
  abandon(): void;
}

interface JupyterModule {
  lastWriteDisplayData: CellWriter | null;
  JupyterHandlerImpl: new (
    executor: object,
    isJavaScript: boolean,
  ) => Record<
    "handleComplete" | "handleInspect" | "handleIsComplete",
    (request: { code: string; cursor_pos?: number }) => Content
  >;
}

/** The number of the compiler's message. */
const UNTERMINATED_TEMPLATE = 1160;

/** What tslab has reported of the cell that it is running. */
interface Execution {
  readonly count: number;
  readonly diagnostics: string[];
  thrown?: { readonly error: unknown };
  /** That of its last expression, unless that is null or undefined. */
  value?: unknown;
}

/**
 * Gives tslab's next script a name, and drops its `breakOnSigint`: a signal that arrives as that
 * handler is put up or taken down breaks whatever runs next.
 */
function runNextScriptAs(filename: string): void {
  const { runInThisContext } = vm;
  vm.runInThisContext = (script) => {
    vm.runInThisContext = runInThisContext;
    return runInThisContext(script, { filename, displayErrors: false });
  };
}

export function startTslab(settings: TslabSettings): Tslab {
  let maps: string[] = [];
  const ts = configureCompiler(settings.compilerOptions, (latest) => (maps = latest));
  const { createConverter } = loadTslab<typeof import("tslab/dist/converter")>("converter");
  const { createExecutor } = loadTslab<typeof import("tslab/dist/executor")>("executor");
  const server = (jupyter = loadTslab<JupyterModule>("jupyter"));
  let execution: Execution;

  const converter = createConverter();
  const node: typeof converter = {
    ...converter,
    convert(declarations, source) {
      const converted = converter.convert(declarations, spellOutShorthand(ts, source));
      if (!converted.output) return converted;
      const script = rewriteScript(ts, converted.output);
      keepCompilerCode();
      // The user's modules that it imports are compiled only once, so those must be kept.
      if (!settings.mayRun()) return { ...converted, output: "", declOutput: declarations };
      runNextScriptAs(nameScript({ count: execution.count, source, script, maps }));
      return { ...converted, output: script.text, hasToplevelAwait: true };
    },
  };
  const executor = createExecutor(
    process.cwd(),
    { node, browser: node, close: converter.close },
    {
      log: (value) => (execution.value = value),
      error(...parts) {
        if (parts.length > 1) execution.diagnostics.push(format(...parts));
        else execution.thrown = { error: parts[0] };
      },
    },
  );
  const handler = new server.JupyterHandlerImpl(executor, false);

  async function execute(code: string, count: number): Promise<Content> {
    const own: Execution = (execution = { count, diagnostics: [] });
    server.lastWriteDisplayData = (content, update) => settings.display(content, update);
    const succeeded = await executor.execute(code);
    const diagnostics = own.diagnostics.join("\n");
    if (!succeeded) throw own.thrown ? own.thrown.error : new CompileError(diagnostics);
    if (diagnostics) console.error(diagnostics); // a @module cell is kept even with errors
    if (own.value === undefined) return { status: "ok" };
    const bundles = await bundlesOfValue(own.value);
    // A cell has one value. Anything that comes before it is an ordinary display.
    for (const bundle of bundles.slice(0, -1))
      settings.display({ ...bundle, transient: {} }, false);
    return { status: "ok", ...bundles.at(-1) };
  }

  /** tslab calls code complete unless a token is missing at its end. */
  function isComplete(code: string): Content {
    const reply = handler.handleIsComplete({ code });
    if (reply.status !== "complete") return reply;
    const { diagnostics = [] } = ts.transpileModule(code, { reportDiagnostics: true });
    if (diagnostics.length === 0) return reply;
    const isOpen = diagnostics.some(({ code }) => code === UNTERMINATED_TEMPLATE);
    return isOpen ? { status: "incomplete", indent: "" } : { status: "invalid" };
  }

  return {
    abandon: executor.interrupt,
    async answer(call) {
      const { code } = call;
      if (call.method === "execute") return execute(code, call.count);
      if (call.method === "isComplete") return isComplete(code);
      if (call.method === "complete")
        return handler.handleComplete({ code, cursor_pos: call.cursor });
      return inspectAt(ts, code, call.cursor, (cursor_pos) =>
        handler.handleInspect({ code, cursor_pos }),
      );
    },
  };
}
