// The shape and the starting point that a command is about, and the method to use on them.

import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Boundary } from "../../geometry/boundary";
import { formatPoint, requirePoint } from "../../geometry/curve";
import { interiorPoint } from "../../geometry/interior-point";
import { rectangle, stadium } from "../../geometry/shapes";
import type { Complex } from "../../numerics/complex";
import { InputError } from "../../numerics/input";
import {
  type FlagName,
  type Flags,
  numberFlag,
  pointFlag,
  refuseFlags,
  refuseValue,
} from "./flags";
import { load } from "./load";

interface Source {
  readonly shape: Boundary;
  /** "stadium, L = 1", or the file's name as typed. */
  readonly title: string;
  /** With L as typed, since the exact method reads it as an exact decimal. */
  readonly builtIn?: { readonly name: "stadium" | "rectangle"; readonly length: string };
  readonly file?: { readonly path: string; readonly lines: readonly number[] };
  /** What was assumed in reading the file. */
  readonly warnings: readonly string[];
}

export interface Problem extends Source {
  readonly at: Complex;
  readonly flags: Flags;
}

const METHOD_FLAGS = {
  exact: ["digits"],
  adaptive: ["tolerance"],
  symm: ["nu"],
  "schwarz-christoffel": ["sides"],
  "monte-carlo": ["walks", "stop", "seed", "threads"],
} satisfies Record<string, FlagName[]>;

export type Method = keyof typeof METHOD_FLAGS;

function builtInSource(name: "stadium" | "rectangle", flags: Flags): Source {
  refuseFlags(flags, ["encoding", "decimal"], `is for a file, and the ${name} is built in`);
  const shape = { stadium, rectangle }[name](numberFlag(flags, "length"));
  const length = flags.length?.trim().replaceAll("−", "-") ?? "1";
  return { shape, title: `${name}, L = ${length}`, builtIn: { name, length }, warnings: [] };
}

/** A bare name that is no file here may be that of a sample. */
function pathFor(name: string): string {
  if (existsSync(name) || !/^[\w-]+$/.test(name)) return name;
  const sample = join(__dirname, "..", "..", "..", "data", "shapes", `${name}.csv`);
  if (existsSync(sample)) return sample;
  throw new InputError(
    `"${name}" is not stadium, rectangle, a sample shape or a file that exists.`,
  );
}

function fileSource(name: string, flags: Flags): Source {
  const path = pathFor(name);
  refuseFlags(flags, ["length"], "is for the built-in stadium and rectangle, not for a file");
  const { encoding, decimal } = flags;
  if (decimal !== undefined && decimal !== "point" && decimal !== "comma") {
    refuseValue(flags, "decimal", "point or comma");
  }
  const warnings: string[] = [];
  const { shape, lines } = load("../../report/shapes/reader").readTable(path, {
    encoding,
    decimal,
    onWarning: (message) => warnings.push(message),
  });
  return { shape, title: name, file: { path, lines }, warnings };
}

/** Refuses a point that is not in the region, and names the nearest piece's line. */
export function requireWithin(
  { shape, file }: Source,
  z: Complex,
  boundaryAllowed: boolean,
): Complex {
  const place = shape.locate(requirePoint("The point", z));
  if (place === "inside" || (place === "boundary" && boundaryAllowed)) return z;
  const { piece } = shape.nearest(z);
  const where = place === "outside" ? "outside the region, nearest to" : "on the boundary, on";
  const line = file ? ` (line ${file.lines[piece]} of ${file.path})` : "";
  throw new InputError(
    `The point ${formatPoint(z)} lies ${where} piece ${piece + 1}${line}. ` +
      `A point inside is ${formatPoint(interiorPoint(shape))}.`,
  );
}

export function readProblem(name: string = "stadium", flags: Flags): Problem {
  const at = pointFlag(flags, "at");
  const source =
    name === "stadium" || name === "rectangle"
      ? builtInSource(name, flags)
      : fileSource(name, flags);
  return {
    ...source,
    flags,
    at: at ? requireWithin(source, at, false) : interiorPoint(source.shape),
  };
}

/** The method named; else the one whose own flag was given; else the best for the shape. */
export function chooseMethod<M extends Method>(
  { flags, builtIn }: Problem,
  offered: readonly M[],
): M {
  const implied = offered.find((name) =>
    METHOD_FLAGS[name].some((flag) => flags[flag] !== undefined),
  );
  const wanted = flags.method ?? implied ?? (builtIn ? "exact" : "adaptive");
  const method =
    offered.find((name) => name === wanted) ??
    refuseValue(flags, "method", `one of ${offered.join(", ")}`);
  for (const other of offered.filter((name) => name !== method)) {
    refuseFlags(flags, METHOD_FLAGS[other], `belongs to the ${other} method, not to ${method}`);
  }
  if (method === "exact" && !builtIn) {
    throw new InputError(
      "The exact method, with its --digits, is for the built-in stadium and rectangle. " +
        "For a file, use the adaptive method and --tolerance.",
    );
  }
  return method;
}
