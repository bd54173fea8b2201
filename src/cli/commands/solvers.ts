import type { Command } from "commander";

export function addSolverCommands(program: Command): void {
  void program;
}
