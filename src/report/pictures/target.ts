// The other half of a map's picture: its target, with the same grid and the same marks.

import { type Region, type Shape, regionOf } from "../../geometry/regions/region";
import { type Complex, ZERO, abs, add, complex, isInfinite, scale } from "../../numerics/complex";
import { heading } from "../../geometry/curves/corner";
import { boxOf } from "../../pictures/boundary";
import {
  type DrawnMap,
  circleLine,
  drawnMap,
  isOntoDisk,
  linesOfSize,
  targetLines,
} from "../../pictures/grid";
import { STRAY, sample } from "../../pictures/sample";
import type { PointMap } from "../../questions";
import type { Figure, Label, Series, XY } from "../types";
import { outlineSeries, sideTowards, spot } from "./outline";
import { RADII, type ShapeOptions, axesOf, boxShowing, shapeFigure } from "./shape";

/** With more vertices, their numbers would run together in a picture of half the width. */
const MOST_NUMBERED = 12;

type Range = readonly [number, number];

interface Target {
  readonly name: string;
  readonly edges: XY[][];
  /** Where the corners A, B, … go, of those that stay finite. */
  readonly corners?: readonly (XY | undefined)[];
  /** The part that is shown, if the target is unbounded. */
  readonly view?: { readonly x: Range; readonly y: Range };
  /** The direction out of the target, at a point of its edge. */
  outward(w: Complex): XY;
}

const circle = (radius: number): XY[] => sample(circleLine(radius, 24).path, 24, STRAY * radius);
const level = (y: number, [left, right]: Range): XY[] => [complex(left, y), complex(right, y)];

/** `grid` and `point` must be in view. */
function targetOf(map: DrawnMap, grid: readonly Complex[], point: Complex = ZERO): Target {
  const { onto, modulus = 1 } = map;
  const radial = (w: Complex): XY => scale(w, 1 / abs(w));
  if (isOntoDisk(map)) return { name: "The unit disk", edges: [circle(1)], outward: radial };
  if (onto === "annulus") {
    const outward = (w: Complex): XY => scale(radial(w), abs(w) > Math.exp(-modulus / 2) ? 1 : -1);
    return { name: "The annulus", edges: [circle(1), circle(Math.exp(-modulus))], outward };
  }
  if (onto === "rectangle") {
    const corners = [ZERO, complex(1), complex(1, modulus), complex(0, modulus)];
    const outward = ({ x, y }: Complex): XY =>
      Math.min(x, 1 - x) < Math.min(y, modulus - y)
        ? complex(Math.sign(x - 0.5))
        : complex(0, Math.sign(y - modulus / 2));
    return { name: "The rectangle", edges: [[...corners, ZERO]], corners, outward };
  }
  if (onto === "strip") {
    const x = grid.reduce<Range>(
      ([left, right], w) => [Math.min(left, w.x), Math.max(right, w.x)],
      [point.x - 0.5, point.x + 0.5],
    );
    const outward = ({ y }: Complex): XY => complex(0, Math.sign(y - 0.5));
    const edges = [level(0, x), level(1, x)];
    return { name: "The strip", edges, corners: [undefined, ZERO], outward };
  }
  const reach = Math.max(2.5, 1.25 * abs(point));
  const x = [-reach, reach] as const;
  if (onto === "disk") {
    return { name: "The disk's outside", edges: [circle(1)], view: { x, y: x }, outward: radial };
  }
  return {
    name: "The upper half-plane",
    edges: [level(0, x)],
    corners: [ZERO, complex(1)],
    view: { x, y: [-reach / 5, 1.2 * reach] },
    outward: () => complex(0, -1),
  };
}

const finite = (w: Complex | undefined): Complex | undefined =>
  w && !isInfinite(w) && Number.isFinite(w.x + w.y) ? complex(w.x, w.y) : undefined;

interface NamedVertex {
  readonly z: Complex;
  readonly text: string;
  /** The unit vector out of the region. */
  readonly away: XY;
  /** Its place among the map's corners, or −1. */
  readonly corner: number;
}

/** The corners as A, B, …, and the other vertices by number if they are few. */
function namedVertices(region: Region, corners: readonly number[] = []): NamedVertex[] {
  const { walls, circuits, pieces } = region;
  // Where the boundary meets itself, a vertex has several images.
  const starts = new Set(walls.map(({ curve }) => `${curve.start.x} ${curve.start.y}`));
  const areNumbered = walls.length <= MOST_NUMBERED && starts.size === walls.length;
  const named = circuits.flatMap((circuit) =>
    circuit.flatMap((wall, k): [number, NamedVertex][] => {
      const before = circuit.at(k - 1)!;
      const vertex = wall.from === -1 ? wall.piece : before.to === -1 ? before.piece : -1;
      const corner = corners.indexOf(vertex);
      if (vertex < 0 || (corner < 0 && !areNumbered)) return [];
      const [leaving, arriving] = [heading(wall.curve, -1), heading(before.curve, 1)];
      const along = add(scale(leaving, 1 / abs(leaving)), scale(arriving, 1 / abs(arriving)));
      const away = scale(complex(along.y, -along.x), 1 / abs(along));
      const text = corner < 0 ? String(vertex + 1) : "ABCD"[corner];
      return [[vertex, { z: pieces[vertex].start, text, away, corner }]];
    }),
  );
  return [...new Map(named).values()];
}

const dots = (vertices: readonly NamedVertex[]): Series[] =>
  vertices.length > 0
    ? [{ points: vertices.map(({ z }) => complex(z.x, z.y)), draw: "markers", style: 0 }]
    : [];

/** Text beside a vertex clears the walls there only if it is also moved up or down. */
const names = (vertices: readonly NamedVertex[], size: number): Label[] =>
  vertices.map(({ z, text, away }) => {
    const side = sideTowards(away);
    const lift = side === "left" || side === "right" ? (away.y * size) / 20 : 0;
    return { x: z.x, y: z.y + lift, text, side };
  });

/** What the shape's picture shows, and so its target's must. */
interface Marks {
  readonly size: number;
  readonly vertices: readonly NamedVertex[];
  readonly image?: Complex;
  forward(z: Complex): Complex;
}

function plainTarget(map: DrawnMap, { size, vertices, image, forward }: Marks): Figure {
  const grid = targetLines(map, size, { circles: RADII }).map(({ path, steps }) =>
    sample(path, steps, STRAY * Math.max(abs(path(0)), abs(path(1)))),
  );
  const target = targetOf(map, grid.flat(), image);
  const { view, outward } = target;
  const inView = (w: Complex): boolean => !view || abs(w) < view.x[1];

  const images = vertices.flatMap(({ z, text, corner }): NamedVertex[] => {
    const w = corner < 0 ? finite(forward(z)) : target.corners?.[corner];
    return w && inView(w) ? [{ z: w, text, corner, away: outward(w) }] : [];
  });

  return {
    caption: `${target.name}, with the same grid.`,
    x: { label: "Re w", range: view?.x },
    y: { label: "Im w", range: view?.y },
    equalAspect: true,
    series: [
      { points: grid.filter((line) => line.some((w) => inView(scale(w, 1 / 2)))), draw: "grid" },
      { points: target.edges, draw: "outline" },
      ...dots(images),
      ...spot("start", isOntoDisk(map) ? ZERO : undefined, "0"),
      ...spot("point", image, "its image"),
    ],
    labels: names(images, 2 * Math.max(...target.edges.flat().map(abs))),
  };
}

function shapeTarget(map: DrawnMap, { size, vertices, image, forward }: Marks): Figure {
  const via = map.via!;
  const region = regionOf(via.shape);
  const grid = linesOfSize(via.map, via.size, targetLines(map, size, { circles: RADII }));
  const corners = namedVertices(region, via.map.corners).filter(({ corner }) => corner >= 0);
  const others = vertices
    .filter(({ corner }) => corner < 0)
    .map((vertex): NamedVertex => {
      const z = forward(vertex.z);
      const { curve } = region.nearest(z).wall;
      const along = curve.derivative(curve.nearest(z).t);
      return { ...vertex, z, away: scale(complex(along.y, -along.x), 1 / abs(along)) };
    });
  const images = [...corners, ...others];
  const { x, y, equalAspect } = axesOf(via.shape, boxShowing(via.shape, image));
  return {
    caption: "The target, with the image of that grid.",
    x: { ...x, label: "Re w" },
    y: { ...y, label: "Im w" },
    equalAspect,
    series: [
      { points: grid, draw: "grid" },
      ...outlineSeries(via.shape),
      ...dots(images),
      ...spot("start", isOntoDisk(map) ? via.map.inverse(ZERO) : undefined, "fixes the map"),
      ...spot("point", image, "its image"),
    ],
    labels: names(images, via.size),
  };
}

/**
 * Two pictures to stand side by side: the shape as `shapeFigure` draws it, and the map's target.
 * The grid, the numbered vertices and `point`, a point of the shape, are shown in both.
 *
 *     await exportFile(mapFigures(shape, conformalMap(shape)), { out: "map.pdf" });
 */
export function mapFigures(
  shape: Shape,
  given: PointMap,
  options: ShapeOptions & { readonly image?: XY } = {},
): [Figure, Figure] {
  const map = drawnMap(given);
  const region = regionOf(shape);
  const image = finite(options.image ?? (options.point && given.forward(options.point)));
  const { size } = boxOf(region);
  const vertices = namedVertices(region, map.corners);
  const marks = { size, vertices, image, forward: given.forward };
  const right = (map.via ? shapeTarget : plainTarget)(map, marks);
  const alone = shapeFigure(shape, map, options);
  const series = [...alone.series.filter(({ draw }) => draw !== "markers"), ...dots(vertices)];
  return [{ ...alone, series, labels: names(vertices, size) }, right];
}
