#!/usr/bin/env node
import { holdArithmetic } from "../runtime/arithmetic";
import { runWatched } from "./watch";

runWatched(async () => {
  holdArithmetic();
  // A reader that closes the pipe early, as `head` does, is no failure.
  process.stdout.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code !== "EPIPE") throw error;
  });
  const { runCommandLine } = await import("./program");
  process.exitCode = await runCommandLine(process.argv.slice(2));
});
