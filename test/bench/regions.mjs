// Readers' own shapes: long outlines, many holes and many points.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { here, report, root, rounded, scratch, time, timeProcess } from "./harness.mjs";
import { RELEASE, releaseLibrary } from "./release.mjs";

const job = (library, name, size) =>
  JSON.parse(timeProcess(process.execPath, [join(here, "job.mjs"), library, name, size]).stdout);
const ours = (name, size) => job(root, name, size);
const released = (name, size) => job(releaseLibrary(), name, size);
const cost = ({ seconds, megabytes }) => `${time(seconds)}, ${Math.round(megabytes)} MB`;

export function outlines() {
  for (const [work, name, size, megabytes = Infinity] of [
    ["Coast of 3,700 vertices, 1e-10", "coast", 3700, 400],
    ["Jagged star of 1,000, 1e-6", "star", 1000],
    ["Snowflake of 3,072, 1e-10", "snowflake", 5],
  ]) {
    const [before, now] = [released(name, size), ours(name, size)];
    const ratio = before.seconds / now.seconds;
    const agrees = now.first.every(
      (measure, k) => Math.abs(measure - before.first[k]) <= now.error + before.error,
    );
    const target = megabytes < Infinity ? `10×, ${megabytes} MB` : "10×";
    const met = ratio >= 10 && now.megabytes <= megabytes && now.converged && agrees;
    report(work, `${cost(now)}; ${RELEASE}: ${cost(before)}; ${rounded(ratio)}×`, target, met);
  }
  const [before, now] = [released("coastMap", 3700), ours("coastMap", 3700)];
  report(
    "The coast's measures and its map",
    `${cost(now)}; ${RELEASE}: ${cost(before)}; ${rounded(before.seconds / now.seconds)}×`,
  );
}

/** 100,000 vertices at 1e-6, against a tenth as many. */
export function longest() {
  for (const [work, name] of [
    ["Coast of 100,000 vertices", "roughCoast"],
    ["Smooth flower of 100,000", "flower"],
    ["Coast of 100,000, with a lake", "lake"],
  ]) {
    const [tenth, whole] = [10_000, 100_000].map((size) => ours(name, size));
    const growth = whole.seconds / tenth.seconds;
    const met = whole.converged && whole.megabytes <= 4096 && growth <= 15;
    report(work, `${cost(whole)}; ${rounded(growth)}× the time of 10,000`, "4 GB, 15×", met);
  }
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
  const each = ({ there, back }) => `${rounded(there)} µs there, ${rounded(back)} µs back`;
  const [stadium, flake] = ["stadiumPoints", "snowflakePoints"].map((name) => ({
    now: ours(name, 1e6),
    before: released(name, 2000),
  }));
  const figures = ({ now, before }) => `${each(now)}; ${RELEASE}: ${each(before)}`;
  const seconds = stadium.now.there + stadium.now.back;
  report(
    "A million points of the stadium",
    figures(stadium),
    "5 s for both",
    seconds <= 5 && stadium.now.error <= 1e-10,
  );
  const ratios = ["there", "back"].map((way) => flake.before[way] / flake.now[way]);
  report(
    "A million points of a 768-gon",
    `${figures(flake)}; ${ratios.map(rounded).join("×, ")}×`,
    "100×",
    Math.min(...ratios) >= 100,
  );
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
