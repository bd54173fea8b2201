// The walk against native vector code in the stadium, and against version 0.1.0 elsewhere.
import { createRequire } from "node:module";
import { join } from "node:path";
import library from "bunimovich-stadium";
import { MUSHROOM, snowflake } from "../fixtures/walk-shapes.mjs";
import { here, report, rounded, scratch, sideBySide, timeCall, timeProcess } from "./harness.mjs";
import { RELEASE, releaseLibrary } from "./release.mjs";

const { fromVertices, stadium } = library;

const STOP = 1e-5;

/** A contestant: a whole call on one thread, which prepares its own search of the boundary. */
const calling =
  (shape, walks, options, { walkOnCircles } = library) =>
  async () => ({
    walks,
    ...(await timeCall(() => walkOnCircles(shape, { walks, stop: STOP, threads: 1, ...options }))),
  });

const rateOf = ({ walks, seconds }) => walks / seconds;
const perSecond = (run) => `${rounded(rateOf(run)).toLocaleString("en")} a second`;

async function againstVectorC() {
  const [program, source] = [join(scratch, "walk-simd"), join(here, "baseline/walk-simd.c")];
  const widest = process.arch === "x64" ? ["-mprefer-vector-width=512"] : [];
  const flags = ["-O3", "-march=native", ...widest, "-ffast-math"];
  timeProcess("gcc", [...flags, "-o", program, source, "-lm"]);
  const walks = 5e7;
  const [theirs, ours] = await sideBySide(3, [
    () => ({ walks, ...timeProcess(program, [String(walks), String(STOP)]) }),
    calling(stadium(1), walks),
  ]);
  const ratio = rounded(rateOf(ours) / rateOf(theirs));
  report("Walks: stadium", `${perSecond(ours)}, ${ratio}× walk-simd.c's ${perSecond(theirs)}`);
}

/** How many standard errors apart two runs are, on the first third of the pieces. */
function disagreement(runs) {
  const [a, b] = runs.map(({ value: { pieces } }) =>
    pieces.slice(0, pieces.length / 3).reduce((sum, share) => sum + share, 0),
  );
  return Math.abs(a - b) / Math.sqrt(b * (1 - b) * (1 / runs[0].walks + 1 / runs[1].walks));
}

async function againstRelease(name, vertices, [few, many], rounds, target) {
  const released = createRequire(import.meta.url)(releaseLibrary());
  const shape = fromVertices(vertices);
  const at = library.interiorPoint(shape);
  const runs = await sideBySide(rounds, [
    calling(released.fromVertices(vertices), few, { at }, released),
    calling(shape, many, { at }),
  ]);
  const [ratio, gap] = [rateOf(runs[1]) / rateOf(runs[0]), disagreement(runs)];
  const figures = `${perSecond(runs[1])}, ${rounded(ratio)}× ${RELEASE}'s ${perSecond(runs[0])}; ${gap.toFixed(1)} standard errors apart`;
  report(`Walks: ${name}`, figures, `at least ${target}×`, ratio >= target && gap < 4);
}

export async function regionWalks() {
  await againstVectorC();
  await againstRelease("mushroom", MUSHROOM, [5e5, 1e7], 7, 20);
  await againstRelease("768-gon", snowflake(4), [2e5, 4e6], 3, 20);
  for (const level of [6, 8]) {
    const shape = fromVertices(snowflake(level));
    const run = await calling(shape, 2e6, { at: { x: 0, y: 0 } })();
    report(
      `Walks: ${shape.pieces.length.toLocaleString("en")}-gon`,
      `${perSecond(run)}, set-up included`,
    );
  }
}
