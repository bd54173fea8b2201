// Readers' own shapes: long outlines, many holes and many points.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { NO_SLOWER, here, report, root, rounded, scratch, time, timeProcess } from "./harness.mjs";
import { RELEASE, releaseLibrary } from "./release.mjs";

const job = (library, name, size) =>
  JSON.parse(timeProcess(process.execPath, [join(here, "job.mjs"), library, name, size]).stdout);
const ours = (name, size) => job(root, name, size);
const released = (name, size) => job(releaseLibrary(), name, size);
const cost = ({ seconds, megabytes }) => `${time(seconds)}, ${Math.round(megabytes)} MB`;

/** A job that takes less is run three times by each in turn, since one run may be a third slower than the next. */
const SHORT_SECONDS = 12;
const quickest = (runs) => runs.reduce((best, run) => (run.seconds < best.seconds ? run : best));

/** The same job by the release and by this version. The answers must agree, where the release converged. `memory` is the most, as a share of the release's. */
function againstRelease(work, name, size, target = NO_SLOWER, memory = Infinity) {
  const turn = () => [released(name, size), ours(name, size)];
  const turns = [turn()];
  if (turns[0][0].seconds < SHORT_SECONDS) turns.push(turn(), turn());
  const [before, now] = [0, 1].map((side) => quickest(turns.map((runs) => runs[side])));
  const ratio = before.seconds / now.seconds;
  const allowed = (now.error + before.error) * Math.max(1, Math.abs(now.first?.[0]));
  const agrees = (now.first ?? []).every(
    (value, k) => Math.abs(value - before.first[k]) <= allowed,
  );
  const isSmall = now.megabytes <= memory * before.megabytes;
  const met = ratio >= target && isSmall && now.converged && (agrees || !before.converged);
  const figures = `${cost(now)}; ${RELEASE}: ${cost(before)}; ${rounded(ratio)}×`;
  const speed = target === NO_SLOWER ? "no slower" : `${target}×`;
  report(work, figures, memory < Infinity ? `${speed}, ${memory} of the memory` : speed, met);
}

/** Long polygons' measures, which come from Schwarz–Christoffel. */
export function outlines() {
  againstRelease("Coast of 3,700 vertices, 1e-10", "coast", 3700);
  againstRelease("Jagged star of 1,000, 1e-6", "star", 1000);
  againstRelease("Snowflake of 3,072, 1e-10", "snowflake", 5);
}

/** What goes through the Laplace solver. A small job is run twenty times, so that it is warm. */
export function laplace() {
  againstRelease("The stadium's measures, warm", "stadiumMeasure", 20, 2);
  againstRelease("Its map, warm", "stadiumMap", 20);
  againstRelease("Its exit time with mirrors, warm", "stadiumMirrors", 20, 2);
  againstRelease("The exit time in a room", "room", 1, 10);
  againstRelease("Coast of 3,700, 1e-10: its map", "coastMap", 3700, 3, 0.5);
  againstRelease("Its capacity", "coastCapacity", 3700, 3, 0.5);
  againstRelease("Its exit time", "coastTime", 3700, 3, 0.5);
  againstRelease("Its measures from outside", "coastOutside", 3700, 3, 0.5);
  for (const [state, rounds] of [
    ["cold", 1],
    ["warm", 4],
  ]) {
    const [one, all] = ["oneWire", "allWires"].map((name) => ours(name, rounds));
    report(
      `Matrix of twenty wires, ${state}`,
      `${cost(all)}; ${rounded(all.seconds / one.seconds)} single solves`,
      "6",
      all.converged && all.seconds <= 6 * one.seconds,
    );
  }
}

/** 100,000 vertices at 1e-6, against a tenth as many that are as rough. */
export function longest() {
  for (const [work, name, gigabytes] of [
    ["Coast of 100,000 vertices", "repeatedCoast", 4],
    ["Smooth flower of 100,000", "flower", 4],
    ["Coast of 100,000, with a lake", "lake", 1.5],
  ]) {
    const [tenth, whole] = [10_000, 100_000].map((size) => ours(name, size));
    const growth = whole.seconds / tenth.seconds;
    const met = whole.converged && whole.megabytes <= 1024 * gigabytes && growth <= 15;
    report(
      work,
      `${cost(whole)}; ${rounded(growth)}× the time of 10,000`,
      `${gigabytes} GB, 15×`,
      met,
    );
  }
  againstRelease("The same, against the release", "lake", 100_000, 2);
}

export function holes() {
  const [hundred, thousand] = [100, 1000].map((count) => ours("holes", count));
  const growth = thousand.seconds / hundred.seconds;
  report("100 holes, 1e-10", cost(hundred), "10 s", hundred.converged && hundred.seconds <= 10);
  report(
    "1,000 holes, 1e-10",
    `${cost(thousand)}; ${rounded(growth)}× that`,
    "15×",
    thousand.converged && growth <= 15,
  );
}

export function points() {
  againstRelease("A million points of the stadium's map", "stadiumPoints", 1e6);
  againstRelease("The same on a 768-gon", "snowflakePoints", 1e6);
  againstRelease("A potential at a million points", "stadiumPotentials", 1e6, 10);
  againstRelease("The same on a 768-gon", "snowflakePotentials", 1e6, 10);
}

/** Each reference case of the tests, as a whole process. */
export function cases() {
  const runs = JSON.parse(readFileSync(join(here, "../fixtures/regions.json"), "utf8")).flatMap(
    ({ id, loops, checks }) => {
      const file = join(scratch, `${id}.csv`);
      writeFileSync(
        file,
        ["x,y,bulge,loop", ...loops.flatMap((rows, k) => rows.map((row) => `${row},${k}`))].join(
          "\n",
        ),
      );
      return checks.map(({ command }) => {
        const line = [
          join(root, "dist/cli/main.js"),
          ...command.split(" "),
          file,
          "--tolerance",
          "1e-12",
        ];
        return { id, seconds: timeProcess(process.execPath, line).seconds };
      });
    },
  );
  runs.sort((a, b) => a.seconds - b.seconds);
  const { id, seconds } = runs.at(-1);
  report(
    `${runs.length} reference values, 1e-12`,
    `median ${time(runs[runs.length >> 1].seconds)}, slowest ${time(seconds)} (${id})`,
    "2 s",
    seconds <= 2,
  );
}
