// What p measures: stretches of boundary, through choices, edits and links.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { addressOf, sceneAt } from "../../src/explorer/address";
import * as edits from "../../src/explorer/edits";
import { EXAMPLES } from "../../src/explorer/examples";
import { JOBS } from "../../src/explorer/jobs";
import { type Scene, loopsOf } from "../../src/explorer/scene";
import {
  type Stretch,
  intervalsOf,
  simplified,
  toggled,
  withEndAt,
} from "../../src/explorer/stretches";
import { endsOf } from "../../src/explorer/strokes";
import { subjectOf } from "../../src/explorer/subject";
import { distance, div, polar, sub } from "../../src/numerics/complex";

const sketch = (scene: Scene, hasty = true) => JOBS.sketch({ scene, hasty }, () => {});
const subject = (scene: Scene) => subjectOf(sketch(scene).outline, scene.of);
const p = (scene: Scene, hasty = false) =>
  JOBS.chance({ scene, intervals: subject(scene).intervals, hasty });
const open = (name: string, text: string, options = {}) =>
  JOBS.open({ name, bytes: Buffer.from(text), repair: false, options });

describe("stretches", () => {
  const ENDS = [4, 7];
  const inLoop = (first, last) =>
    fc
      .tuple(
        fc.integer({ min: 4 * first, max: 4 * last - 1 }),
        fc.integer({ min: 4 * first + 1, max: 4 * last }),
      )
      .filter(([a, b]) => a !== b)
      .map(([a, b]): Stretch => [a / 4, b / 4]);
  const lists = fc.array(fc.oneof(inLoop(0, 4), inLoop(4, 7)), { maxLength: 4 });
  const PLACES = Array.from({ length: 28 }, (_, k) => (k + 0.5) / 4);
  const held = (stretches: readonly Stretch[]) =>
    PLACES.filter((u) =>
      stretches.some(([a, b]) => (a < b ? a < u && u < b : a < 4 === u < 4 && (u > a || u < b))),
    );

  test("hold the same places in each of their forms", () =>
    fc.assert(
      fc.property(lists, (list) => {
        expect(held(intervalsOf(list, ENDS))).toEqual(held(list));
        expect(held(simplified(list, ENDS))).toEqual(held(list));
        expect(simplified(list, ENDS).length).toBeLessThanOrEqual(list.length);
      }),
      { seed: 1, numRuns: 500 },
    ));

  test("gain or lose a whole piece, and nothing else", () =>
    fc.assert(
      fc.property(lists, fc.nat(6), (list, piece) => {
        const isOn = (u) => Math.floor(u) === piece;
        const [before, after] = [list, toggled(list, piece, ENDS)].map(held);
        expect(after.filter((u) => !isOn(u))).toEqual(before.filter((u) => !isOn(u)));
        expect(after.filter(isOn)).toHaveLength(before.filter(isOn).length === 4 ? 0 : 4);
      }),
      { seed: 2, numRuns: 500 },
    ));

  test("have ends that pass their loop's first vertex, and never meet", () => {
    expect(withEndAt([5, 6], 0, 7, ENDS)).toEqual([4, 6]);
    expect(withEndAt([5, 6], 1, 4, ENDS)).toEqual([5, 7]);
    expect(withEndAt([5, 6], 1, 4.5, ENDS)).toEqual([5, 4.5]);
    expect(withEndAt([5, 6], 1, 5, ENDS)).toEqual([5, 6]);
  });
});

describe("p", () => {
  const moebius = (z) => div(sub(z, { x: 0.5, y: 0 }), { x: 1 - z.x / 2, y: -z.y / 2 });

  test.each([
    [1.2, 1.7],
    [2.6, 1.1],
  ])("from %s to %s of a circle is an angle of its Möbius image", (from, to) => {
    const scene = sceneAt(`loops=1,0,1;-1,0,1&at=0.5,0&p=${from}:${to}`);
    const images = [from, to].map((place) => moebius(polar(1, Math.PI * (place - 1))));
    const { x, y } = div(images[1], images[0]);
    const exact = (Math.atan2(y, x) / (2 * Math.PI) + 1) % 1;
    for (const { value, error } of [p(scene), p(scene, true)])
      expect(Math.abs(value - exact)).toBeLessThanOrEqual(error + 1e-15);
    expect(p(scene).error).toBeLessThan(1e-10);
    endsOf(sketch(scene, false).image!.strokes, scene.of![0], [0, 2]).forEach((w, k) =>
      expect(distance(w!, images[k])).toBeLessThan(2e-3),
    );
  });

  test("of part of one side of a slit, from infinity, follows the arcsine law", () =>
    expect(p(sceneAt("loops=-1,0;1,0&outside&p=1.5:1.75")).value).toBeCloseTo(1 / 12, 9));

  test("keeps a wall that reflects, though that is cut", () => {
    const plain = "loops=-1,-1;1,-1;1,1;-1,1&reflect=1,3&at=0.5,0";
    expect(p(sceneAt(`${plain}&p=1.5:3.25`)).value).toBeCloseTo(0.75, 9);
  });

  test("stays the same as vertices are added, and is kept in the link", () =>
    fc.assert(
      fc.property(fc.array(fc.nat(3), { minLength: 1, maxLength: 3 }), (pieces) => {
        const scene = sceneAt("stadium=1&at=0.3,0.2&p=4.3:1.6,2:3");
        const edited = pieces.reduce(edits.splitSide, scene);
        expect(p(sceneAt(addressOf(edited)!), true).value).toBeCloseTo(p(scene, true).value, 3);
      }),
      { seed: 3, numRuns: 5 },
    ));

  test("stays on its wall when a vertex or a hole goes", () => {
    const scene = sceneAt("loops=0,0;1,0;4,0;4,4;0,4/1,2,1;2,2,1/3,1,1;3.5,1,1&p=2:3,6:7,8:9");
    expect(edits.removeLoop(edits.removeVertex(scene, 1), 1).of).toEqual([
      [0.25, 1],
      [4, 5],
    ]);
  });

  test("stays on its part of a curve that is turned into arcs", () => {
    const ellipse = open(
      "a.svg",
      '<svg xmlns="http://www.w3.org/2000/svg"><ellipse rx="2" ry="1"/></svg>',
    );
    const scene: Scene = { ...ellipse, of: [[0.1, 0.45]] };
    expect(p(JOBS.inArcs(scene), true).value).toBeCloseTo(p(scene, true).value, 2);
  });

  test.each([
    ["stadium=1", "one of the two ends"],
    ["loops=0,0;1,0;1,3;0,2", "piece 2"],
    ["loops=0,0;1,0;1,3;0,2&reflect=2", "piece 4"],
    ["loops=0,0;1,0;1,3;0,2&labels=a%0Ab%0Aa%0Ab", "“b”"],
    ["loops=0,0;1,0;1,3;0,2&labels=a%0Ab%0Aa%0Ab&p=1:2,4:5", "piece 1 or 4"],
    ["stadium=1&p=1:3", "“bottom side” or “right end”"],
    ["stadium=1&p=1:1.5", "the yellow part of the wall"],
  ])("in #%s is about %s", (address, name) => expect(subject(sceneAt(address)).name).toBe(name));

  test.each(["p=", "p=1", "p=0:1", "p=2:2", "p=4:6", "p=7:7.5", "p=1:2:3", "p=a:b"])(
    "%s is refused in a link",
    (field) =>
      expect(() => sceneAt(`loops=0,0;4,0;4,4;0,4/1,2,1;2,2,1&${field}`)).toThrow(/stretch of p/),
  );
});

describe("a coastline", () => {
  const coast = (count) =>
    Array.from({ length: count }, (_, k) => polar(2, (2 * Math.PI * k) / count))
      .map(({ x, y }) => `${x + 10},${y + 60}`)
      .join("\n");

  test.each([120, 600])(
    "of %s points has p on a quarter of it, and colours for its density",
    (count) => {
      const scene = open("coast.csv", coast(count));
      expect(p(scene, true).value).toBeCloseTo(0.25, 1);
      for (const { density } of sketch(scene).densities!.lines) expect(density).toBeCloseTo(1, 0);
    },
  );

  test("has a switch for longitude and latitude, and no advice of a flag", () => {
    const [flat, round] = [{}, { sphere: true }].map((it) => open("coast.csv", coast(120), it));
    expect([flat.sphere, round.sphere]).toEqual([false, true]);
    expect(flat.original).toBeDefined();
    for (const { remarks } of [flat, round]) {
      expect(remarks!.join()).toMatch(/“Longitude and latitude”/);
      expect(remarks!.join()).not.toMatch(/--/);
    }
    expect(open("square.csv", "0,0\n1,0\n1,1\n0,1").sphere).toBeUndefined();
  });
});

test("a computed vertex has no trail of digits", () =>
  fc.assert(
    fc.property(
      fc.array(fc.integer({ min: -300, max: 300 }), { minLength: 4, maxLength: 4 }),
      (n) => {
        const [a, b, c, d] = n.map((k) => k / 100);
        const scene = sceneAt(`loops=${a},${b};${c},${d};9,9`);
        const moved = edits.moveLoop(edits.splitSide(scene, 0), 0, { x: c, y: a });
        expect(JSON.stringify(loopsOf(moved))).not.toMatch(/\d{5}/);
      },
    ),
    { seed: 4, numRuns: 500 },
  ));

test("each example makes its point", () => {
  const [drop, none, crowded, near, corner] = EXAMPLES.map(
    ({ address }) => p(sceneAt(address), true).value,
  );
  expect(Math.round(1000 * (1 - drop))).toBe(35);
  expect(1 - none).toBeLessThan(1e-4);
  expect(crowded).toBeCloseTo(0.01, 2);
  expect(near).toBeGreaterThan(0.9);
  expect(corner / (0.1 / 4)).toBeCloseTo(2, 0.8);
});
