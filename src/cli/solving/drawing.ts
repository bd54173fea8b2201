import { figureWriter } from "../figure-file";
import type { Answer } from "./answer";
import { picturesOf } from "./pictures";
import type { Problem } from "./problem";
import { withProgress } from "./terminal";

/** Checks the options of --draw, and returns the function that draws. */
export function prepareDrawing(problem: Problem, out: string): (answer: Answer) => Promise<void> {
  const write = figureWriter(out, problem.flags, problem.file?.path);
  return async ({ picture }) =>
    write(await withProgress("drawing", (control) => picture(picturesOf(problem, control))));
}
