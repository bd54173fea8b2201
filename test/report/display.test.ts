import { Matrix, MatrixTransposeView } from "ml-matrix";
import { expect, it } from "vitest";
import * as library from "../../src";
import { toResult } from "../../src/report";
import { displayOf, isDisplayable } from "../../src/report/display";

const shown = async (item, type = "text/plain") => (await displayOf(item))[0].data[type] as string;
const shape = library.rectangle(1);

it.each([
  ["pieces", () => library.harmonicMeasure(shape)],
  ["conformalRadius", () => library.conformalMap(shape)],
  ["capacity", () => library.capacity(shape)],
  ["time", () => library.exitTime(shape)],
  ["evaluate", () => library.greensFunction(shape)],
  ["evaluate", () => library.solveLaplace(shape, { data: (z) => z.x })],
  ["toDisk", () => library.solveAdaptive(shape)],
  ["residual", () => library.solveSymm(shape, { nu: 16 })],
  ["prevertices", () => library.solveSchwarzChristoffel(shape)],
  ["digits", () => library.exactMeasure("stadium", 1)],
])("shows a solver's result, with its %s, in a few lines", async (field, solve) => {
  const result = solve();
  expect(isDisplayable(result)).toBe(true);
  const text = await shown(result);
  expect(text).toContain(field);
  expect(text.split("\n").length).toBeLessThan(22);
});

it("runs no getter or function of a result, and keeps its words as text", async () => {
  const refuse = () => expect.unreachable();
  const result = {
    error: 1.23456e-9,
    warnings: ["<b>Beware</b>"],
    at: { x: 1, y: -2 },
    pieces: new Float64Array(1000).fill(0.001),
    evaluate: refuse,
    get fluxes() {
      return refuse();
    },
  };
  expect(isDisplayable(result)).toBe(true);
  expect(await shown(result)).toMatch(/error +1\.23e-9\nat +\(1, -2\)\n[^]*⋮[^]*999 +0\.001$/);
  expect(await shown(result, "text/html")).toContain("Warning: &lt;b&gt;Beware");
});

it("shows the corners of a large matrix, and saves all of it", async () => {
  const matrix = new MatrixTransposeView(Matrix.zeros(30, 50).set(29, 0, Math.PI));
  const lines = (await shown(matrix)).split("\n");
  expect(lines[0]).toBe("Matrix, 50 × 30.");
  expect(lines[3]).toMatch(/^ +0 .*… .* 3\.14159$/);
  expect(lines).toHaveLength(24);
  expect(toResult(matrix)).toEqual({ rows: matrix.to2DArray().map((row) => ({ ...row })) });
});

it.each([{ data: [1, 2] }, { data: [{ id: 1 }] }, { series: [] }, { rows: 3 }, { warnings: [] }])(
  "leaves the reader's own %j alone",
  (value) => expect(isDisplayable(value)).toBe(false),
);
