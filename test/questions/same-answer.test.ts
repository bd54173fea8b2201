// One shape has one answer and one estimate, however it is given and whichever way it is asked for.
import { mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import * as library from "../../src";
import { measuresOf } from "../../src/explorer/jobs/measures";
import { geometryOf } from "../../src/explorer/jobs/scene-geometry";
import { sceneOf } from "../../src/explorer/scene";
import { stadiumIn } from "../cli/support";
import { loop } from "./laplace/support";

const { conformalMap, fromVertices, harmonicMeasure, modulus, polar, region, solveAdaptive } =
  library;
const folder = mkdtempSync(join(tmpdir(), "same-answer-"));
const { json, run } = stadiumIn(folder);
const at = { x: 0.25, y: 0.125 };

const ellipse = (sides, bulge = 0) =>
  Array.from({ length: sides }, (_, k) => {
    const { x, y } = polar(1, (2 * Math.PI * k) / sides);
    return { x: 1.5 * x, y, bulge: k === 0 ? bulge : 0 };
  });

/** A channel with a faint far end, and as many more vertices as are wanted round its near one. */
const channel = (sides) => [
  ...loop([
    [12, -0.5],
    [12, 0.5],
  ]),
  ...Array.from({ length: sides - 2 }, (_, k) => polar(0.5, Math.PI * (0.5 + k / (sides - 3)))),
];

// The method changes above 128 pieces, and the refinement of faint measures above 12 and 64.
const SHAPES = {
  "a triangle": loop([
    [-1, -1],
    [2, -1],
    [0, 1],
  ]),
  "a clockwise L": loop([
    [-1, -1],
    [-1, 2],
    [1, 2],
    [1, 1],
    [2, 1],
    [2, -1],
  ]),
  "a lens": loop([
    [-1, 0, 0.6],
    [1, 0, 0.4],
  ]),
  "a channel of 12 sides": channel(12),
  "a channel of 13 sides": channel(13),
  "a channel of 64 sides": channel(64),
  "a channel of 65 sides": channel(65),
  "a polygon of 128 sides": ellipse(128),
  "a polygon of 129 sides": ellipse(129),
  "129 pieces with an arc": ellipse(129, 0.01),
};

const numbersOf = ({ pieces, errors, error }) => ({ pieces, errors, error });

function saved(name, vertices) {
  const rows = vertices.map(({ x, y, bulge }) => `${x},${y},${bulge ?? 0}`);
  writeFileSync(join(folder, name), ["x,y,bulge", ...rows].join("\n"));
  return name;
}

describe.each(Object.entries(SHAPES))("%s", (_, vertices) => {
  const boundary = fromVertices(vertices);
  const tolerance = 1e-6;

  test("has the same measures as a boundary, as a region, by its old name and from the command line", async () => {
    const expected = harmonicMeasure(boundary, { at, tolerance });
    expect([expected.converged, expected.warnings]).toEqual([true, []]);
    const others = [
      harmonicMeasure(region([vertices]), { at, tolerance }),
      solveAdaptive(boundary, { at, tolerance }),
      await json(`measure ${saved("shape.csv", vertices)} --at 0.25,0.125 --tolerance 1e-6`),
    ];
    for (const other of others) expect(numbersOf(other)).toEqual(numbersOf(expected));
  });

  test("has the same map", async () => {
    const z = { x: 0.125, y: -0.25 };
    const map = conformalMap(boundary, { at, tolerance });
    const expected = { ...map.forward(z), conformalRadius: map.conformalRadius };
    const ofRegion = conformalMap(region([vertices]), { at, tolerance });
    expect({ ...ofRegion.forward(z), conformalRadius: ofRegion.conformalRadius }).toEqual(expected);
    const flags = "--at 0.25,0.125 --tolerance 1e-6 --point 0.125,-0.25";
    expect(await json(`map ${saved("shape.csv", vertices)} ${flags}`)).toMatchObject(expected);
    // Its measures come first, and a long channel's take several solves.
    if (vertices.length === 64) return;
    const old = solveAdaptive(boundary, { at, tolerance });
    const { conformalRadius, ...image } = expected;
    expect(old.toDisk(z)).toEqual(image);
    // A long polygon's radius comes with its measures, without the solve for the map.
    expect(Math.abs(old.conformalRadius / conformalRadius - 1)).toBeLessThan(tolerance);
  });
});

test.each(["a clockwise L", "a lens", "a polygon of 129 sides"])(
  "the explorer agrees on %s",
  (name) => {
    const vertices = SHAPES[name];
    const scene = { ...sceneOf(name, { kind: "drawn", loops: [vertices] }), at };
    const { pieces, errors } = harmonicMeasure(fromVertices(vertices), { at });
    expect(measuresOf(geometryOf(scene)).pieces).toEqual(
      pieces.map((value, k) => ({ value, error: errors[k] })),
    );
  },
);

test("the long rectangle's p is the sum of its ends, and is printed with its digits", async () => {
  const exact = library.exactMeasure("rectangle", 40).p;
  const { p, pError, pieces } = harmonicMeasure(library.rectangle(40));
  expect(p).toBe(pieces[1] + pieces[3]);
  expect(Math.abs(p - exact)).toBeLessThan(pError);
  expect(pError / p).toBeLessThan(1e-9);
  const { stdout } = await run("measure rectangle --length 40 --method adaptive");
  expect(stdout).toMatch(/^p +1\.31344846\d+e-27 ± /m);
});

test("corners may run either way, for a modulus and for a map", async () => {
  const shape = fromVertices(SHAPES["a clockwise L"]);
  const corners = [0, 1, 2, 4];
  const expected = modulus(shape, { corners });
  expect(solveAdaptive(shape).modulus(corners)).toEqual(expected);
  const file = saved("l.csv", SHAPES["a clockwise L"]);
  expect(await json(`modulus ${file} --corners 1,2,3,5`)).toMatchObject({
    modulus: expected.modulus,
    error: expected.error,
  });

  const map = conformalMap(shape, { onto: "rectangle", corners });
  expect(Math.abs(map.modulus - expected.modulus)).toBeLessThan(map.modulusError + expected.error);
  expect(map.warnings).toEqual([expect.stringMatching(/B, A, D, C/)]);
  expect(map.corners).toEqual([1, 0, 4, 2]);
  const again = conformalMap(shape, { onto: "rectangle", corners: map.corners });
  expect([again.modulus, again.warnings]).toEqual([map.modulus, []]);
  expect(conformalMap(shape, { onto: "strip", corners: [0, 2, 4] }).corners).toEqual([4, 2, 0]);
});
