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
    .description("write saved figures and tables, or the whole report, without recomputing")
    .argument(
      "<target...>",
      "saved names such as figure-2a or table-3; figure-2 for both its panels; report; all; or explorer",
    )
    .requiredOption(
      "--out <path>",
      "a folder, for a file each; or one file, in which several figures become panels A, B",
    )
    .option(
      "--format <format>",
      "svg, png, pdf or html for a figure; csv, markdown or latex for a table; for a folder, a list such as pdf,latex (default: by the file's extension)",
    )
    .option("--width <length>", "a figure's width, such as 85mm or 3.4in (default: 160mm)")
    .option("--height <length>", "a figure's height (default: to suit the width)")
    .option("--font <font>", "a figure's font: sans or serif (default: sans)")
    .option("--dpi <n>", "a PNG's pixels an inch (default: 300)")
    .option("--across <n>", "how many panels stand in a row")
    .option("--columns <list>", "the columns of a table to write, such as nu,p")
    .option("--plain", "our values alone: no published values, verdicts or bold digits")
    .option("--caption <text>", "a table's caption, in place of its own")
    .option("--label <label>", "a LaTeX table's \\label (default: tab:NAME)")
    .option("--from <dir>", "a folder that holds results/ and figures/ (default: ./data)")
    .action(async (targets: string[], flags: ExportFlags) => {
      if (targets.includes("explorer"))
        return (await import("../explore.js")).exportExplorer(targets, flags);
      const { runExport } = await import("../export.js");
      await runExport(targets, flags);
    });
}
