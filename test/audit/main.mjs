// npm run audit [-- OPTIONS]. Holds the error estimates against problems with exact answers.

import { existsSync } from "node:fs";
import { availableParallelism } from "node:os";
import { resolve } from "node:path";
import { Command, InvalidArgumentError, Option } from "commander";
import { FAMILIES } from "./families/index.mjs";
import { MOST_TIMID, accountOf, meetsTargets, summaryOf, tableOf } from "./report.mjs";
import { OWN_LIBRARY, runProblems } from "./run.mjs";

function positive(text) {
  if (!/^[1-9]\d*$/.test(text))
    throw new InvalidArgumentError("It must be a whole number above 0.");
  return Number(text);
}

const LEGEND = `
Worst is the largest true error over its estimate. Median is that of the estimate over the true
error, or over the rounding floor if that is more. A value is falsely converged if it claims the
tolerance and misses it. The audit passes if no estimate is too small, no value is falsely
converged, nothing crashes, and each family's median is at most ${MOST_TIMID}.`;

const command = new Command("npm run audit --")
  .argument("[families...]", "all by default; FAMILY:NUMBER is one problem, with all its values")
  .option("--problems <count>", "how many of each family", positive)
  .option("--seed <text>", "another seed gives other problems", "1")
  .option("--workers <count>", "how many threads", positive, availableParallelism())
  .option("--time-limit <seconds>", "a problem that takes longer has crashed", positive, 120)
  .addOption(
    new Option("--build <folder>", "audit the package that is built there").env("AUDIT_BUILD"),
  )
  .option("--quantities", "add a table by quantity")
  .option("--verbose", "list each failure, and each unconverged or slow problem")
  .addHelpText("after", `\nFamilies: ${Object.keys(FAMILIES).join(", ")}.\n${LEGEND}`)
  .parse();
const { problems: wanted, seed, workers, timeLimit, build, quantities, verbose } = command.opts();
const refuse = (message) => command.error(message, { exitCode: 2 });

function problemsOf(choice) {
  const [, family, number] = /^(.*?)(?::(\d+))?$/.exec(choice);
  if (!Object.hasOwn(FAMILIES, family))
    refuse(`There is no family "${family}". There are ${Object.keys(FAMILIES).join(", ")}.`);
  const { count, isFixed } = FAMILIES[family];
  const most = isFixed ? count : Infinity;
  if (Number(number) >= most) refuse(`The ${family} are numbered from 0 to ${count - 1}.`);
  if (number) return [{ family, number: Number(number), seed, everyValue: true }];
  return Array.from({ length: Math.min(wanted ?? count, most) }, (_, k) => ({
    family,
    number: k,
    seed,
  }));
}

function byQuantity(outcomes) {
  const names = new Set(outcomes.flatMap(({ entries }) => entries.map(({ quantity }) => quantity)));
  return [...names].sort().map((name) => {
    const narrowed = outcomes
      .map((one) => ({ ...one, entries: one.entries.filter(({ quantity }) => quantity === name) }))
      .filter(({ entries }) => entries.length > 0);
    return [name, summaryOf(narrowed)];
  });
}

const library = build ? resolve(build, "dist/index.js") : OWN_LIBRARY;
if (!existsSync(library)) refuse(`There is no ${library}. Build the package first.`);

const problems = (command.args.length > 0 ? command.args : Object.keys(FAMILIES)).flatMap(
  problemsOf,
);
const onOutcome = (outcome) => {
  const account = (verbose || outcome.everyValue) && accountOf(outcome, outcome);
  if (account) console.log(account);
};
const outcomes = await runProblems(problems, { library, workers, timeLimit, onOutcome });

const summaries = [...new Set(problems.map(({ family }) => family))].map((name) => [
  name,
  summaryOf(outcomes.filter(({ family }) => family === name)),
]);
if (quantities) console.log(`\n${tableOf("Quantity", byQuantity(outcomes))}`);
console.log(`\n${tableOf("Family", [...summaries, ["all", summaryOf(outcomes)]])}\n${LEGEND}`);
const failed = summaries.filter(([, summary]) => !meetsTargets(summary)).map(([name]) => name);
console.log(failed.length > 0 ? `\nFailed: ${failed.join(", ")}.` : "\nPassed.");
process.exitCode = failed.length > 0 ? 1 : 0;
