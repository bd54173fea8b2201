import type { Command } from "commander";

export function addNotebookCommands(program: Command): void {
  void program;
}
