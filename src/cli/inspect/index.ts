// `stadium inspect`: what a file holds and what is taken from it. Nothing is solved.

import { InputError } from "../../numerics/input";
import type { Contents } from "../../outlines/contents";
import { readContents } from "../../outlines/disk";
import { type Flags, refuseFlags } from "../solving/flags";
import { isBuiltIn, optionsFrom, pathFor, readSource } from "../solving/source";
import type { SourceFlags } from "../solving/source-options";
import { reportOn } from "./report";
import { asText } from "./text";

export type InspectFlags = SourceFlags & Pick<Flags, "json" | "draw" | "format" | "width" | "dpi">;

function builtInContents(name: string, flags: InspectFlags): Contents {
  const { shape } = readSource(name, flags);
  const format = "built in";
  const outline = { shape, format, origins: [], warnings: [], notes: [] };
  return { format, outline, loops: [], shapes: [], names: [], layers: [], leftOut: [], lines: [] };
}

/** A file that gives no shape is listed all the same, since the list shows what to select. */
export async function runInspect(name: string, flags: InspectFlags): Promise<void> {
  const { draw, json } = flags;
  if (draw === undefined) refuseFlags(flags, ["format", "width", "dpi"], "needs --draw FILE");
  const path = isBuiltIn(name) ? undefined : pathFor(name, flags);
  const contents = path ? readContents(path, optionsFrom(flags)) : builtInContents(name, flags);
  const write =
    draw === undefined
      ? undefined
      : (await import("../figure-file.js")).figureWriter(draw, flags, path);

  const report = reportOn(contents);
  process.stdout.write(`${json ? JSON.stringify(report) : asText(name, report)}\n`);
  for (const warning of report.warnings) process.stderr.write(`warning: ${warning}\n`);
  const isBlank = contents.outline instanceof InputError && contents.lines.length === 0;
  if (write && !isBlank) await write((await import("./figure.js")).contentsFigure(contents));
  if (contents.outline instanceof InputError) throw contents.outline;
}
