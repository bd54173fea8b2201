import { describe, expect, test } from "vitest";
import * as library from "../../src";

const { InputError, rectangle } = library;
const solvers: Record<string, (options: any, shape?: any) => unknown> = {
  walkOnCircles: (options, shape = rectangle(1)) => library.walkOnCircles(shape, options),
  traceWalks: (options, shape = rectangle(1)) => library.traceWalks(shape, options),
  solveSymm: (options, shape = rectangle(1)) => library.solveSymm(shape, options),
  solveSchwarzChristoffel: (options, shape = rectangle(1)) =>
    library.solveSchwarzChristoffel(shape, options),
  solveAdaptive: (options, shape = rectangle(1)) => library.solveAdaptive(shape, options),
  exactMeasure: (options, name = "stadium") => library.exactMeasure(name, 1, options),
  exactMap: (options, name = "stadium") => library.exactMap(name, 1, options),
};

describe.each(Object.entries(solvers))("%s, called without types,", (_, solve) => {
  const valid = { walks: 10, stop: 1e-3, nu: 8 };
  test.each([
    [null, undefined, /options must be an object/],
    [30, undefined, /options must be an object/],
    [{ x: 0.5, y: 0 }, undefined, /\{ at: /],
    [{ ...valid, onProgress: true }, undefined, /onProgress must be a function/],
    [{ ...valid, signal: new AbortController() }, undefined, /must be an AbortSignal/],
    [valid, [{ x: 0, y: 0 }], /must be a boundary|"stadium" or "rectangle"/],
  ])("refuses the options %j with the shape %j", async (options, shape, message) => {
    const call = (async () => solve(options, shape))();
    await expect(call).rejects.toThrow(InputError);
    await expect(call).rejects.toThrow(message);
  });
});
