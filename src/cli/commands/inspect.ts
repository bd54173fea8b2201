import type { Command } from "commander";
import type { InspectFlags } from "../inspect";
import { withSourceOptions } from "../solving/source-options";

export function addInspectCommand(program: Command): void {
  withSourceOptions(
    program
      .command("inspect")
      .description("list what a shape's file holds and what is taken from it, without solving")
      .argument("<shape>", "a shape's file, a sample's name, stadium or rectangle")
      .option("--length <L>", "half the length of a built-in shape's straight sides (default: 1)")
      .option("--at <x,y>", "a point of the shape to take (default: the largest is taken)")
      .option("--outside", "take the region outside all the loops")
      .option("--json", "print one JSON object, with every list in full")
      .option("--draw <file>", "also draw the shape with its pieces numbered, and the rest in grey")
      .option(
        "--format <format>",
        "the drawing's: svg, png, pdf or html (default: by its extension)",
      )
      .option("--width <length>", "the drawing's width, such as 85mm or 3.4in (default: 160mm)")
      .option("--dpi <n>", "a PNG's pixels an inch (default: 300)"),
  ).action(async (shape: string, flags: InspectFlags) =>
    (await import("../inspect/index.js")).runInspect(shape, flags),
  );
}
