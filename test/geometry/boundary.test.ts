import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  arc,
  boundary,
  fromVertices,
  inscribedPolygon,
  interiorPoint,
  parametric,
  rectangle,
  segment,
  stadium,
} from "../../src/geometry";
import { BoundaryError, MAX_PIECES, requireInside } from "../../src/geometry/regions/boundary";
import { complex, polar } from "../../src/numerics/complex";
import { InputError } from "../../src/numerics/input";
import { cardioid, closed, diamond, horn, shape, spikes, spiral } from "./examples";

function refusal(build) {
  try {
    build();
  } catch (error) {
    expect(error).toBeInstanceOf(BoundaryError);
    return error as BoundaryError;
  }
}

describe("a simple chain is accepted", () => {
  test.each(
    Object.entries({
      "tangent joins": () => boundary(stadium(1).pieces),
      "very short sides": () => boundary(stadium(1e-9).pieces),
      "very long sides": () => boundary(stadium(1e6).pieces),
      "a half-disk": () => shape([-1, 0], [1, 0, 1]),
      "a circle in two pieces": () => shape([-1, 0, 1], [1, 0, 1]),
      "a nearly whole circle": () => shape([0, 0, 1e5], [1, 0]),
      "a thin lens": () => shape([-1, 0, 1e-10], [1, 0]),
      "a thin crescent": () => shape([-1, 0, 1], [1, 0, -(1 - 1e-7)]),
      "collinear vertices": () =>
        shape([0, 0], [0.1, 0.3], [0.2, 0.6], [0.3, 0.9], [0.7, 2.1], [-1, 1]),
      "a narrow notch": () =>
        shape([-1, -1], [1, -1], [1, 1], [1e-13, 1], [1e-13, 0], [0, 0], [0, 1], [-1, 1]),
      "a needle": () => shape([0, 0], [1, 0], [1, 1e-12]),
      "the arbelos": () => shape([1, 0, 1], [-1, 0, -1], [0.2, 0, -1]),
      cusps: () => diamond(Math.tan(Math.PI / 8)),
      "cusps with rounded bulges": () => diamond(0.414214),
      "a cusp of high order": () => horn(6),
      "a cardioid from its cusp": () => cardioid(),
      "a cardioid from elsewhere": () => cardioid(1),
      "an astroid": () => closed((s) => complex(Math.cos(s) ** 3, Math.sin(s) ** 3), 0.3),
      "a narrow waist": () =>
        closed((s) => complex(Math.cos(s), Math.sin(s) * (1e-9 + Math.cos(s) ** 2))),
      "a far shape": () =>
        shape([1e9, 1e9], [1e9 + 2, 1e9, 1], [1e9 + 2, 1e9 + 2], [1e9, 1e9 + 2, 1]),
      "a far arbelos": () => shape([1e8 + 1, 0, 1], [1e8 - 1, 0, -1], [1e8, 0, -1]),
      "a tiny shape": () => shape([-1e-60, 0], [1e-60, 0, 1]),
      "a huge shape": () => shape([-1e90, 0], [1e90, 0, 1]),
      "20,000 sides": () => boundary(inscribedPolygon(1, 20_000).pieces),
      "20,000 spikes": () => fromVertices(spikes(20_000)),
      "a spiral of 20,000 sides": () => fromVertices(spiral(20_000, 30)),
    }),
  )("%s", (_, build) => {
    const built = build();
    expect(boundary(built.reversed().pieces).orientation).toBe(-built.orientation);
    expect(built.locate(interiorPoint(built))).toBe("inside");
  });
});

describe("a chain that meets itself is refused", () => {
  test.each([
    [
      "a bow tie",
      () => shape([0, 0], [1, 1], [1, 0], [0, 1]),
      /piece 1 meets piece 3 near \(0.5, 0.5\)/,
      [0, 2],
    ],
    [
      "a spike",
      () => shape([0, 0], [2, 0], [2, 2], [0, 2], [0, 3], [0, 1]),
      /doubles back|touches/,
      undefined,
    ],
    [
      "a vertex on a side",
      () => shape([0, 0], [0.9, 0.3], [1, 1], [0.3, 0.1], [0, 1]),
      /near \(0.3, 0.1\)/,
      undefined,
    ],
    [
      "an arc that grazes a side",
      () => shape([-2, 0], [2, 0], [1, 1, -1], [-1, 1]),
      /piece 1 meets piece 3/,
      [0, 2],
    ],
    [
      "arcs that graze",
      () => shape([-1, -1, -1], [1, -1], [3, 0], [1, 1, -1], [-1, 1], [-3, 0]),
      /meets/,
      [0, 3],
    ],
    ["neighbouring arcs that cross", () => diamond(0.42), /meets/, undefined],
    ["an arc through its neighbour", () => shape([0, 0], [4, 0, -0.9], [3, 1]), /meets/, [0, 1]],
    ["an arc there and back", () => shape([0, 0, 1], [1, 0, -1]), /doubles back/, [0, 1]],
    ["two vertices", () => shape([0, 0], [1, 2]), /no area/, []],
    ["vertices in line", () => shape([0, 0], [0.1, 0.3], [0.3, 0.9]), /no area/, []],
    [
      "a repeated vertex",
      () => shape([0, 0], [1, 0], [1, 0], [0, 1]),
      /Piece 2 has no length/,
      [1],
    ],
    [
      "a repeated vertex with a bulge",
      () => shape([0, 0], [1, 0, 1], [1, 0], [0, 1]),
      /Piece 2 has no length/,
      [1],
    ],
    [
      "a figure of eight",
      () => closed((s) => complex(Math.cos(s), Math.sin(2 * s))),
      /piece 1 meets itself near \(0, 0\)/,
      [0],
    ],
    ["a small inner loop", () => closed((s) => polar(0.999 - Math.cos(s), s)), /meets itself/, [0]],
    [
      "a pinched waist",
      () => closed((s) => complex(Math.cos(s), Math.sin(s) * Math.cos(s) ** 2), 0.2),
      /meets itself/,
      [0],
    ],
    ["a circle traced twice", () => closed((s) => polar(1, 2 * s)), /itself/, [0]],
    ["a curve there and back", () => closed((s) => polar(1, Math.cos(s))), /doubles back/, [0]],
    [
      "a wave across its chord",
      () =>
        boundary([
          parametric((s) => complex(s, s * (1 - s * s)), -1, 1),
          segment(complex(1), complex(-1)),
        ]),
      /meets/,
      [0, 1],
    ],
    [
      "an open chain",
      () => boundary([arc(complex(0), complex(1), 1), segment(complex(1), complex(0.1))]),
      /Piece 2 ends at \(0.1, 0\)/,
      [1, 0],
    ],
  ])("%s", (_, build, message, pieces) => {
    const error = refusal(build);
    expect(error?.message).toMatch(message);
    if (pieces) expect(error?.pieces).toEqual(pieces);
  });

  test("one fault among 20,000 pieces", () => {
    const vertices = Array.from({ length: 20_000 }, (_, k) => polar(1, (k * Math.PI) / 10_000));
    [vertices[777], vertices[778]] = [vertices[778], vertices[777]];
    expect(refusal(() => fromVertices(vertices))?.pieces).toEqual([776, 778]);
  });
});

// With whole coordinates these tests are exact, and a small grid is full of awkward cases.
const side = (a, b, c) => Math.sign((b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x));
const liesOn = (c, a, b) =>
  !side(a, b, c) && (a.x - c.x) * (b.x - c.x) + (a.y - c.y) * (b.y - c.y) <= 0;
const crosses = (a, b, c, d) =>
  side(a, b, c) * side(a, b, d) < 0 && side(c, d, a) * side(c, d, b) < 0;
const anyCrossing = (points, touches?) =>
  points.some((a, i) =>
    points.some((c, j) => {
      const [b, d] = [points[(i + 1) % points.length], points[(j + 1) % points.length]];
      return (
        crosses(a, b, c, d) || (j !== i && j !== (i + 1) % points.length && touches?.(c, a, b))
      );
    }),
  );

test("the verdict on grid polygons is that of exact arithmetic, wherever they are put", () => {
  const coordinate = fc.integer({ min: 0, max: 4 });
  const polygons = fc.array(fc.record({ x: coordinate, y: coordinate }), {
    minLength: 3,
    maxLength: 7,
  });
  const verdicts = new Set();
  fc.assert(
    fc.property(
      polygons,
      fc.constantFrom(0, 0.7, 1e5),
      fc.constantFrom(0, 1, 2),
      (points, shift, angle) => {
        fc.pre(points[0].x !== points.at(-1)!.x || points[0].y !== points.at(-1)!.y);
        const { x: c, y: s } = polar(0.1, angle);
        const moved = points.map(({ x, y }) => complex(shift + c * x - s * y, s * x + c * y));
        const refused = refusal(() => fromVertices(moved)) !== undefined;
        expect(refused).toBe(anyCrossing(points, liesOn));
        verdicts.add(refused);
      },
    ),
    { seed: 1, numRuns: 3000 },
  );
  expect(verdicts.size).toBe(2);
});

test("the verdict on random arcs is that on fine polylines", () => {
  const verdicts = new Set();
  const random = (k) => ((k * k * Math.SQRT2) % 1) * 2 - 1;
  for (let trial = 1; trial <= 150; trial++) {
    const vertices = Array.from({ length: 2 + (trial % 3) }, (_, k) => {
      const [x, y, bulge] = [0, 1, 2].map((j) => random(20 * trial + 3 * k + j));
      return { x, y, bulge };
    });
    const points = vertices.flatMap((vertex, k) => {
      const piece = arc(vertex, vertices[(k + 1) % vertices.length], vertex.bulge);
      return Array.from({ length: 60 }, (_, j) => piece.point(-Math.cos((j * Math.PI) / 60)));
    });
    const refused = refusal(() => fromVertices(vertices)) !== undefined;
    expect(refused, JSON.stringify(vertices)).toBe(anyCrossing(points));
    verdicts.add(refused);
  }
  expect(verdicts.size).toBe(2);
});

test("interior angles are right in both orientations, cusps included", () => {
  const cases = [
    [shape([0, 0], [2, 0], [2, 1], [1, 1], [1, 2], [0, 2]), [0.5, 0.5, 0.5, 1.5, 0.5, 0.5]],
    [stadium(1), [1, 1, 1, 1]],
    [diamond(Math.tan(Math.PI / 8)), [0, 0, 0, 0]],
    [diamond(0.414214), [0, 0, 0, 0]],
    [shape([1, 0, 1], [0, 0, 1], [-1, 0, 1]), [1, 2, 1]],
    [cardioid(), [2]],
  ] as const;
  for (const [built, angles] of cases) {
    const reversed = built.reversed();
    angles.forEach((angle, k) => {
      expect(built.interiorAngle(k) / Math.PI).toBeCloseTo(angle, 4);
      expect(reversed.interiorAngle((angles.length - k) % angles.length) / Math.PI).toBeCloseTo(
        angle,
        4,
      );
    });
  }
});

test("points are located, also on a dome's chord", () => {
  const places = [
    [1, 0],
    [1, 0.3],
    [-1, 0.3],
    [2, 0],
    [0, 1],
    [1.8, 0.7],
    [1, 2],
  ].map(([x, y]) => stadium(1).locate({ x, y }));
  expect(places).toEqual([
    "inside",
    "inside",
    "inside",
    "boundary",
    "boundary",
    "outside",
    "outside",
  ]);
  expect(() => requireInside(rectangle(1), complex(1.5))).toThrow(/\(1.5, 0\) lies outside/);
});

test("a last vertex that repeats the first is dropped", () => {
  expect(shape([0, 0], [1, 0], [0, 1], [0, 0]).pieces).toHaveLength(3);
});

const [a, b]: any[] = [complex(0), complex(1)];
test.each([
  [() => boundary([]), /at least one piece/],
  [() => boundary([a, b]), /Piece 1 is not a curve.*fromVertices/],
  [() => boundary(Array(MAX_PIECES + 1).fill(segment(a, b))), /at most 200000 pieces/],
  [() => fromVertices("0,0" as any), /list of at least two vertices/],
  [
    () =>
      fromVertices([
        [0, 0],
        [1, 0],
        [0, 1],
      ] as any),
    /Vertex 1 must be a point \{ x, y \}/,
  ],
  [() => fromVertices([a, b, null]), /Vertex 3 must be a point/],
  [() => fromVertices([a, { ...b, bulge: "1" }]), /bulge at vertex 2 must be a number.*not "1"/],
  [() => segment(a, complex(NaN)), /end must be a point/],
  [() => segment(a, b, 1 as any), /label must be a string/],
  [() => arc(a, b, undefined as any), /bulge must be a number/],
  [() => parametric(a, 0, 1), /needs a function/],
  [() => parametric((s) => [s, s] as any, 0, 1), /value at 0 must be a point/],
  [() => parametric((s) => polar(1, s), 1, 1), /too close together/],
  [() => parametric((s) => complex(s, s < 0.3 ? 0 : 1), 0, 1), /not smooth/],
  [() => shape([0, 0], [1e-200, 0], [0, 1e-200]), /scale it up/],
  [() => stadium("1" as any), /length L must be a number/],
  [() => inscribedPolygon(1, 7), /must be even/],
  [() => interiorPoint([a, b] as any), /must be a boundary/],
])("a wrong argument is named: %#", (call, message) => {
  expect(call).toThrow(InputError);
  expect(call).toThrow(message);
});
