// What went into the running cell: which values of the parameters, and which solvers' warnings.
// A cell depends on the cells that wrote the variables that it reads, whenever those ran.
import { isParameter, type Parameter, type Parameters } from "../report/compare/parameters";
import { sameParameter } from "../report/compare/parameters";
import { onWarning } from "../questions/common/warnings";
import { watchVariables } from "./kernel/variables";

/** One execution of a cell. */
class Run {
  readonly read = new Set<Variable>();
  readonly written = new Map<string, Variable>();
  /** The contexts in which each warning arose, and the parameters that it was first saved under. */
  readonly warnings = new Map<string, { contexts: Set<string>; owner?: string }>();
}

/** One value of a top-level variable. */
interface Variable {
  readonly name: string;
  /** Kept only if it could be a parameter, so that old results can be freed. */
  readonly value?: Parameter;
  readonly writer: Run;
  /** For an object: the cells that have held it, any of which may have changed it. */
  readonly holders?: Set<Run>;
  /** Those that certainly did, as in `rows.push(…)`, and the size that they left it at. */
  readonly fillers: Run[];
  size?: number;
}

export interface CellInputs {
  /** The given parameters, less those that played no part and those that had another value. */
  readonly used: Parameters;
  /** The other values of those parameters that went into the cell, if any did. */
  readonly stale: Parameters;
  readonly warnings: readonly string[];
}

const MOST_CONTEXTS = 12;

const variables = new Map<string, Variable>();
const inert = new WeakSet<object>();
const first = new Run();
let running = first;

/** Marks an object, made beside the parameters, whose use does not make a cell depend on them. */
export const independent = <T extends object>(value: T): T => (inert.add(value), value);

function writes(name: string, value: unknown): void {
  const isObject = typeof value === "object" && value !== null;
  if (isObject && (inert.has(value) || "__esModule" in value)) return imports(name);
  const variable = {
    name,
    value: isParameter(value) ? value : undefined,
    writer: running,
    holders: isObject ? new Set<Run>() : undefined,
    fillers: [],
  };
  variables.set(name, variable);
  running.written.set(name, variable);
}

function reads(name: string): void {
  const variable = variables.get(name);
  if (!variable || variable.writer === running) return;
  running.read.add(variable);
  variable.holders?.add(running);
}

function imports(name: string): void {
  variables.delete(name);
  running.written.delete(name);
}

function sizeOf(value: object): number {
  const { length, size } = value as { length?: unknown; size?: unknown };
  return [length, size].find((it) => typeof it === "number") ?? Object.keys(value).length;
}

function cellStarts(values: Readonly<Record<string, unknown>>): void {
  for (const variable of [...running.read, ...running.written.values()]) {
    if (!variable.holders || variables.get(variable.name) !== variable) continue;
    const size = sizeOf(Object(values[variable.name]));
    if (size !== variable.size) variable.fillers.push(running);
    variable.size = size;
  }
  running = new Run();
}

watchVariables({ cellStarts, reads, writes, imports });

onWarning((warning, context) => {
  const earlier = running.warnings.get(warning);
  const contexts = new Set(earlier?.owner === undefined ? earlier?.contexts : []);
  running.warnings.set(warning, { contexts: contexts.add(context) });
});

/** The running cell and all that it depends on. A parameter is a source, whichever cell set it. */
function ancestry(parameters: Parameters, parents: (variable: Variable) => Iterable<Run>): Run[] {
  const runs = new Set([running]);
  for (const run of runs) {
    for (const variable of run.read) {
      if (Object.hasOwn(parameters, variable.name)) continue;
      for (const parent of parents(variable)) runs.add(parent);
    }
  }
  return [...runs];
}

/** Such as "ν = 64, 100: Raise ν." */
function sentence(warning: string, contexts: ReadonlySet<string>): string {
  const all = [...contexts].filter(Boolean);
  const listed = all.slice(0, MOST_CONTEXTS).map((it, k) => (k ? it.replace(/^.* = /, "") : it));
  const more = all.length > MOST_CONTEXTS ? ` and ${all.length - MOST_CONTEXTS} more` : "";
  return all.length > 0 ? `${listed.join(", ")}${more}: ${warning}` : warning;
}

/** What went into a result that the running cell is about to save under these parameters. */
export function inputsOf(parameters: Parameters): CellInputs {
  // The first are the cells that are known to have had a part, and the second those that may have.
  const contributors = ancestry(parameters, ({ writer, fillers }) => [writer, ...fillers]);
  const possibleContributors = ancestry(parameters, ({ writer, holders = [] }) => [
    writer,
    ...holders,
  ]);
  const valuesIn = (runs: readonly Run[], name: string): (Parameter | undefined)[] =>
    runs
      .flatMap((run) => [...run.read, ...run.written.values()])
      .filter((variable) => variable.name === name)
      .map(({ value }) => value);

  const used: Record<string, Parameter> = {};
  const stale: Record<string, Parameter> = {};
  for (const [name, given] of Object.entries(parameters)) {
    const values = valuesIn(possibleContributors, name);
    const other = values.find((it) => it !== undefined && !sameParameter(name, it, given));
    // Only a watched variable that holds the value can be seen to have gone unused.
    const variable = variables.get(name);
    const watched = variable?.writer !== first && sameParameter(name, variable?.value, given);
    if (other !== undefined) stale[name] = other;
    else if (valuesIn(contributors, name).length > 0 || !watched) used[name] = given;
  }

  // One cell may save under several sets of parameters in turn.
  const owner = JSON.stringify(parameters);
  const warnings = contributors
    .reverse()
    .flatMap((run) => [...run.warnings].map(([warning, note]) => ({ run, warning, note })))
    .filter(({ run, note }) => run !== running || (note.owner ??= owner) === owner)
    .map(({ warning, note }) => sentence(warning, note.contexts));
  return { used, stale, warnings };
}
