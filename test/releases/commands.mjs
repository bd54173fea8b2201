// A release's stored command lines, and what is observed of each.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { storedPath } from "./support.mjs";

/** The lines of the release's commands.txt, less its comments. */
export function commandLines(release) {
  const text = readFileSync(storedPath(release, "commands.txt"), "utf8");
  return text.split("\n").filter((line) => line && !line.startsWith("#"));
}

/** The width of a PNG picture, or else a file's first characters, which show its kind. */
function kindOf(bytes) {
  if (bytes.toString("latin1", 1, 4) === "PNG") return `PNG ${bytes.readUInt32BE(16)} wide`;
  return bytes.toString("utf8", 0, 4);
}

/** A walk's error is one standard error; a few of them are no disagreement. */
const STANDARD_ERRORS = 3;

/** A command's JSON, split into what is known within its error and what must stay as it is. */
function observeJson(line, json) {
  const { error, errors, warnings, notes, at, method, settings, labels, points, ...rest } = json;
  const { prevertices, logGaps, conformalRadius, ...numbers } = rest;
  const stated = (error ?? 0) * (method === "monte-carlo" ? STANDARD_ERRORS : 1);
  const kinds = {
    errors: errors?.length,
    warns: warnings.length > 0,
    notes: notes && Array.isArray(notes),
  };
  const seen = {
    [`${line}: numbers`]: { value: numbers, error: stated },
    [`${line}: facts`]: { value: { at, method, settings, labels, ...kinds } },
  };
  // The stated error is not theirs, but they come from the same solve.
  if (prevertices || conformalRadius) {
    const value = { prevertices, logGaps, conformalRadius };
    seen[`${line}: map`] = { value, error: Math.min(100 * stated, 1e-8) };
  }
  for (const [k, point] of (points ?? []).entries()) {
    seen[`${line}: point ${k}`] = { value: { x: point.x, y: point.y }, error: point.error };
  }
  return seen;
}

/** What a script could rely on after a command: its status, its JSON or CSV, and its file. */
export function observeCommand(line, { status, stdout }, folder) {
  const seen = { [`${line}: status`]: { value: status } };
  if (line.includes("--json") && stdout) Object.assign(seen, observeJson(line, JSON.parse(stdout)));
  else if (line.includes("--points") && stdout) {
    const [header, ...rows] = stdout.trimEnd().split("\n");
    seen[`${line}: header`] = { value: header };
    for (const [k, row] of rows.entries()) {
      const [x, y, error] = row.split(",").map(Number);
      seen[`${line}: row ${k}`] = { value: { x, y }, error };
    }
  }
  const [, file] = /--(?:draw|out) (\S+\.\w+)/.exec(line) ?? [];
  if (file) {
    const path = join(folder, file);
    seen[`${line}: file`] = { value: existsSync(path) && kindOf(readFileSync(path)) };
  }
  return seen;
}
