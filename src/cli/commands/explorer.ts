import type { Command } from "commander";
import type { ExploreFlags } from "../explore";
import { REFLECT } from "../solving/condition-options";
import { withSourceOptions } from "../solving/source-options";

export function addExplorerCommand(program: Command): void {
  withSourceOptions(
    program
      .command("explore")
      .description("write the explorer, a web page that needs no network, and open it")
      .argument(
        "[shape]",
        "stadium, rectangle, a shape's file or a sample's name (default: stadium)",
      )
      .option("--length <L>", "half the length of a built-in shape's straight sides (default: 1)")
      .option("--at <x,y>", "the starting point (default: well inside)")
      .option("--outside", "take the region outside all the loops")
      .addOption(REFLECT)
      .option("--out <file>", "where to write the page (default: a temporary folder)")
      .option("--no-browser", "only write it"),
  ).action(async (shape: string | undefined, flags: ExploreFlags) => {
    const { runExplore } = await import("../explore.js");
    await runExplore(shape, flags);
  });
}
