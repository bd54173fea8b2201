import { formatPoint } from "../../geometry/curves/curve";
import { type Complex, isInfinite } from "../../numerics/complex";
import type { Control } from "../../numerics/control";

import { CONDITION_FLAGS, pointFlag, refuseFlags } from "./flags";
import type { Picture } from "./pictures";
import { type Request, asGiven } from "./request";
import { formatJson, formatRows, withProgress } from "./terminal";

/** What a command found. */
export interface Answer {
  readonly method: string;
  /** The method's flags and their values, defaults included: enough to repeat the run. */
  readonly settings: Readonly<Record<string, number>>;
  readonly json: object;
  /** The same for people: named values, and then perhaps a table. */
  readonly summary: readonly (readonly [name: string, value: string])[];
  readonly table?: readonly (readonly string[])[];
  readonly warnings: readonly string[];
  /** Things to say of the answer that are no reason to distrust it. */
  readonly notes?: readonly string[];
  /** Whether a tolerance was missed, or the value means nothing. */
  readonly failed: boolean;
  /** Set where the answer does not depend on a starting point. */
  readonly startless?: boolean;
  /** Printed in place of the summary and the table. */
  readonly csv?: string;
  readonly picture: Picture;
}

/** The shorter way to type a number: 1e6 and 1e-6, but 64. */
function typed(value: number): string {
  const scientific = value.toExponential().replace("e+", "e");
  return scientific.length + 1 < String(value).length ? scientific : String(value);
}

function startOf(request: Request): Complex | "infinity" {
  if (isInfinite(request.at)) return "infinity";
  return pointFlag(request.flags, "at") ?? asGiven(request, request.at);
}

function asText(request: Request, answer: Answer): string {
  const { title, flags, builtIn, notes } = request;
  const settings = Object.entries(answer.settings).map(
    ([flag, value]) => ` --${flag} ${typed(value)}`,
  );
  const start = startOf(request);
  const chosen = flags.at !== undefined ? "" : builtIn ? ", the centre" : ", chosen well inside";
  const summary = formatRows([
    ["shape", flags.outside ? `outside of ${title}` : title],
    ...notes.map((note) => ["note", note]),
    ...CONDITION_FLAGS.flatMap((flag) => (flags[flag] ?? []).map((text) => [flag, text])),
    ...(answer.startless
      ? []
      : [["at", start === "infinity" ? start : formatPoint(start) + chosen]]),
    ["method", answer.method + settings.join("")],
    ...answer.summary,
    ...(answer.notes ?? []).map((note) => ["note", note]),
  ]);
  return answer.table ? `${summary}\n\n${formatRows(answer.table)}` : summary;
}

/** Solves, prints and draws. Faults in the drawing's options are found before the work begins. */
export async function respond(
  request: Request,
  label: string,
  solve: (control: Control) => Answer | Promise<Answer>,
): Promise<void> {
  const { flags } = request;
  if (flags.draw === undefined)
    refuseFlags(flags, ["format", "width", "dpi", "of"], "needs --draw FILE");
  const draw =
    flags.draw === undefined
      ? undefined
      : (await import("./drawing.js")).prepareDrawing(request, flags.draw);

  const answer = await withProgress(label, solve);
  const { method, settings, json, csv } = answer;
  const notes = [...request.notes, ...(answer.notes ?? [])];
  // A solver repeats what was found in the shape, which is said once.
  const isNew = (warning: string): boolean => !notes.includes(warning);
  const warnings = [...new Set([...request.warnings, ...answer.warnings.filter(isNew)])];
  const text = flags.json
    ? formatJson({ ...json, at: startOf(request), method, settings, warnings, notes })
    : (csv ?? asText(request, answer));
  process.stdout.write(`${text}\n`);
  if (flags.json || csv) for (const note of notes) process.stderr.write(`note: ${note}\n`);
  for (const warning of warnings) process.stderr.write(`warning: ${warning}\n`);
  if (answer.failed) process.exitCode = 1;
  await draw?.(answer.picture);
}
