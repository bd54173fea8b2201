// The workers' jobs and the edits, against closed forms and the command line.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { sceneAt } from "../../src/explorer/address";
import * as edits from "../../src/explorer/edits";
import { JOBS, faultOf } from "../../src/explorer/jobs";
import { sceneOfFile } from "../../src/explorer/jobs/files";
import { type Scene, loopsOf, paperScene } from "../../src/explorer/scene";
import { endsOf } from "../../src/explorer/strokes";
import { type Complex, abs, angleBetween, distance, div, sub } from "../../src/numerics/complex";
import { stadium } from "../cli/support";
import { emptyFolder, root } from "../notebook/support";

const quiet = () => {};
const sketch = (scene: Scene, hasty = false) => JOBS.sketch({ scene, hasty }, quiet);
const measure = (scene: Scene) => JOBS.measure(scene, quiet).pieces;
const open = (name: string, text: string | Buffer, repair = false) =>
  JOBS.open({ name, bytes: Buffer.from(text), repair });
const sample = (name: string) => open(name, readFileSync(join(root, `data/shapes/${name}.csv`)));
const CIRCLE = "loops=1,0,1;-1,0,1";
const ELLIPSE = '<svg xmlns="http://www.w3.org/2000/svg"><ellipse rx="2" ry="1"/></svg>';

const turnOf = (points: Complex[]) =>
  points.slice(1).reduce((sum, z, k) => sum + angleBetween(points[k], z), 0) / (2 * Math.PI);

describe("a sketch", () => {
  test("of a disk has the grid of a Möbius map, and points both ways", () => {
    const moebius = (z: Complex) => div(sub(z, { x: 0.5, y: 0 }), { x: 1 - z.x / 2, y: -z.y / 2 });
    const { grid, image } = sketch(sceneAt(`${CIRCLE}&at=0.5,0`));
    expect(grid).toHaveLength(image!.circles.length + 24);
    image!.circles.forEach((radius, k) => {
      for (const z of grid![k]) expect(abs(moebius(z))).toBeCloseTo(radius, 4);
    });
    const z = { x: -0.3, y: 0.6 };
    const [there, back] = [JOBS.match({ z })!, JOBS.match({ w: moebius(z) })!];
    expect(distance(there.w, moebius(z))).toBeLessThanOrEqual(there.wError);
    expect(distance(back.z, z)).toBeLessThanOrEqual(back.zError);
    expect(JOBS.match({ z: { x: 2, y: 0 } })).toBeUndefined();
    expect(JOBS.match({ w: { x: 2, y: 0 } })).toBeUndefined();
  });

  test.each([
    ["mushroom", sample("mushroom")],
    ["slit disk", sample("slit-disk")],
    ["thinnest rectangle", paperScene("rectangle", "1e-6")],
    ["long stadium", paperScene("stadium", "30")],
    ["outside of an L", { ...sample("l-shape"), outside: true }],
  ])("of the %s gives each piece its share of the circle, within the rough error", (_, scene) => {
    const [{ image, measures }, full] = [sketch(scene, true), measure(scene)];
    for (const { piece, points } of image!.strokes) {
      expect(Math.abs(turnOf(points))).toBeCloseTo(full[piece].value, 3);
      const { value, error } = measures!.pieces[piece];
      expect(Math.abs(value - full[piece].value)).toBeLessThanOrEqual(error + full[piece].error);
    }
  });

  test.each([false, true])(
    "in a drag of the airfoil lies on the careful one (outside: %s)",
    (outside) => {
      const scene = { ...sample("airfoil"), outside };
      const [hasty, careful] = [sketch(scene, true), sketch(scene)];
      for (const place of [10, 30, 40, 70]) {
        const [a, b] = [hasty, careful].map(
          ({ image }) => endsOf(image!.strokes, [place, 80], [0, 80])[0]!,
        );
        expect(distance(a, b)).toBeLessThan(0.01);
      }
      const { circles, rays } = hasty.image!;
      expect(hasty.grid).toHaveLength(circles.length + rays);
      circles.forEach((radius, k) => {
        for (const z of hasty.grid![k])
          expect(abs(JOBS.match({ z })!.w) / radius).toBeCloseTo(1, 1.7);
      });
    },
  );

  test("of a ring is on its annulus", () => {
    const { image } = sketch(sample("annulus"));
    expect(image!.inner).toBeCloseTo(0.5, 4);
    expect(image!.strokes.map(({ points }) => turnOf(points).toFixed(3))).toEqual([
      "0.500",
      "0.500",
      "-0.500",
      "-0.500",
    ]);
  });

  test("with a mirror has the level lines of the pole and its image", () => {
    const { image, grid } = sketch(sceneAt("loops=-1,0;1,0,1&at=0,0.5&reflect=1"));
    const green = (z: Complex, y: number) =>
      Math.log(abs({ x: 1 - y * z.y, y: y * z.x }) / distance(z, { x: 0, y }));
    expect(image).toBeUndefined();
    expect(grid!.length).toBeGreaterThan(30);
    for (const line of grid!.slice(24)) {
      const values = line.map((z) => green(z, 0.5) + green(z, -0.5));
      expect(Math.max(...values) - Math.min(...values)).toBeLessThan(0.02);
    }
  });

  test("brings a start that is outside to just within the wall", () =>
    expect(sketch(sceneAt(`${CIRCLE}&at=0,3`), true).outline.at).toEqual({ x: 0, y: 0.98 }));

  test("of a shape that crosses itself fails, and says where", () => {
    const scene = sceneAt("loops=0,0;4,2;4,0;0,2");
    const fault = (() => {
      try {
        sketch(scene);
      } catch (error) {
        return faultOf(error);
      }
    })();
    expect(fault).toMatchObject({ places: [{ x: 2, y: 1 }], crosses: true });
    expect(sketch({ ...scene, repair: true }, true).image!.kind).toBe("disk");
  });
});

describe("edits", () => {
  test("a new vertex shares out its side's measure, and mirrors stay on their sides", () =>
    fc.assert(
      fc.property(fc.nat(5), fc.nat(5), (piece, mirror) => {
        const scene = edits.setReflecting(sample("sinai"), mirror, true);
        const [before, after] = [scene, edits.splitSide(scene, piece)].map((it) =>
          sketch({ ...it, at: { x: 0.7, y: 0.6 } }, true).measures!.pieces.map(
            ({ value }) => value,
          ),
        );
        after.splice(piece, 2, after[piece] + after[piece + 1]);
        before.forEach((value, k) => expect(after[k]).toBeCloseTo(value, 3));
      }),
      { seed: 4, numRuns: 5 },
    ));

  test("a side bends through the hand, and is straight again near its chord", () => {
    const bent = edits.bendSide(paperScene("stadium"), 0, { x: 0.3, y: -1.5 }, 0.01);
    expect(
      distance(edits.curvesThrough(loopsOf(bent)[0])[0].point(0), { x: 0, y: -1.5 }),
    ).toBeLessThan(1e-12);
    expect(loopsOf(edits.bendSide(bent, 0, { x: 0, y: -1.005 }, 0.01))).toEqual(
      loopsOf(paperScene("stadium")),
    );
  });

  test.each(["keyway", "airfoil", "annulus"])(
    "a hole finds room in the %s, and goes again",
    (name) => {
      const scene = sample(name);
      const { centre, radius } = JOBS.room(scene);
      const holed = edits.addHole(scene, centre, radius);
      expect(sketch(holed, true).outline.rims).toHaveLength(loopsOf(scene).length + 1);
      expect(edits.removeVertex(holed, loopsOf(scene).flat().length).source).toEqual(scene.source);
    },
  );

  test("the last two vertices stay", () =>
    expect(() => edits.removeVertex(sceneAt(CIRCLE), 0)).toThrow(/at least two/));

  test("a file's curves become arcs that are close to them", () => {
    const scene = open("ellipse.svg", ELLIPSE);
    expect(scene).toMatchObject({ source: { kind: "file" }, yDown: true, remarks: [] });
    const arcs = edits.curvesThrough(loopsOf(JOBS.inArcs(scene))[0]);
    expect(arcs.length).toBeLessThan(40);
    for (const { x, y } of arcs.map((arc) => arc.point(0.4)))
      expect(Math.abs(Math.hypot(x / 2, y) - 1)).toBeLessThan(0.005);
  });
});

test("a point that chose one of a file's shapes goes on choosing it", () => {
  const two = Buffer.from(ELLIPSE.replace("</", '<ellipse cx="9" rx="1" ry=".3"/></'));
  const scene = sceneOfFile("two.svg", two, { at: { x: 9.5, y: 0 } });
  expect(sketch({ ...scene, at: undefined }, true).outline.at).toEqual({ x: 9, y: 0 });
});

test("a free slit opens on its outside", () =>
  expect(measure(open("slit.txt", "0 0\n1 0\n")).map(({ value }) => value.toFixed(9))).toEqual([
    "0.500000000",
    "0.500000000",
  ]));

test.each([
  ["the stadium, off its centre", sceneAt("stadium=0.7&at=-0.5,0.2")],
  ["a hole and mirrors", { ...sample("sinai"), name: "-my shape's.v2.dxf", reflect: [0, 1, 3] }],
  ["an outside", { ...sample("slit-disk"), outside: true }],
  ["a repair", open("bow.txt", "0 0\n4 2\n4 0\n0 3\n", true)],
  ["curves", { ...open("an ellipse.svg", ELLIPSE), at: { x: 1, y: 0.5 } }],
  ["degrees", open("a.csv", "lon,lat\n10,50\n20,50\n20,60\n10,58\n")],
])("the saved shape and its command give the same numbers: %s", async (_, scene) => {
  const [cwd, { name, content }] = [emptyFolder(), JOBS.save(scene)];
  writeFileSync(join(cwd, name), content);
  const words = sketch(scene, true).outline.command.split(" ").slice(1);
  const run = await stadium([...words, "--json"], cwd);
  const { pieces, error } = JSON.parse(run.stdout);
  const ours = measure(scene);
  expect(pieces).toHaveLength(ours.length);
  ours.forEach((it, k) =>
    expect(Math.abs(it.value - pieces[k])).toBeLessThanOrEqual(it.error + error),
  );
});
