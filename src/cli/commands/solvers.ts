import type { Command, Option } from "commander";
import { REFLECT, condition } from "../solving/condition-options";
import type { Flags } from "../solving/flags";
import { withSourceOptions } from "../solving/source-options";

type Run = (shape: string, flags: Flags) => Promise<void>;

const RATE = condition("rate", "pieces=K", "those that absorb only in part: ∂u/∂n + K u = 0");
const FLOAT = condition(
  "float",
  "pieces",
  "a conductor with no net charge, at an unknown potential",
);

const START = "the starting point, which a map to the disk sends to 0 (default: well inside)";

function shapeCommand(
  program: Command,
  name: string,
  shape: "[shape]" | "<shape>",
  at: string = START,
): Command {
  const fallback = shape === "[shape]" ? " (default: stadium)" : "";
  return program
    .command(name)
    .argument(shape, `stadium, rectangle, a shape's file or a sample's name${fallback}`)
    .option("--length <L>", "half the length of a built-in shape's straight sides (default: 1)")
    .option("--at <x,y>", at)
    .option("--outside", "take the region outside all the loops, and by default start at infinity");
}

const withWalkOptions = (command: Command): Command =>
  command
    .option("--walks <N>", "monte-carlo: how many (default: 1e6)")
    .option("--stop <H>", "monte-carlo: how near the boundary a walk ends (default: about 1e-6)")
    .option("--seed <S>", "monte-carlo: fixes the random numbers (default: 1)")
    .option("--threads <T>", "monte-carlo: how many (default: one a processor)");

/** Adds the options that all these commands have. Each loads its solvers only when it runs. */
function finish(command: Command, picture: string, load: () => Promise<Run>): void {
  command
    .option("--tolerance <T>", "adaptive: the error allowed (default: 1e-10)")
    .option("--json", "print one JSON object")
    .option("--draw <file>", `also draw ${picture}`)
    .option("--format <format>", "the drawing's: svg, png, pdf or html (default: by its extension)")
    .option("--width <length>", "the drawing's width, such as 85mm or 3.4in (default: 160mm)")
    .option("--dpi <n>", "a PNG's pixels an inch (default: 300)");
  const given: string[] = [];
  const keepsOneValue = ({ required, parseArg }: Option): boolean => required && !parseArg;
  for (const option of withSourceOptions(command).options.filter(keepsOneValue)) {
    command.on(`option:${option.name()}`, () => given.push(option.long!));
  }
  command.action(async (shape: string, flags: Flags) => {
    const repeated = [...new Set(given.filter((flag, k) => given.indexOf(flag) < k))];
    const run = await load();
    await run(shape, { ...flags, repeated });
  });
}

export function addSolverCommands(program: Command): void {
  finish(
    withWalkOptions(
      shapeCommand(program, "measure", "[shape]")
        .description("find the harmonic measure of each piece of a shape's boundary")
        .addOption(REFLECT)
        .addOption(RATE)
        .option(
          "--method <M>",
          "exact, adaptive, symm, schwarz-christoffel or monte-carlo (default: exact for a built-in shape, adaptive for a file)",
        )
        .option("--nu <N>", "symm: the degree on each piece (default: up to 128)")
        .option("--sides <N>", "schwarz-christoffel: of the polygon in the stadium (default: 100)"),
    )
      .option("--digits <D>", "exact: significant digits of p (default: 20)")
      .option(
        "--of <pieces>",
        "those whose measure is drawn (default: the ends, holes or likeliest)",
      ),
    "the measure from every point, in colour",
    async () => (await import("../solving/measure.js")).runMeasure,
  );

  finish(
    withWalkOptions(
      shapeCommand(program, "exit-time", "[shape]")
        .description("find how long the particle lives, on average")
        .addOption(REFLECT)
        .addOption(RATE)
        .option("--method <M>", "adaptive (the default) or monte-carlo"),
    ),
    "the time from every point, in colour",
    async () => (await import("../solving/exit-time.js")).runExitTime,
  );

  finish(
    shapeCommand(program, "capacity", "[shape]")
      .description("find a shape's logarithmic capacity, a condenser's, or a capacitance matrix")
      .option("--plate <pieces>", "a condenser's pieces at potential 1; the others are at 0")
      .addOption(condition("conductor", "pieces", "one conductor of a capacitance matrix"))
      .addOption(FLOAT)
      .addOption(REFLECT),
    "the potential, in colour",
    async () => (await import("../solving/capacity.js")).runCapacity,
  );

  finish(
    shapeCommand(
      program,
      "solve",
      "[shape]",
      "where the conjugate is 0, and u too if nothing fixes its level (default: well inside)",
    )
      .description(
        "solve Laplace's equation, with a condition on each piece; u = 0 where none is given",
      )
      .addOption(condition("value", "pieces=U", "u = U on these pieces, such as 1,3,5-8=100"))
      .addOption(condition("reflect", "pieces", "∂u/∂n = 0, with n out of the region"))
      .addOption(condition("flux", "pieces=G", "∂u/∂n = G"))
      .addOption(condition("robin", "pieces=K,G", "∂u/∂n + K u = G"))
      .addOption(RATE)
      .addOption(FLOAT)
      .option("--point <x,y>", "a point of the shape, inside or on the boundary")
      .option("--points <file>", "a table of x and y; the values there are printed as CSV")
      .option("--conjugate", "also find the harmonic conjugate"),
    "u, in colour",
    async () => (await import("../solving/solve.js")).runSolve,
  );

  finish(
    shapeCommand(program, "map", "[shape]")
      .description("map points of the shape conformally, or back")
      .option("--onto <target>", "disk (the default), half-plane, strip, rectangle or annulus")
      .option("--corners <list>", "vertices, from 1, anticlockwise: three, or four for a rectangle")
      .option("--onto-shape <target>", "another shape as the target: built in, a file or a sample")
      .option("--target-at <x,y>", "its point to which --at goes (default: well inside)")
      .option("--target-corners <a,b,c>", "its three vertices to which --corners go")
      .option("--target-length <L>", "as --length, for a built-in target (default: 1)")
      .option("--target-select <names>", "as --select, for the target's file")
      .option("--point <x,y>", "a point of the shape, inside or on the boundary")
      .option("--points <file>", "a table of x and y; their images are printed as CSV")
      .option("--inverse", "the points are the target's, to be mapped back")
      .option("--to-disk <x,y>", "the same as --point")
      .option("--from-disk <x,y>", "the same as --inverse --point")
      .option(
        "--method <M>",
        "exact or adaptive (default: exact for one point of a built-in shape)",
      ),
    "a grid in the shape and on its target",
    async () => (await import("../solving/map.js")).runMap,
  );

  finish(
    shapeCommand(program, "modulus", "<shape>")
      .description("find the conformal modulus of a ring, or of a shape with four marked vertices")
      .option("--corners <a,b,c,d>", "four vertices in order round the boundary, from 1"),
    "the grid of the map onto an annulus or a rectangle",
    async () => (await import("../solving/modulus.js")).runModulus,
  );
}
