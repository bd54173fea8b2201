import { ConvergenceError } from "../../numerics/input";
import { type ExitTime, exitTime } from "../../questions";
import { type Answer, respond } from "./answer";
import { type Flags, toleranceFlag } from "./flags";
import { monteCarlo } from "./methods";
import { type Request, chooseMethod, readRequest, requireFlat } from "./request";
import { formatEstimate } from "./terminal";

/** On more pieces than this the mean's own solve is slow, so by default it is asked for fewer digits. */
const MANY_PIECES = 128;
const TOLERANCE_ON_MANY = 1e-4;

/** The mean comes unasked, so trouble with it is a warning, and never a failure of the command. */
function meanOf(
  found: ExitTime,
  { shape, flags }: Request,
): Pick<Answer, "json" | "summary" | "warnings"> {
  const isRough = flags.tolerance === undefined && shape.pieces.length > MANY_PIECES;
  const aboutMean = (warning: string): string =>
    `For the mean from a random start only: ${warning}`;
  try {
    const { mean, error, warnings } = found.meanTime(
      isRough ? { tolerance: TOLERANCE_ON_MANY } : {},
    );
    return {
      json: { mean, meanError: error },
      summary: [["mean", `${formatEstimate(mean, error)} (from a uniformly random start)`]],
      warnings: warnings.filter((warning) => !found.warnings.includes(warning)).map(aboutMean),
    };
  } catch (error) {
    if (!(error instanceof ConvergenceError)) throw error;
    return {
      json: { mean: null, meanError: null },
      summary: [],
      warnings: [aboutMean(error.message)],
    };
  }
}

export function runExitTime(name: string | undefined, flags: Flags): Promise<void> {
  const request = readRequest(name, flags);
  requireFlat(request, "an exit time depends on lengths, which projection changes");
  const { shape, at, reflect, conditions } = request;
  const method = chooseMethod(request, ["adaptive", "monte-carlo"]);
  const answer = (
    time: number,
    error: number,
    kind: string,
  ): Pick<Answer, "method" | "json" | "summary" | "picture"> => ({
    method,
    json: { time, error },
    summary: [["time", formatEstimate(time, error) + kind]],
    picture: (pictures) => pictures.exitTime(),
  });

  return respond(request, method, async (control) => {
    if (method === "monte-carlo") {
      const { time, settings, result } = await monteCarlo(request, control, true);
      const found = answer(time!.value, time!.error, " (one standard error)");
      return { ...found, settings, warnings: result.warnings, failed: time!.error >= time!.value };
    }
    const settings = { tolerance: toleranceFlag(flags) };
    const found = exitTime(shape, { at, reflect, conditions, ...settings, ...control });
    const [fromStart, mean] = [answer(found.time, found.error, ""), meanOf(found, request)];
    return {
      ...fromStart,
      json: { ...fromStart.json, ...mean.json },
      summary: [...fromStart.summary, ...mean.summary],
      settings,
      warnings: [...found.warnings, ...mean.warnings],
      failed: !found.converged,
    };
  });
}
