import { formatPoint } from "../../geometry/curve";
import { abs } from "../../numerics/complex";
import { InputError } from "../../numerics/input";
import { respond } from "./answer";
import { type Flags, pointFlag } from "./flags";
import { load } from "./load";
import { solveToTolerance } from "./methods";
import { chooseMethod, readProblem, requireWithin } from "./problem";
import { formatError, formatEstimate, formatValue, withProgress } from "./terminal";

/** The exact map has no tolerance. It fails where it warns and its error is above this. */
const WORST_EXACT_ERROR = 1e-6;

export function runMap(name: string | undefined, flags: Flags): Promise<void> {
  const [z, w] = [pointFlag(flags, "toDisk"), pointFlag(flags, "fromDisk")];
  const point = z ?? w;
  if (!point || (z && w)) throw new InputError("Give one of --to-disk X,Y and --from-disk X,Y.");
  if (w && abs(w) > 1 + 8 * Number.EPSILON) {
    throw new InputError(
      `The point ${formatPoint(w)} lies outside the unit disk: its modulus is ${abs(w)}.`,
    );
  }
  const problem = readProblem(name, flags);
  const { at, builtIn } = problem;
  if (z) requireWithin(problem, z, true);
  const method = chooseMethod(problem, ["exact", "adaptive"]);

  return respond(problem, async () => {
    const { map, settings } = await withProgress(method, (control) =>
      method === "exact"
        ? {
            map: load("../../solvers/exact/map").exactMap(builtIn!.name, builtIn!.length, { at }),
            settings: {},
          }
        : solveToTolerance(problem, control),
    );
    const { x, y, error, warning } = z ? map.toDisk(point) : map.fromDisk(point);
    const { conformalRadius } = map;
    const radiusError = conformalRadius * (conformalRadius * map.derivative(at).error);
    return {
      method,
      settings,
      json: { x, y, error, conformalRadius },
      summary: [
        ["conformal radius", formatEstimate(conformalRadius, radiusError)],
        [z ? "in the shape" : "in the disk", formatPoint(point)],
        [
          z ? "in the disk" : "in the shape",
          `(${formatValue(x, error)}, ${formatValue(y, error)}) ± ${formatError(error)}`,
        ],
      ],
      warnings: warning ? [warning] : [],
      failed: warning !== undefined && (method === "adaptive" || error > WORST_EXACT_ERROR),
      map,
    };
  });
}
