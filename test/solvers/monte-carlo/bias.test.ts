// The bias that a warning gives must be the true one, and no warning may come without one.
import { expect, test } from "vitest";
import { complex, exactMap, rectangle, region, stadium, walkOnCircles } from "../../../src";
import { circle } from "../../fixtures/walk-shapes.mjs";

const SHAPES = { stadium, rectangle };

test.each([
  ["stadium", 1, complex(0), 0.02, 2e6, "fastest"],
  ["stadium", 0.1, complex(0), 0.02, 1e6, "fastest"],
  ["stadium", 1, complex(0, 0.95), 0.01, 1e6, "fastest"],
  ["rectangle", 2, complex(0), 0.1, 4e5, "fastest"],
  ["stadium", 1, complex(0), 0.15, 3e4, "plain"],
] as const)(
  "%s %f from %o: p less the stated bias is exact",
  async (name, L, at, stop, walks, kernel) => {
    const options = { at, stop, walks, kernel, threads: 1 };
    const { p, error, warnings } = await walkOnCircles(SHAPES[name](L), options);
    const [, bias, biasError] = /biases p by about (\S+) ± (\S+),/.exec(warnings[0])!.map(Number);
    const miss = p - exactMap(name, L).measure(at).p;
    expect(Math.abs(miss)).toBeGreaterThan(4 * error);
    expect(Math.abs(miss - bias)).toBeLessThan(3.5 * Math.hypot(error, biasError));
  },
);

test("in an annulus, the stated bias of a piece and of the time are the true ones", async () => {
  // Between the radii 1 and 3, from the radius 2.
  const annulus = region([circle(0, 0, 3), circle(0, 0, 1)]);
  const outer = Math.log(2) / Math.log(3);
  const options = { at: complex(0, 2), stop: 0.2, walks: 1e6, time: true, threads: 1 };
  const { pieces, error, time, timeError, warnings } = await walkOnCircles(annulus, options);

  const lost = Number(/exit time by about (\S+),/.exec(warnings[1])![1]);
  const trueTime = (8 * outer - 3) / 2;
  expect(trueTime - time!).toBeGreaterThan(10 * timeError!);
  expect(Math.abs(time! + lost - trueTime)).toBeLessThan(4 * timeError!);

  // The upper halves are pieces 1 and 3. Poisson's kernel gives their measures as Fourier series.
  const upperHalf = (mean, mode) => {
    let sum = mean / 2;
    for (let n = 1; n < 200; n += 2) sum += (2 * (-1) ** ((n - 1) / 2) * mode(n)) / (Math.PI * n);
    return sum;
  };
  const first = upperHalf(outer, (n) => (2 ** n - 2 ** -n) / (3 ** n - 3 ** -n));
  const third = upperHalf(1 - outer, (n) => (1.5 ** n - 1.5 ** -n) / (3 ** n - 3 ** -n));
  const exact = [first, outer - first, third, 1 - outer - third];
  const [, piece, bias] = /biases piece (\d) by about (\S+) ±/.exec(warnings[0])!.map(Number);
  expect(Math.abs(pieces[piece - 1] - exact[piece - 1])).toBeGreaterThan(4 * error);
  expect(Math.abs(pieces[piece - 1] - bias - exact[piece - 1])).toBeLessThan(3 * error);
});

test.each([
  ["a small p has a small bias", stadium(5), 1e-3, 2e6],
  ["symmetry leaves p none, as in the square", rectangle(1), 0.05, 2e5],
])("there is no warning where %s", async (_, shape, stop, walks) => {
  expect((await walkOnCircles(shape, { stop, walks, threads: 1 })).warnings).toEqual([]);
});
