import { exitTime } from "../../questions";
import { type Answer, respond } from "./answer";
import { type Flags, toleranceFlag } from "./flags";
import { monteCarlo } from "./methods";
import { chooseMethod, readRequest, requireFlat } from "./request";
import { formatEstimate } from "./terminal";

export function runExitTime(name: string | undefined, flags: Flags): Promise<void> {
  const request = readRequest(name, flags);
  requireFlat(request, "an exit time depends on lengths, which projection changes");
  const { shape, at, reflect } = request;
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
    const { time, error, warnings, converged } = exitTime(shape, {
      at,
      reflect,
      ...settings,
      ...control,
    });
    return { ...answer(time, error, ""), settings, warnings, failed: !converged };
  });
}
