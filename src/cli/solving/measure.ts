import { abs } from "../../numerics/complex";
import { type Answer, respond } from "./answer";
import type { Flags } from "./flags";
import { METHODS, type Measured } from "./methods";
import { type Method, type Problem, chooseMethod, readProblem } from "./problem";
import { formatError, formatValue, withProgress } from "./terminal";

function describe({ shape, at }: Problem, method: Method, measured: Measured): Answer {
  const { result, digits, errorKind = "estimated" } = measured;
  const { p, pieces, error } = result;
  const labels = shape.pieces.map((piece) => piece.label ?? null);
  const allRight = method === "exact" && abs(at) === 0;
  const shown = (value: number): string =>
    allRight ? value.toPrecision(15) : formatValue(value, error);

  const summary: [string, string][] = [];
  if (p !== null) summary.push(["p", digits ?? shown(p)]);
  const errorText = error === null ? "unknown" : `± ${formatError(error)} (${errorKind})`;
  summary.push(["error", allRight ? "none but the rounding of the last digit" : errorText]);

  const warnings = [...result.warnings];
  if (warnings.length === 0 && p !== null && error !== null && error >= p) {
    warnings.push("p is no larger than its absolute error, so none of its digits is confirmed.");
  }
  return {
    ...measured,
    method,
    json: { p, digits, error, pieces, labels },
    summary,
    table: [
      ["piece", "measure", labels.some(Boolean) ? "label" : ""],
      ...pieces.map((measure, k) => [String(k + 1), shown(measure), labels[k] ?? ""]),
    ],
    warnings,
  };
}

export function runMeasure(name: string | undefined, flags: Flags): Promise<void> {
  const problem = readProblem(name, flags);
  const method = chooseMethod(problem, Object.keys(METHODS) as Method[]);
  return respond(problem, () =>
    withProgress(method, async (control) =>
      describe(problem, method, await METHODS[method](problem, control)),
    ),
  );
}
