// The file that --draw writes.

import { existsSync, realpathSync } from "node:fs";
import { extname } from "node:path";
import { InputError } from "../numerics/input";
import { exportFile } from "../report/export";
import { FIGURE_FORMATS } from "../report/figure/render";
import { dpiOf } from "../report/figure/size";
import type { Figure } from "../report/types";
import { type Flags, numberFlag } from "./solving/flags";

/** Checks the options of --draw, and returns the function that writes a figure, or several side by side. */
export function figureWriter(
  out: string,
  flags: Pick<Flags, "format" | "width" | "dpi">,
  shapesFile: string | undefined,
): (figure: Figure | readonly Figure[]) => Promise<void> {
  if (shapesFile && existsSync(out) && realpathSync(out) === realpathSync(shapesFile)) {
    throw new InputError(`The drawing would replace the shape's own file, ${out}.`);
  }
  const [format, implied] = [flags.format ?? extname(out).slice(1), extname(out).slice(1)].map(
    (name) => FIGURE_FORMATS.find((known) => known === name.toLowerCase().replace(/^htm$/, "html")),
  );
  if (format && implied && format !== implied) {
    throw new InputError(`The format is ${format}, but ${out} is named as ${implied}.`);
  }
  if (!format) {
    throw new InputError(
      `A drawing is written as ${FIGURE_FORMATS.join(", ")}. Give its file such an extension, or use --format.`,
    );
  }
  const options = { out, format, width: flags.width, dpi: numberFlag(flags, "dpi") };
  dpiOf(options, format === "png");
  return async (figure) => {
    await exportFile(figure, options);
    process.stderr.write(`Wrote ${out}\n`);
  };
}
