import { Command, CommanderError } from "commander";
import { ConvergenceError, InputError } from "../numerics/input";
import { isOutOfMemory } from "../runtime/memory";
import { addExplorerCommand } from "./commands/explorer";
import { addInspectCommand } from "./commands/inspect";
import { addNotebookCommands } from "./commands/notebooks";
import { addReportCommands } from "./commands/reports";
import { addSolverCommands } from "./commands/solvers";
import { OUT_OF_MEMORY } from "./watch";

/** 0 done; 1 a comparison, cell or tolerance failed, or memory ran out; 2 bad input. */
function exitStatusFor(error: unknown): number {
  // Commander has printed its own message already.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  if (isOutOfMemory(error)) {
    console.error(`error: ${OUT_OF_MEMORY}`);
    return 1;
  }
  const expected = error instanceof InputError || error instanceof ConvergenceError;
  const fromSystem = error instanceof Error && "syscall" in error;
  console.error(expected || fromSystem ? `error: ${error.message}` : error);
  return error instanceof InputError ? 2 : 1;
}

// eslint-disable-next-line @typescript-eslint/no-require-imports
const { version } = require("../../package.json") as { version: string };

/** Each command loads its code only when it runs, so that a small job starts at once. */
function stadiumProgram(): Command {
  const program = new Command("stadium")
    .description("Conformal maps and harmonic measure of the Bunimovich stadium and other shapes.")
    .version(version)
    .exitOverride();
  addNotebookCommands(program);
  addReportCommands(program);
  addInspectCommand(program);
  addSolverCommands(program);
  addExplorerCommand(program);
  return program;
}

/** Runs `stadium` with these arguments, and gives its exit status. One call at a time. */
export async function runCommandLine(args: readonly string[]): Promise<number> {
  // A command that prints its answer and yet has failed says so in `process.exitCode`.
  const callersStatus = process.exitCode;
  process.exitCode = 0;
  try {
    await stadiumProgram().parseAsync(args, { from: "user" });
    return Number(process.exitCode);
  } catch (error) {
    return exitStatusFor(error);
  } finally {
    process.exitCode = callersStatus;
  }
}
