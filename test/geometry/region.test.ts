import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  arc,
  complex,
  fromVertices,
  interiorPoint,
  parametric,
  polar,
  region,
  segment,
  stadium,
} from "../../src";
import { BoundaryError, areaOf } from "../../src/geometry/regions/boundary";
import { startingPoint } from "../../src/geometry/regions/interior-point";
import { simpleBoundary } from "../../src/geometry/regions/region";
import { add, angleBetween, distance, div, exp, mul, scale, sub } from "../../src/numerics/complex";
import { spikes } from "./examples";

const loop = (...rows) => rows.map(([x, y, bulge]) => ({ x, y, bulge }));
const box = (x0, y0, x1, y1) => loop([x0, y0], [x1, y0], [x1, y1], [x0, y1]);
const circle = (x, y, r) => loop([x + r, y, 1], [x - r, y, 1]);
const ellipse = (x, y, a, b, from = 0) => [
  parametric((s) => complex(x + a * Math.cos(s), y + b * Math.sin(s)), from, from + 2 * Math.PI),
];
const area = (shape) =>
  shape.circuits.reduce((sum, walls) => sum + areaOf(walls.map((wall) => wall.curve)), 0);
const numbers = (shape) => shape.circuits.map((walls) => walls.map((wall) => wall.piece + 1));

/** What every solver counts on. */
function expectSound(shape, slack = 1e-12) {
  for (const walls of shape.circuits) {
    walls.forEach(({ curve, piece, from, to, twin }, k) => {
      expect(distance(walls.at(k - 1).curve.end, curve.start)).toBeLessThan(slack);
      expect(distance(shape.pieces[piece].point(from), curve.start)).toBeLessThan(slack);
      expect(distance(shape.pieces[piece].point(to), curve.end)).toBeLessThan(slack);
      if (twin) expect(distance(twin.curve.point(-0.3), curve.point(0.3))).toBeLessThan(slack);
    });
  }
  expect(shape.locate(interiorPoint(shape))).toBe("inside");
  return shape;
}

describe("holes and the outside", () => {
  test("do not depend on the loops' order or orientation", () => {
    const [outer, hole] = [box(0, 0, 4, 4), box(1, 1, 2, 2)];
    for (const loops of [
      [outer, hole],
      [hole, outer],
      [hole.toReversed(), outer.toReversed()],
    ]) {
      const shape = expectSound(region(loops));
      expect(shape.circuits.map((walls) => areaOf(walls.map((wall) => wall.curve)))).toEqual([
        16, -1,
      ]);
      expect(
        [
          [3, 3],
          [1.5, 1.5],
          [2, 1.5],
          [5, 1],
        ].map(([x, y]) => shape.locate({ x, y })),
      ).toEqual(["inside", "outside", "boundary", "outside"]);
      expect(shape.notes).toEqual([]);
    }
  });

  test("the outside is bounded by the outermost loops alone", () => {
    const shape = expectSound(
      region([stadium(1), circle(0, 0, 0.5), ellipse(9, 0, 2, 1)], { outside: true }),
    );
    expect(shape.outside).toBe(true);
    expect(area(shape)).toBeCloseTo(-4 - 3 * Math.PI, 12);
    expect(shape.notes).toEqual([expect.stringMatching(/^Pieces 5 and 6 are out of/)]);
    expect(shape.locate(complex(1e9))).toBe("inside");
  });

  test("a start picks among separate shapes, and an island in a hole is one", () => {
    const loops = [box(0, 0, 9, 9), box(1, 1, 8, 8), box(4, 4, 5, 5), box(20, 0, 22, 1)];
    expect(area(region(loops))).toBe(32);
    expect(area(region(loops, { at: complex(4.5, 4.5) }))).toBe(1);
    expect(numbers(region(loops, { at: complex(21, 0.5) }))).toEqual([[13, 14, 15, 16]]);
    expect(() => startingPoint(region(loops), complex(21, 0.5))).toThrow(/one of 3 separate parts/);
    expect(() => region(loops, { at: complex(2, 2) })).toThrow(/in a hole/);
    expect(() => region(loops, { at: complex(15, 2) })).toThrow(/outside the region/);
    expect(() => region(loops, { at: complex(9, 2) })).toThrow(/on the boundary/);
  });

  test("a thousand holes, or 20,000 vertices, are placed", () => {
    const holes = Array.from({ length: 1000 }, (_, k) =>
      circle((k % 40) + 1, Math.floor(k / 40) + 1, 0.3),
    );
    expect(area(region([...holes, box(0, 0, 41, 26)]))).toBeCloseTo(41 * 26 - 90 * Math.PI, 9);
    expect(region([spikes(20_000, 10)]).simple).toBe(true);
  });
});

describe("each side of a slit is a piece", () => {
  const facing = (shape, x, y) => shape.nearest({ x, y }).piece + 1;

  test("on the piece's right if the slit is free", () => {
    const shape = expectSound(region([circle(0, 0, 2), loop([-1, 0], [1, 0])]));
    expect([facing(shape, 0.5, -0.1), facing(shape, 0.5, 0.1)]).toEqual([3, 4]);
    expect(shape.nearest(complex(0.5, 0.1)).t).toBeCloseTo(-0.5, 14);
    expect(shape.locate(complex(0.5, 1e-13))).toBe("inside");
  });

  test("on the region's side of its loop if it is attached, in either orientation", () => {
    for (const flip of [1, -1]) {
      const shape = expectSound(region([loop([1, 0, flip], [-1, 0, flip], [1, 0], [0.5, 0])]));
      expect([facing(shape, 0.7, -0.1 * flip), facing(shape, 0.7, 0.1 * flip)]).toEqual([3, 4]);
    }
  });

  test("even if the two sides are cut and traced differently", () => {
    const wave = (x) => complex(x, Math.sin(3 * x));
    const slit = [
      parametric(wave, 0, 2),
      parametric((s) => wave(s * s), Math.SQRT2, 1),
      parametric(wave, 1, 0),
    ];
    const shape = expectSound(region([slit], { outside: true }));
    expect(numbers(shape)).toEqual([[1, 3, 2, 1]]);
    expect(shape.walls.every((wall) => wall.twin?.twin === wall)).toBe(true);
  });

  test("if it is branched, or meets a wall between vertices", () => {
    const fork = loop([0, 0], [1, 0], [0, 0], [0, 1, 0.2], [-1, 1, -0.2], [0, 1], [0, 0], [0, -2]);
    const shape = expectSound(region([box(-2, -2, 2, 2), fork]));
    expect(shape.circuits).toHaveLength(1);
    expect(shape.walls).toHaveLength(13);
    expect(area(shape)).toBeCloseTo(16, 13);
    expect(shape.notes).toEqual([]);
  });
});

describe("untidy outlines keep their numbering:", () => {
  test.each([
    [
      "a repeated point",
      [loop([0, 0], [2, 0], [2, 0], [2, 1], [0, 1])],
      [[1, 3, 4, 5]],
      2,
      /Piece 2 has no length/,
    ],
    [
      "a whisker",
      [loop([0, 0], [2, 0], [3, 0], [2, 0], [2, 1], [0, 1])],
      [[1, 4, 5, 6]],
      2,
      /Pieces 2 and 3 are out/,
    ],
    [
      "an overshoot",
      [loop([0, 0], [3, 0], [2, 0], [2, 1], [0, 1])],
      [[1, 3, 4, 5]],
      2,
      /Piece 2 is out/,
    ],
    [
      "a vertex on an edge",
      [loop([0, 0], [3, 0], [3, 2], [2, 0], [0, 2])],
      [[1, 4, 5]],
      2,
      /touches itself near \(2, 0\)/,
    ],
    [
      "an edge run three times",
      [loop([0, 0], [2, 0], [1, 0], [3, 0], [0, 2])],
      [[1, 1, 3, 4, 5]],
      3,
      /Pieces 1 to 3 overlap/,
    ],
    ["a loop given twice", [box(0, 0, 1, 1), box(0, 0, 1, 1)], [[1, 2, 3, 4]], 1, /overlap/],
    [
      "a hole on the wall",
      [box(0, 0, 3, 2), box(1, 0, 2, 1)],
      [[1, 8, 7, 6, 1, 2, 3, 4]],
      5,
      /overlap/,
    ],
    ["a neighbour", [box(2, 0, 3, 1), box(0, 0, 2, 1)], [[5, 6, 7, 8]], 2, /2 separate parts/],
    [
      "a tangent hole",
      [box(-2, -1, 2, 2), circle(0, 0, 1)],
      [[1, 6, 5, 6, 1, 2, 3, 4]],
      12 - Math.PI,
      /touches itself near \(0, -1\)/,
    ],
    [
      "a tangent ellipse",
      [circle(0, 0, 2), ellipse(0, 1, 0.5, 1, 1)],
      [[1, 3, 3, 1, 2]],
      3.5 * Math.PI,
      /near \(0, 2\)/,
    ],
  ])("%s", (_, loops, pieces, size, note) => {
    const shape = expectSound(region(loops));
    expect(numbers(shape)).toEqual(pieces);
    expect(area(shape)).toBeCloseTo(size, 12);
    expect(shape.notes.filter((text) => note.test(text))).toHaveLength(1);
  });

  test("a cusp is no untidiness", () => {
    const cardioid = (from) => [
      parametric((s) => polar(1 - Math.cos(s), s), from, from + 2 * Math.PI),
    ];
    const bulge = -Math.tan(Math.PI / 8);
    for (const curves of [
      cardioid(0),
      loop([1, 0, bulge], [0, 1, bulge], [-1, 0, bulge], [0, -1, bulge]),
    ]) {
      expect(region([curves])).toMatchObject({ simple: true, notes: [] });
    }
  });

  test("a simple part is offered as a boundary", () => {
    const pinched = region([loop([0, 0], [3, 0], [3, 2], [2, 0], [0, 2])]);
    expect(simpleBoundary(pinched).pieceOf).toEqual([0, 3, 4]);
    expect(simpleBoundary(region([box(-2, -1, 2, 2), circle(0, 0, 1)]))).toBeUndefined();
  });
});

describe("a true crossing is refused, unless repaired:", () => {
  test.each([
    [
      "of edges",
      [loop([0, 0], [3, 3], [3, -1], [0, 1])],
      /piece 1 crosses piece 3 near \(0\.6, 0\.6\)/,
      4.8,
    ],
    [
      "through a vertex",
      [loop([0, 0], [1, 1], [3, 3], [3, -1], [1, 1], [0, 2])],
      /near \(1, 1\)/,
      4,
    ],
    [
      "along a shared edge",
      [loop([0, 0], [1, 1], [2, 1], [4, 3], [4, -1], [2, 1], [1, 1], [0, 2])],
      /near \([12], 1\)/,
      4,
    ],
    [
      "behind a whisker",
      [loop([0, 0], [1, 1], [2, 0], [1, 1], [3, 3], [3, -1], [0, 2])],
      /near \([12], [01]\)/,
      4,
    ],
    ["of two loops", [box(0, 0, 3, 3), box(2, 2, 4, 4)], /2 places.*\(3, 2\).*\(2, 3\)/, 8],
    ["of a slit and a wall", [box(0, 0, 2, 2), loop([1, 1], [3, 1])], /near \(2, 1\)/, 4],
    [
      "of a curve with itself",
      [[parametric((s) => complex(Math.sin(s), Math.sin(2 * s)), 1, 1 + 2 * Math.PI)]],
      /piece 1 crosses itself near \(0, 0\)/,
      4 / 3,
    ],
  ])("%s", (_, loops, place, size) => {
    expect(() => region(loops)).toThrow(BoundaryError);
    expect(() => region(loops)).toThrow(place);
    const repaired = expectSound(region(loops, { repair: true }));
    expect(area(repaired)).toBeCloseTo(size, 12);
    expect(repaired.notes[0]).toMatch(/crosses itself/);
  });
});

describe("on random walks round a lattice", () => {
  const SIZE = 5;
  const coordinate = fc.integer({ min: 0, max: SIZE });
  const corners = fc.array(fc.tuple(coordinate, coordinate), { minLength: 2, maxLength: 6 });
  const walks = fc.array(
    corners.map((points) =>
      points.flatMap(([x, y], k) => [complex(points.at(k - 1)[0], y), complex(x, y)]),
    ),
    { minLength: 1, maxLength: 3 },
  );

  /** The unit squares that a flood reaches from one of them, and how many unit walls it wets. */
  function flood(loops, start) {
    const blocked = new Set();
    for (const points of loops) {
      points.forEach((b, k) => {
        const [a, steps] = [points.at(k - 1), distance(points.at(k - 1), b)];
        for (let j = 0.5; j < steps; j++)
          blocked.add(`${a.x + j * Math.sign(b.x - a.x)},${a.y + j * Math.sign(b.y - a.y)}`);
      });
    }
    const squares = new Map([[`${start.x},${start.y}`, start]]);
    for (const { x, y } of squares.values()) {
      for (const [dx, dy] of [
        [1, 0],
        [0, 1],
        [-1, 0],
        [0, -1],
      ]) {
        const within =
          Math.max(Math.abs(x + dx - SIZE / 2), Math.abs(y + dy - SIZE / 2)) < SIZE / 2 + 1;
        if (within && !blocked.has(`${x + dx / 2},${y + dy / 2}`))
          squares.set(`${x + dx},${y + dy}`, complex(x + dx, y + dy));
      }
    }
    return squares;
  }

  const turned = (z) => add(mul(z, polar(0.37, 1)), complex(3, -7));
  const inverted = (z) => div(complex(3, 1), sub(z, complex(-2.3, 1.7)));
  const bent = (z) => exp(scale(z, 0.4));
  const between = (a, b, share) => add(a, scale(sub(b, a), share));
  const drawings = {
    segments: [turned, (a, b) => segment(turned(a), turned(b))],
    arcs: [
      inverted,
      (a, b) => {
        const [from, via, to] = [a, between(a, b, 0.5), b].map(inverted);
        return arc(from, to, Math.tan(angleBetween(sub(via, from), sub(to, via)) / 2));
      },
    ],
    curves: [bent, (a, b) => parametric((s) => bent(between(a, b, s)), 0, 1)],
  };

  test.each(Object.entries(drawings))(
    "drawn with %s, the region is what a flood reaches",
    (name, [move, draw]) => {
      fc.assert(
        fc.property(walks, coordinate, coordinate, (loops, x, y) => {
          const start = complex(x + 0.5, y + 0.5);
          const wet = flood(loops, start);
          const curves = loops.map((points) =>
            points.map((a, k) => draw(a, points[(k + 1) % points.length])),
          );
          let shape;
          try {
            shape = region(curves, {
              repair: true,
              at: move(start),
              outside: wet.has("-0.5,-0.5"),
            });
          } catch (error) {
            fc.pre(!/in a hole|no length/.test(error.message));
            throw error;
          }
          expectSound(shape, 1e-11);
          for (let i = 0.5; i < SIZE; i++) {
            for (let j = 0.5; j < SIZE; j++) {
              expect(shape.locate(move(complex(i, j)))).toBe(
                wet.has(`${i},${j}`) ? "inside" : "outside",
              );
            }
          }
        }),
        { seed: 1, numRuns: { segments: 150, arcs: 40, curves: 8 }[name] },
      );
    },
  );
});

test("on random polygons, a region has nothing to say exactly when a boundary is accepted", () => {
  const point = fc.record({ x: fc.integer({ min: 0, max: 6 }), y: fc.integer({ min: 0, max: 6 }) });
  const succeeds = (attempt) => {
    try {
      return Boolean(attempt());
    } catch (error) {
      if (error instanceof BoundaryError) return false;
      throw error;
    }
  };
  fc.assert(
    fc.property(fc.array(point, { minLength: 3, maxLength: 7 }), (points) => {
      const isTidy = () => region([points]).simple && region([points]).notes.length === 0;
      expect(succeeds(isTidy)).toBe(succeeds(() => fromVertices(points)));
    }),
    { seed: 1, numRuns: 500 },
  );
});

test.each([
  [[], /list of loops/],
  [box(0, 0, 1, 1), /list of loops/],
  [[box(0, 0, 3, 3), loop([1, 1], [2, NaN])], /Vertex 6 must be a point/],
  [[box(0, 0, 3, 3), [segment(complex(1, 1), complex(2, 1))]], /Piece 5 ends at/],
  [[loop([0, 0], [1, 0])], /no area/],
  [[loop([1, 1], [1, 1], [1, 1])], /no length/],
])("bad loops are refused: %#", (loops, message) => expect(() => region(loops)).toThrow(message));
