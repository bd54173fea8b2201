// `stadium solve`: Laplace's equation with a constant condition on each piece.

import { formatPoint } from "../../geometry/curves/curve";
import { InputError } from "../../numerics/input";
import { type Conjugate, type LaplaceSolution, solveLaplace } from "../../questions";
import { type Answer, respond } from "./answer";
import { type Flags, pointFlag, toleranceFlag } from "./flags";
import { asCsv, readPointsFile } from "./points-file";
import { type Request, namingContacts, readRequest, requireWithin } from "./request";
import { formatError, formatEstimate, formatValue } from "./terminal";

/** One part of the answer. */
type Findings = Partial<
  Pick<Answer, "json" | "summary" | "table" | "csv" | "warnings" | "notes" | "failed">
>;

type Reader = (u: LaplaceSolution, v: Conjugate | undefined) => Findings;

const INFINITE_FLUX =
  "Beside a jump in the value the flux is infinite. With +∞ at one end of a piece and −∞ at the other, it is undefined.";

const warningOf = (subject: string, { warning }: { warning?: string }): string[] =>
  warning ? [`${subject}: ${warning}`] : [];

function onePoint(request: Request): Reader {
  const given = pointFlag(request.flags, "point")!;
  const point = requireWithin(request, given, true);
  return (u, v) => {
    const found = u.evaluate(point);
    // A projection changes lengths and directions, so the plane's gradient is not the sphere's.
    const gradient = request.coordinates ? undefined : u.gradient(point);
    const conjugate = v?.evaluate(point);
    const summary: [string, string][] = [
      ["point", formatPoint(given)],
      ["u", formatEstimate(found.value, found.error)],
    ];
    if (gradient) {
      const { x, y, error } = gradient;
      const text = `(${formatValue(x, error)}, ${formatValue(y, error)}) ± ${formatError(error)}`;
      summary.push(["gradient", Number.isFinite(x + y + error) ? text : "infinite or undefined"]);
    }
    if (conjugate) summary.push(["conjugate", formatEstimate(conjugate.value, conjugate.error)]);
    return {
      json: {
        value: found.value,
        error: found.error,
        gradient: gradient && { x: gradient.x, y: gradient.y, error: gradient.error },
        conjugate: conjugate?.value,
        conjugateError: conjugate?.error,
      },
      summary,
      warnings: [
        ...warningOf("For u", found),
        ...warningOf("For the gradient", gradient ?? {}),
        ...warningOf("For the conjugate", conjugate ?? {}),
      ],
      failed: Boolean(found.warning ?? conjugate?.warning),
    };
  };
}

async function manyPoints(request: Request, path: string): Promise<Reader> {
  const file = await readPointsFile(path, request.flags, request);
  return (u, v) => {
    const values = file.atEach(u.evaluateAll);
    const conjugates = v && file.atEach((points) => points.map(v.evaluate));
    const points = file.points.map(({ x, y }, k) => ({
      x,
      y,
      ...values[k],
      ...(conjugates && { conjugate: conjugates[k].value, conjugateError: conjugates[k].error }),
    }));
    const doubts = [
      ...file.doubtsOn(values, "values"),
      ...file.doubtsOn(conjugates ?? [], "conjugates"),
    ];
    const csv = (): string =>
      asCsv(`x,y,value,error${v ? ",conjugate,conjugateError" : ""}`, points, (point, bound) => {
        const more = v ? `,${point.conjugate},${bound(point.conjugateError!)}` : "";
        return `${point.x},${point.y},${point.value},${bound(point.error)}${more}`;
      });
    return {
      json: { points, error: values.reduce((most, { error }) => Math.max(most, error), 0) },
      csv: request.flags.json ? undefined : csv(),
      warnings: [...file.warnings, ...doubts],
      failed: doubts.length > 0,
    };
  };
}

function fluxesOf(u: LaplaceSolution, { shape }: Request): Findings {
  const { fluxes, errors, warnings, converged } = u.fluxes();
  const labels = shape.pieces.map(({ label }) => label ?? "");
  const shown = (flux: number, k: number): string => {
    if (Number.isNaN(flux)) return "undefined";
    return errors[k] === 0 ? formatValue(flux, 0) : formatEstimate(flux, errors[k]);
  };
  return {
    json: { fluxes, fluxErrors: errors },
    table: [
      ["piece", "flux", labels.some(Boolean) ? "label" : ""],
      ...fluxes.map((flux, k) => [String(k + 1), shown(flux, k), labels[k]]),
    ],
    notes: fluxes.every(Number.isFinite) ? [] : [INFINITE_FLUX],
    warnings: warnings
      .filter((warning) => !u.warnings.includes(warning))
      .map((warning) => `For the fluxes: ${warning}`),
    failed: !converged,
  };
}

const floatingOf = ({ floating }: LaplaceSolution, { flags }: Request): Findings => ({
  json: { floating },
  summary: floating.map(({ value, error }, k) => [
    `u on ${flags.float![k]}`,
    formatEstimate(value, error),
  ]),
});

const periodsOf = ({ periods, manyValued, warnings, converged }: Conjugate): Findings => ({
  json: { periods, manyValued },
  summary: manyValued
    ? [["periods", periods.map(({ value, error }) => formatEstimate(value, error)).join(", ")]]
    : [],
  warnings,
  failed: !converged,
});

export async function runSolve(name: string | undefined, flags: Flags): Promise<void> {
  if ((flags.point === undefined) === (flags.points === undefined))
    throw new InputError("Give one of --point X,Y and --points FILE.");
  const request = readRequest(name, flags);
  const { shape, at, reflect, conditions } = request;
  const read =
    flags.points === undefined ? onePoint(request) : await manyPoints(request, flags.points);
  const settings = { tolerance: toleranceFlag(flags) };

  return respond(request, "adaptive", (control) => {
    const u = namingContacts(request, () =>
      solveLaplace(shape, { at, reflect, conditions, ...settings, ...control }),
    );
    const v = flags.conjugate ? u.conjugate() : undefined;
    const values = read(u, v);
    // CSV has no place for the fluxes, so their finer solve is spared.
    const fluxes = values.csv ? {} : fluxesOf(u, request);
    const parts = [values, v ? periodsOf(v) : {}, floatingOf(u, request), fluxes];
    return {
      method: "adaptive",
      settings,
      startless: !v && flags.at === undefined,
      json: Object.assign({}, ...parts.map(({ json }) => json)),
      summary: parts.flatMap(({ summary = [] }) => summary),
      table: fluxes.table,
      csv: values.csv,
      notes: fluxes.notes,
      warnings: [...u.warnings, ...parts.flatMap(({ warnings = [] }) => warnings)],
      failed: !u.converged || parts.some(({ failed }) => failed),
      picture: (pictures) => pictures.potential(u),
    };
  });
}
