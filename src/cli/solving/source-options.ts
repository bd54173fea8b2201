import type { Command } from "commander";

/** The options that say how a shape is read, as typed. */
export interface SourceFlags {
  readonly length?: string;
  readonly at?: string;
  readonly outside?: boolean;
  readonly select?: string;
  readonly fills?: string;
  readonly ignore?: string;
  readonly repair?: boolean;
  readonly sphere?: boolean;
  readonly flat?: boolean;
  readonly columns?: string;
  readonly header?: string;
  readonly loops?: string;
  readonly open?: string;
  readonly encoding?: string;
  readonly decimal?: string;
}

/** Declares the options about a shape's file. Each command words --at and --outside itself. */
export function withSourceOptions(command: Command): Command {
  return command
    .optionsGroup("Reading a file:")
    .option("--select <names>", "keep what has these names, ids or layers, or loops such as 1,3-5")
    .option(
      "--fills <yes|no>",
      "an SVG's region is what its fills paint, or what its loops enclose",
    )
    .option("--ignore <words>", "what to pass over without a warning, such as text,clip-path")
    .option("--repair", "cut an outline where it crosses itself, instead of refusing it")
    .option("--sphere", "x and y are longitude and latitude (default: if the file says so)")
    .option("--flat", "take longitude and latitude as plain x and y")
    .option("--columns <names>", "what a table's columns hold, such as x,y,z or row,lat,lon")
    .option("--header <yes|no>", "whether a first row that looks like a vertex is a header")
    .option("--loops <split|join>", "whether a blank line or a closed ring ends a table's loop")
    .option("--open <close|slit|skip>", "what to do with a line of a drawing that does not close")
    .option("--encoding <name>", "the file's, if not UTF-8 or UTF-16, such as windows-1251")
    .option("--decimal <mark>", "point or comma, if the file leaves it in doubt")
    .optionsGroup("Options:");
}
