// The two methods that go past the paper. Their targets are times, not ratios.
import library from "bunimovich-stadium";
import { regionOf } from "../../dist/geometry/regions/region.js";
import { measuresByLaplace } from "../../dist/solvers/laplace/index.js";
import { solveKerzmanStein } from "../../dist/solvers/kerzman-stein/index.js";
import * as hardShapes from "../fixtures/hard-shapes.mjs";
import { measure, report, time, timeCall } from "./harness.mjs";

const { exactMeasure, harmonicMeasure, stadium } = library;

const HARD = [
  "notch",
  "channel",
  "comb",
  "spiral",
  "sharpTip",
  "regularPolygon",
  "distant",
  "tiny",
];

export function exact() {
  for (const [digits, limit] of [
    [100, 1],
    [1000, 60],
  ]) {
    for (const length of ["1", "1e-6", "100"]) {
      const { seconds } = measure(`--method exact --length ${length} --digits ${digits}`);
      report(
        `Exact, ${digits} digits, L = ${length}`,
        time(seconds),
        time(limit),
        seconds <= limit,
      );
    }
  }
}

export async function adaptive() {
  const cases = [
    ["stadium", { shape: stadium(1) }, 1e-12, 1.5],
    ["L-shape", hardShapes.lShape(library), 1e-12, 1.5],
    ["1,000-vertex outline", hardShapes.outline(library), 1e-6, 60],
    ...HARD.map((name) => [name, hardShapes[name](library), 1e-10]),
  ];
  for (const [name, { shape, at }, tolerance, limit] of cases) {
    const { value, seconds } = await timeCall(() => harmonicMeasure(shape, { at, tolerance }));
    const miss = value.p === null ? 0 : Math.abs(value.p - exactMeasure("stadium", 1).p);
    const figures = `${time(seconds)}, estimate ${value.error.toExponential(0)}${value.p === null ? "" : `, true error ${miss.toExponential(0)}`}`;
    const met = value.converged && miss <= tolerance && seconds <= (limit ?? Infinity);
    report(`Adaptive, ${name}, ${tolerance}`, figures, limit ? time(limit) : "converges", met);
  }
}

/** The other deterministic methods on the hard shapes, against Kerzman and Stein's at 1e-12. */
export function trial() {
  for (const name of ["lShape", ...HARD]) {
    const { shape, at } = hardShapes[name](library);
    const reference = solveKerzmanStein(shape, at, 1e-12, {});
    const nu = Math.floor(2000 / shape.pieces.length) - 1;
    const gap = ({ pieces }) =>
      Math.max(
        ...pieces.map((measure, k) => Math.abs(measure - reference.pieces[k])),
      ).toExponential(0);
    const isPolygon = shape.pieces.every((piece) => piece.kind === "segment");
    const polygon = isPolygon ? gap(library.solveSchwarzChristoffel(shape, { at })) : "n/a";
    // `harmonicMeasure` would hand a long polygon to Schwarz–Christoffel.
    const laplace = gap(measuresByLaplace(regionOf(shape), new Map(), at, 1e-12, {}));
    const symm = gap(library.solveSymm(shape, { at, nu }));
    report(
      `Trial, ${name}`,
      `Kerzman–Stein ${reference.error.toExponential(0)}, Laplace ${laplace}, Schwarz–Christoffel ${polygon}, Symm ${symm}`,
    );
  }
}
