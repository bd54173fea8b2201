import type { Command } from "commander";
import type { ExportFlags } from "../export";

export function addReportCommands(program: Command): void {
  program
    .command("compare")
    .description("compare saved results with the paper's values, without recomputing")
    .argument("[dir]", "a folder that holds results/ (default: ./data)")
    .action(async (dir: string | undefined) => {
      const { compareResults } = await import("../../report/compare/results.js");
      const { text, failed } = await compareResults(dir);
      console.log(text);
      if (failed) process.exitCode = 1;
    });

  program
    .command("export")
    .description("write a saved figure or table, or the whole report, without recomputing")
    .argument("<target>", "a saved name such as figure-2a or table-3, or report")
    .requiredOption("--out <file>", "the file to write")
    .option(
      "--format <format>",
      "svg, png, pdf or html for a figure; csv, markdown or latex for a table (default: by the file's extension)",
    )
    .option("--width <length>", "a figure's width, such as 85mm or 3.4in (default: 160mm)")
    .option("--dpi <n>", "a PNG's pixels an inch (default: 300)")
    .option("--from <dir>", "a folder that holds results/ and figures/ (default: ./data)")
    .action(async (target: string, flags: ExportFlags) => {
      const { runExport } = await import("../export.js");
      await runExport(target, flags);
    });
}
