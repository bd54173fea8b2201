// The walk against native vector code in the stadium, and against the latest release elsewhere.
import { createRequire } from "node:module";
import { join } from "node:path";
import library from "bunimovich-stadium";
import { MUSHROOM, snowflake } from "../fixtures/walk-shapes.mjs";
import {
  NO_SLOWER,
  here,
  report,
  rounded,
  scratch,
  sideBySide,
  timeCall,
  timeProcess,
} from "./harness.mjs";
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

async function againstRelease(name, vertices, walks) {
  const released = createRequire(import.meta.url)(releaseLibrary());
  const shape = fromVertices(vertices);
  const options = { at: library.interiorPoint(shape), seed: 1 };
  const [before, now] = await sideBySide(3, [
    calling(released.fromVertices(vertices), walks, options, released),
    calling(shape, walks, options),
  ]);
  const ratio = rateOf(now) / rateOf(before);
  const isSame = now.value.pieces.every((share, k) => share === before.value.pieces[k]);
  const figures = `${perSecond(now)}, ${rounded(ratio)}× ${RELEASE}'s ${perSecond(before)}`;
  report(`Walks: ${name}`, figures, "no slower, and the same counts", ratio >= NO_SLOWER && isSame);
}

export async function regionWalks() {
  await againstVectorC();
  await againstRelease("mushroom", MUSHROOM, 1e7);
  await againstRelease("768-gon", snowflake(4), 4e6);
  for (const level of [6, 8]) {
    const shape = fromVertices(snowflake(level));
    const run = await calling(shape, 2e6, { at: { x: 0, y: 0 } })();
    report(
      `Walks: ${shape.pieces.length.toLocaleString("en")}-gon`,
      `${perSecond(run)}, set-up included`,
    );
  }
}
