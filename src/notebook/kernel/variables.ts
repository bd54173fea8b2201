// tslab keeps every top-level variable in one object, and fetches it as each cell starts. Standing
// in for that object shows what the cells read and write, on a stock kernel as on ours.

type Variables = Record<string | symbol, unknown>;

export interface VariableWatcher {
  /** Receives the variables as the last cell left them. */
  cellStarts(values: Readonly<Variables>): void;
  reads(name: string): void;
  writes(name: string, value: unknown): void;
  imports(name: string): void;
}

/** Does nothing outside a kernel. */
export function watchVariables(watcher: VariableWatcher): void {
  const tslab = (globalThis as { __tslab__?: { exports: Variables } }).__tslab__;
  if (!tslab) return;
  const variables = tslab.exports;
  const watched = new Proxy(variables, {
    get(_, name) {
      watcher.reads(name as string);
      return variables[name];
    },
    set(_, name, value) {
      watcher.writes(name as string, value);
      return Reflect.set(variables, name, value);
    },
    defineProperty(_, name, descriptor) {
      watcher.imports(name as string);
      return Reflect.defineProperty(variables, name, descriptor);
    },
  });
  let started = false;
  Object.defineProperty(tslab, "exports", {
    get() {
      // The cell that loaded this module holds the real object, so its writes went unseen. Its
      // functions are taken for imports.
      for (const [name, value] of started ? [] : Object.entries(variables)) {
        if (typeof value !== "function") watcher.writes(name, value);
      }
      started = true;
      watcher.cellStarts(variables);
      return watched;
    },
  });
}
