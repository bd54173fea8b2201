import { figureWriter } from "../figure-file";

import { type Picture, picturesOf } from "./pictures";
import type { Request } from "./request";
import { withProgress } from "./terminal";

/** Checks the options of --draw, and returns the function that draws. */
export function prepareDrawing(request: Request, out: string): (picture: Picture) => Promise<void> {
  const write = figureWriter(out, request.flags, request.file?.path);
  return async (picture) => {
    const drawn = await withProgress("drawing", (control) => picture(picturesOf(request, control)));
    for (const warning of [drawn].flat().flatMap(({ warnings = [] }) => warnings))
      process.stderr.write(`warning: ${warning}\n`);
    await write(drawn);
  };
}
