import { abs } from "../../numerics/complex";
import { type Answer, respond } from "./answer";
import type { Flags } from "./flags";
import { METHODS, type Measured } from "./methods";
import { type Method, type Problem, chooseMethod, readProblem } from "./problem";
import { formatError, formatEstimate, formatValue, withProgress } from "./terminal";

function describe({ shape, at }: Problem, method: Method, measured: Measured): Answer {
  const { result, digits, errorKind = "estimated" } = measured;
  const { p, pieces, error } = result;
  const labels = shape.pieces.map((piece) => piece.label ?? null);
  const allRight = method === "exact" && abs(at) === 0;
  const shown = (value: number): string =>
    allRight ? value.toPrecision(15) : formatValue(value, error, 3);
  const errorText = error === null ? "unknown" : `± ${formatError(error)} (${errorKind})`;
  const summary: [string, string][] = [
    ["error", allRight ? "none but the rounding of the last digit" : errorText],
  ];
  // With its error beside it, p shows enough digits to be compared with the paper's tables.
  if (p !== null)
    summary.unshift(["p", digits ?? formatEstimate(p, error, method === "monte-carlo" ? 6 : 10)]);

  const warnings = [...result.warnings];
  if (warnings.length === 0 && p !== null && error !== null && error >= p) {
    warnings.push("p is no larger than its absolute error, so none of its digits is confirmed.");
  }
  return {
    settings: measured.settings,
    failed: measured.failed,
    map: measured.map,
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
