import { abs } from "../../numerics/complex";
import type { MethodName } from "../../questions/named-methods/choice";
import { type Answer, respond } from "./answer";
import { type Flags, piecesFlag } from "./flags";
import { METHODS, type Measured } from "./methods";
import { type Request, chooseMethod, readRequest, requireFlat } from "./request";
import { formatError, formatEstimate, formatValue } from "./terminal";

/** A measure that is within its error of 0 has no digits, only a bound. */
function boundOn(measure: number, error: number | null): string | undefined {
  if (!error || Math.abs(measure) > error) return undefined;
  const bound = Math.max(0, measure) + error;
  return bound < 1 ? `< ${formatError(bound)}` : "unknown";
}

function describe(
  { shape, at }: Request,
  method: MethodName,
  measured: Measured,
): Omit<Answer, "picture"> {
  const { result, digits, errors, prevertices, logGaps, errorKind = "estimated" } = measured;
  const { p, pieces, error } = result;
  const pError = measured.pError ?? error;
  const labels = shape.pieces.map((piece) => piece.label ?? null);
  const allRight = method === "exact" && abs(at) === 0;
  const shown = (measure: number, k: number): string => {
    const own = errors?.[k] ?? error;
    return allRight
      ? measure.toPrecision(15)
      : (boundOn(measure, own) ?? formatValue(measure, own, 2));
  };
  const errorText = error === null ? "unknown" : `± ${formatError(error)} (${errorKind})`;
  const summary: [string, string][] = [
    ["error", allRight ? "none but the rounding of the last digit" : errorText],
  ];
  if (p !== null) {
    // With its error beside it, p shows enough digits to be compared with the paper's tables.
    const estimate = formatEstimate(p, pError, method === "monte-carlo" ? 6 : 10);
    summary.unshift(["p", digits ?? boundOn(p, pError) ?? estimate]);
  }

  const warnings = [...result.warnings];
  if (warnings.length === 0 && p !== null && pError !== null && pError >= p) {
    warnings.push("p is no larger than its absolute error, so none of its digits is confirmed.");
  }
  const angle = (k: number): string[] =>
    prevertices ? [formatValue(prevertices[k], error && 2 * Math.PI * error, 10)] : [];
  return {
    settings: measured.settings,
    failed: measured.failed,
    method,
    json: {
      p,
      digits,
      error,
      pError: measured.pError,
      pieces,
      errors,
      labels,
      prevertices,
      logGaps,
    },
    summary,
    table: [
      [
        "piece",
        "measure",
        ...(prevertices ? ["prevertex"] : []),
        ...(logGaps ? ["log gap"] : []),
        labels.some(Boolean) ? "label" : "",
      ],
      ...pieces.map((measure, k) => [
        String(k + 1),
        shown(measure, k),
        ...angle(k),
        ...(logGaps ? [logGaps[k].toFixed(3)] : []),
        labels[k] ?? "",
      ]),
    ],
    warnings,
  };
}

export function runMeasure(name: string | undefined, flags: Flags): Promise<void> {
  const request = readRequest(name, flags);
  const method = chooseMethod(request, Object.keys(METHODS) as MethodName[]);
  if (request.at.x === Infinity)
    requireFlat(request, "a sphere has no infinity to start from: give --at");
  const coloured = piecesFlag(flags, "of", request.shape.pieces.length);
  return respond(request, method, async (control) => {
    const measured = await METHODS[method](request, control);
    return {
      ...describe(request, method, measured),
      picture: (pictures) => pictures.measure(measured.result.pieces, coloured),
    };
  });
}
