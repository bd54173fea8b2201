// The shape that a command is about: built in, a sample, or from the user's file.

import { existsSync } from "node:fs";
import { join } from "node:path";
import { type Shape, region } from "../../geometry/regions/region";
import { rectangle, stadium } from "../../geometry/regions/shapes";
import { InputError } from "../../numerics/input";
import type { Coordinates, OutlineOptions } from "../../outlines";
import { describeShape } from "../../outlines/summary";
import { numberFlag, pointFlag } from "./flags";
import type { SourceFlags } from "./source-options";

export interface Source {
  readonly shape: Shape;
  /** "stadium, L = 1", or the file's name as typed. */
  readonly title: string;
  /** With L as typed, since the exact method reads it as an exact decimal. Also with --outside. */
  readonly builtIn?: { readonly name: "stadium" | "rectangle"; readonly length: string };
  /** `origins` has each piece's place in the file, such as "line 3". */
  readonly file?: { readonly path: string; readonly origins: readonly string[] };
  /** What was assumed in reading the file. */
  readonly warnings: readonly string[];
  /** Things to say that are no warning: the format with the area and holes, the shape taken, the sphere, untidy places. */
  readonly notes: readonly string[];
  /** For longitude and latitude: the shape lies in a plane onto which they are projected. */
  readonly coordinates?: Coordinates;
}

const FILE_FLAGS = [
  "select",
  "fills",
  "ignore",
  "repair",
  "sphere",
  "flat",
  "columns",
  "header",
  "loops",
  "open",
  "encoding",
  "decimal",
] as const;

function builtInSource(name: "stadium" | "rectangle", flags: SourceFlags): Source {
  const idle = FILE_FLAGS.find((flag) => flags[flag] !== undefined);
  if (idle) throw new InputError(`--${idle} is for a file, and the ${name} is built in.`);
  const boundary = { stadium, rectangle }[name](numberFlag(flags, "length"));
  const length = flags.length?.trim().replaceAll("−", "-") ?? "1";
  return {
    shape: flags.outside ? region([boundary], { outside: true }) : boundary,
    title: `${name}, L = ${length}`,
    builtIn: { name, length },
    warnings: [],
    notes: [],
  };
}

/** A bare name that is no file here may be that of a sample. */
export function pathFor(name: string, flags: SourceFlags): string {
  if (flags.length !== undefined) {
    throw new InputError("--length is for the built-in stadium and rectangle, not for a file.");
  }
  if (existsSync(name) || !/^[\w-]+$/.test(name)) return name;
  const sample = join(__dirname, "..", "..", "..", "data", "shapes", `${name}.csv`);
  if (existsSync(sample)) return sample;
  throw new InputError(
    `"${name}" is not stadium, rectangle, a sample shape or a file that exists.`,
  );
}

export function optionsFrom(flags: SourceFlags): OutlineOptions {
  const choice = <Word extends string>(
    flag: keyof SourceFlags,
    ...words: Word[]
  ): Word | undefined => {
    const word = words.find((known) => known === flags[flag]);
    if (word !== undefined || flags[flag] === undefined) return word;
    throw new InputError(
      `--${flag} must be ${words.join(" or ")}, not ${JSON.stringify(flags[flag])}.`,
    );
  };
  if (flags.sphere && flags.flat) throw new InputError("Give one of --sphere and --flat.");
  const { outside, select, ignore, repair, columns, encoding } = flags;
  const [header, fills] = [choice("header", "yes", "no"), choice("fills", "yes", "no")];
  return {
    at: pointFlag(flags, "at"),
    outside,
    select,
    fills: fills && fills === "yes",
    ignore,
    repair,
    sphere: flags.flat ? false : flags.sphere,
    columns,
    header: header && header === "yes",
    loops: choice("loops", "split", "join"),
    open: choice("open", "close", "slit", "skip"),
    encoding,
    decimal: choice("decimal", "point", "comma"),
  };
}

function fileSource(name: string, flags: SourceFlags): Source {
  const path = pathFor(name, flags);
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- a built-in shape needs no reader
  const { readOutline } = require("../../outlines/disk") as typeof import("../../outlines/disk");
  const { shape, format, origins, warnings, notes, coordinates } = readOutline(
    path,
    optionsFrom(flags),
  );
  return {
    shape,
    title: name,
    file: { path, origins },
    warnings,
    notes: [
      `The file was read as ${format === "table" ? "a table" : format}: ${describeShape(shape, coordinates)}.`,
      ...notes,
    ],
    coordinates,
  };
}

export const isBuiltIn = (name: string): name is "stadium" | "rectangle" =>
  name === "stadium" || name === "rectangle";

export function readSource(name: string, flags: SourceFlags): Source {
  return isBuiltIn(name) ? builtInSource(name, flags) : fileSource(name, flags);
}
