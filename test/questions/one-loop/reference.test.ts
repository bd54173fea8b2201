import { describe, expect, test } from "vitest";
import { boundary, parametric, rectangle, stadium } from "../../../src/geometry";
import {
  add,
  complex,
  conj,
  distance,
  div,
  exp,
  log,
  mul,
  polar,
  scale,
  sub,
} from "../../../src/numerics/complex";
import { solveAdaptive } from "../../../src";
import { exactMap, exactMeasure } from "../../../src/solvers/exact";
import { expectCovered, largestGap, polygon } from "./helpers";

const ONE = complex(1);
const tolerance = 1e-12;

describe("published values", () => {
  // As given in github.com/mmsnasser/ci-simply.
  test("problem 10 of the SIAM 100-digit challenge keeps its relative accuracy", () => {
    // prettier-ignore
    const shape = polygon([[5, 0.5], [-5, 0.5], [-5, -0.5], [5, -0.5]]);
    const { pieces } = solveAdaptive(shape, { at: complex(0), tolerance });
    expect(Math.abs((pieces[1] + pieces[3]) / 3.837587979251226e-7 - 1)).toBeLessThan(1e-11);
  });

  // github.com/tobydriscoll/sc-toolbox, commit 2154099, tests/testDisk.m.
  test("the SC Toolbox's hexagon", () => {
    // prettier-ignore
    const shape = polygon([[4, 0], [0, 2], [-2, 4], [-3, 0], [-3, -1], [2, -2]]);
    const { toDisk, fromDisk } = solveAdaptive(shape, { at: complex(0), tolerance });
    // There the last three prevertices are −1, −i and 1. Equal cross-ratios give our point.
    const [a, b, c] = shape.pieces.slice(3).map((piece) => toDisk(piece.start));
    const ours = (w) => {
      const ratio = mul(div(add(w, ONE), sub(w, ONE)), div(complex(-1, -1), complex(1, -1)));
      const k = mul(ratio, div(sub(b, a), sub(b, c)));
      return div(sub(a, mul(k, c)), sub(ONE, k));
    };
    const first = complex(-2.301479291389453, 0.891455618349974);
    const second = complex(-2.959017053517382, -0.004724964608807);
    expect(distance(fromDisk(ours(complex(0.5, 0.5))), first)).toBeLessThan(1e-10);
    expect(distance(fromDisk(ours(complex(-0.9))), second)).toBeLessThan(1e-10);
  });

  // The same repository's guide.pdf, page 6, which states an accuracy of 3.07e-8.
  test("the SC Toolbox's L-shape", () => {
    // prettier-ignore
    const shape = polygon([[0, 1], [-1, 1], [-1, -1], [1, -1], [1, 0], [0, 0]]);
    const map = solveAdaptive(shape, { at: complex(-0.5, -0.5) });
    const last = map.toDisk(complex(0));
    [0.184399349354, 0.211005533366, 0.999999999908, 1.788994466509, 1.815600650489, 2].forEach(
      (angle, k) => {
        const prevertex = mul(map.toDisk(shape.pieces[k].start), conj(last));
        expect(distance(prevertex, polar(1, Math.PI * angle))).toBeLessThan(3.07e-8);
      },
    );
    const constant = scale(last, map.conformalRadius);
    expect(distance(constant, complex(0.46215045, 0.46215045))).toBeLessThan(3.07e-8);
  });

  // github.com/giorgi94/sc-tools, commit aa72c15, examples/parameters.py, after arXiv:2103.10237.
  test.each([
    [[7, 5], [-1, 2], 1.17336589158553],
    [[8, 3], [-1, 1], 0.71853428024898],
    [[5, 5], [-3, 1], 1.00171178298845],
  ])("the modulus of the quadrilateral 0, 1, %j, %j", (a, b, published) => {
    const { modulus } = solveAdaptive(polygon([[0, 0], [1, 0], a, b]), { tolerance });
    expect(Math.abs(modulus([0, 1, 2, 3]).modulus - published)).toBeLessThan(1e-12);
  });

  // github.com/mmsnasser/circa, commit 6b3b5f1, Examples/maketab02.m: √3 and π / 2μ(1/2).
  test.each([
    [[0, 2, 4, 5], Math.sqrt(3)],
    [[7, 3, 5, 6], 0.78170096134806],
  ])("the modulus of the L-shape with corners %j", (corners, published) => {
    // prettier-ignore
    const shape = polygon([[-1, 3], [-1, 1], [-1, -1], [1, -1], [3, -1], [3, 1], [1, 1], [1, 3]]);
    const found = solveAdaptive(shape, { tolerance }).modulus(corners);
    expect(found.converged).toBe(true);
    expect(Math.abs(found.modulus - published)).toBeLessThan(found.error + 5e-15);
  });

  // github.com/chebfun/chebfun, commit 7574c77, tests/misc/test_conformal.m.
  test("Chebfun's image of the disk under tanh(1.2w)/2", () => {
    const g = (w) => {
      const e = exp(scale(w, 2.4));
      return scale(div(sub(e, ONE), add(e, ONE)), 0.5);
    };
    const f = (z) => scale(log(div(add(ONE, scale(z, 2)), sub(ONE, scale(z, 2)))), 1 / 2.4);
    const shape = boundary([parametric((s) => g(polar(1, s)), 0, 2 * Math.PI)]);
    const map = solveAdaptive(shape, { at: complex(0), tolerance });
    expect(map.conformalRadius).toBeCloseTo(0.6, 13);
    for (const radius of [0.1, 0.9, 1 - 1e-6, 1 - 1e-14, 1]) {
      for (let k = 0; k < 12; k++) {
        const w = polar(radius, (k * Math.PI) / 6);
        const z = g(w);
        expectCovered(map.fromDisk(w), { ...z, error: 1e-14 }, 1e-10);
        expectCovered(map.toDisk(z), f(z), tolerance);
        const slope = div(complex(2 / 1.2), sub(ONE, scale(mul(z, z), 4)));
        expectCovered(map.derivative(z), slope, 1e-10);
      }
    }
  });
});

describe.each([
  ["stadium", stadium, [1e-6, 0.01, 1, 7]],
  ["rectangle", rectangle, [0.05, 1]],
] as const)("against the exact solver on the %s", (name, build, lengths) => {
  test.each(lengths)("L = %d", (length) => {
    const shape = build(length);
    const map = solveAdaptive(shape, { tolerance });
    expect(map.converged).toBe(true);
    expect(map.warnings).toEqual([]);
    expect(Math.abs(map.p - exactMeasure(name, length, { digits: 20 }).p)).toBeLessThan(map.error);

    const exact = exactMap(name, length);
    expect(map.conformalRadius / exact.conformalRadius).toBeCloseTo(1, 12);
    for (const piece of shape.pieces) {
      for (const t of [-1, -1 + 1e-9, -0.3, 0.999]) {
        for (const shrink of [1, 1 - 1e-12, 1 - 1e-4, 0.5]) {
          const z = scale(piece.point(t), shrink);
          const w = exact.toDisk(z);
          expectCovered(map.toDisk(z), w, tolerance);
          expectCovered(map.derivative(z), exact.derivative(z));
          expectCovered(map.fromDisk(w), exact.fromDisk(w));
        }
      }
    }
    const z = complex(0.9 * length, -0.7);
    const moved = map.measure(z);
    expect(moved.converged).toBe(true);
    expect(largestGap(moved.pieces, exact.measure(z).pieces)).toBeLessThan(moved.error + 1e-14);
  });
});
