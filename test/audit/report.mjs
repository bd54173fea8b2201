import { show } from "./scene.mjs";

/** The median estimate may be this many times the true error, or the rounding floor. */
export const MOST_TIMID = 100;
const SLOW_SECONDS = 3;

const count = (list, test) => list.filter(test).length;
const isTooSmall = ({ shortfall }) => shortfall > 1;
const isFailure = (entry) => isTooSmall(entry) || entry.falselyConverged;
const short = (x) =>
  x >= 0.01 && x < 1e4 ? String(Number(x.toPrecision(2))) : Number(x).toExponential(1);

export function summaryOf(outcomes) {
  const entries = outcomes.flatMap((outcome) => outcome.entries);
  const timidities = Float64Array.from(entries, ({ timidity }) => timidity).sort();
  return {
    problems: outcomes.length,
    values: entries.length,
    tooSmall: count(entries, isTooSmall),
    worst: entries.reduce((most, { shortfall }) => Math.max(most, shortfall), 0),
    median: timidities[entries.length >> 1] ?? 0,
    falselyConverged: count(entries, ({ falselyConverged }) => falselyConverged),
    unconverged: count(outcomes, ({ unconverged }) => unconverged.length > 0),
    crashes: count(outcomes, ({ crash }) => crash),
    seconds: outcomes.reduce((total, { seconds }) => total + seconds, 0),
  };
}

export const meetsTargets = ({ tooSmall, falselyConverged, median, crashes }) =>
  tooSmall + falselyConverged + crashes === 0 && median <= MOST_TIMID;

const COLUMNS = {
  Problems: ({ problems }) => problems,
  Values: ({ values }) => values,
  "Too small": ({ tooSmall }) => tooSmall,
  Worst: ({ worst }) => short(worst),
  Median: ({ median }) => short(median),
  "Falsely converged": ({ falselyConverged }) => falselyConverged,
  Unconverged: ({ unconverged }) => unconverged,
  Crashes: ({ crashes }) => crashes,
  Seconds: ({ seconds }) => seconds.toFixed(1),
};

/** A Markdown table from pairs of a name and its summary. */
export function tableOf(title, summaries) {
  const rows = [
    [title, ...Object.keys(COLUMNS)],
    ...summaries.map(([name, summary]) => [
      name,
      ...Object.values(COLUMNS).map((cell) => String(cell(summary))),
    ]),
  ];
  const widths = rows[0].map((_, k) => Math.max(...rows.map((row) => row[k].length)));
  rows.splice(
    1,
    0,
    widths.map((width, k) => "-".repeat(width - 1) + (k ? ":" : "-")),
  );
  const padded = (cell, k) => (k ? cell.padStart(widths[k]) : cell.padEnd(widths[k]));
  return rows.map((row) => `| ${row.map(padded).join(" | ")} |`).join("\n");
}

function lineOf(entry) {
  const { quantity, where, found, exact, miss, estimate, shortfall, falselyConverged } = entry;
  const text = (value) => (typeof value === "number" ? value : show(value));
  const faults = [
    isTooSmall(entry) && `TOO SMALL by ${short(shortfall)}`,
    falselyConverged && "FALSELY CONVERGED",
  ];
  const values = `${text(found)} for ${text(exact)}, out by ${short(miss)}, estimate ${short(estimate)}`;
  return [`${quantity} ${where}: ${values}`, ...faults.filter(Boolean)].join(", ");
}

/** What went wrong in a problem, if anything did; or else all its values. */
export function accountOf(outcome, { everyValue = false } = {}) {
  const { family, number, description, entries, unconverged, crash, seconds } = outcome;
  const lines = [
    ...entries.filter((entry) => everyValue || isFailure(entry)).map(lineOf),
    ...unconverged.map((warning) => `UNCONVERGED: ${warning}`),
    ...(crash ? [`CRASH: ${crash}`] : []),
    ...(seconds > SLOW_SECONDS ? [`SLOW: ${seconds.toFixed(1)} s`] : []),
  ];
  return lines.length > 0 ? [`${family}:${number} ${description}`, ...lines].join("\n    ") : "";
}
