// Files in and out.

import type { Curve } from "../../geometry/curves";
import { regionOf } from "../../geometry/regions/region";
import type { Vertex } from "../../geometry/regions/shapes";
import { arc } from "../../geometry/curves/arc";
import { type Complex, angleBetween, sub } from "../../numerics/complex";
import { InputError } from "../../numerics/input";
import { type Outline, type OutlineOptions, formatTable, parseOutline } from "../../outlines";
import { type Loops, MAX_EDITED, type Scene, base64Of, bytesOf, isPaper } from "../scene";
import { pieceList, vertexOf } from "../scene";
import { type Stretch, intervalsOf, loopEndsOf, simplified, tidyPlace } from "../stretches";
import type { SceneGeometry } from "./scene-geometry";
import { topQuarter, usualSubject } from "./usual-subject";

const PROJECTED = "The picture, and the x and y of its points, are those of the projection.";

const SPHERE_FLAG = /--sphere|--flat/;

/** The page has a switch for these flags, so a sentence that advises one speaks of that instead. */
const forPage = (remark: string): string =>
  remark
    .replace(" (--flat)", "")
    .replace("use --sphere", "tick “Longitude and latitude”")
    .replace("use --flat", "clear “Longitude and latitude”");

/** A free slit has no inside, so its outside must be meant. */
function read(bytes: Uint8Array, options: OutlineOptions): Outline {
  try {
    return parseOutline(bytes, options);
  } catch (error) {
    if (!(error instanceof InputError && /ask for the outside/.test(error.message))) throw error;
    return parseOutline(bytes, { ...options, outside: true });
  }
}

export function sceneOfFile(name: string, bytes: Uint8Array, given: OutlineOptions = {}): Scene {
  const { shape, format, warnings, notes, coordinates } = read(bytes, given);
  const region = regionOf(shape);
  const { loops, pieces, outside, notes: untidy } = region;
  const { at, repair = false } = given;
  const options = { ...given, at: outside ? undefined : at, outside: undefined, repair: undefined };
  const isEditable =
    !coordinates &&
    pieces.length <= MAX_EDITED &&
    pieces.every(({ kind }) => kind !== "parametric");
  const file = { kind: "file", base64: base64Of(bytes), options } as const;
  const mayBeDegrees =
    given.sphere !== undefined || [...warnings, ...notes].some((text) => SPHERE_FLAG.test(text));
  const of = isEditable ? topQuarter(region) : undefined;
  return {
    name,
    source: isEditable ? { kind: "drawn", loops: loops.map((loop) => loop.map(vertexOf)) } : file,
    ...(of && { of }),
    ...(mayBeDegrees && { sphere: Boolean(coordinates) }),
    ...(mayBeDegrees && isEditable && { original: file }),
    outside,
    repair,
    reflect: [],
    ...(format === "SVG" && { yDown: true }),
    ...(at && { at: coordinates?.toPlane(at) ?? at }),
    // The region's own notes come with each answer, since an edit may end them.
    // An SVG is shown the right way up, so its note of a mirror image does not hold here.
    remarks: [
      ...warnings,
      ...notes.filter((note) => !untidy.includes(note) && !/mirror image/.test(note)),
      ...(coordinates ? [PROJECTED] : []),
    ].map(forPage),
  };
}

/** A vertex, with the t of the curve at which it stands. */
type Knot = Vertex & { readonly t: number };

/** The starts of arcs that follow a curve from t = from to t = to, within `slack`. */
function arcsAlong(curve: Curve, from: number, to: number, slack: number): Knot[] {
  const at = (s: number): Complex => curve.point(from + s * (to - from));
  const [start, middle, end] = [0, 0.5, 1].map(at);
  const turn = angleBetween(sub(middle, start), sub(end, middle));
  const guess = Math.abs(turn) < 2 ? arc(start, end, Math.tan(turn / 2)) : undefined;
  const fits = [0.125, 0.25, 0.375, 0.625, 0.75, 0.875].every(
    (s) => guess && guess.nearest(at(s)).distance <= slack,
  );
  if (guess && (fits || to - from < 1e-6))
    return [{ ...vertexOf(guess), label: curve.label, t: from }];
  const half = (from + to) / 2;
  return [...arcsAlong(curve, from, half, slack), ...arcsAlong(curve, half, to, slack)];
}

/** A file's shape as segments and arcs, within a thousandth of its size. */
export function inArcs(problem: SceneGeometry): Scene {
  const { scene, region, box, at, coordinates } = problem;
  const tooMany = new InputError(`Only a shape of up to ${MAX_EDITED} vertices can be edited.`);
  if (region.pieces.length > MAX_EDITED) throw tooMany;
  const parts = region.loops.map((loop) =>
    loop.map((curve) =>
      curve.kind === "parametric"
        ? arcsAlong(curve, -1, 1, box.size / 1000)
        : [{ ...vertexOf(curve), t: -1 }],
    ),
  );
  const owners = parts.flat().flatMap((vertices, piece) => vertices.map(() => piece));
  if (owners.length > MAX_EDITED) throw tooMany;
  const loops: Loops = parts.map((loop) =>
    loop.flat().map(({ x, y, bulge, label }) => ({ x, y, bulge, label })),
  );
  const olds = [...parts.flat(2).map(({ t }, k) => owners[k] + (t + 1) / 2), region.pieces.length];
  const renumbered = (place: number): number => {
    const k = Math.min(
      owners.length - 1,
      olds.findLastIndex((old) => old <= place),
    );
    return tidyPlace(k + (place - olds[k]) / (olds[k + 1] - olds[k]));
  };
  const intervals = intervalsOf(scene.of ?? usualSubject(problem), loopEndsOf(region.loops));
  const of = intervals.map(([from, to]): Stretch => [renumbered(from), renumbered(to)]);
  return {
    ...scene,
    source: { kind: "drawn", loops },
    at,
    of: simplified(of, loopEndsOf(loops)),
    sphere: undefined,
    reflect: owners.flatMap((piece, k) => (scene.reflect.includes(piece) ? [k] : [])),
    remarks: [
      "Arcs stand for the file's curves, so the measures differ a little.",
      ...(coordinates ? [PROJECTED] : []),
    ],
  };
}

/** A name that needs no quotes in a shell, and is not taken for an option. */
export const safeName = (name: string): string =>
  name
    .replace(/[^\p{L}\p{N}_.-]+/gu, "-")
    .replace(/^[-.]+/, "")
    .slice(-80) || "shape";

export const stemOf = ({ name }: Scene): string => safeName(name).replace(/\.\w+$/, "");

const fileNameOf = (scene: Scene): string =>
  scene.source.kind === "file" ? safeName(scene.name) : `${stemOf(scene)}.csv`;

const quoted = (text: string): string =>
  /^[\w.,-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;

function readingFlags({ source }: Scene): string[] {
  const options = source.kind === "file" ? source.options : {};
  return Object.entries(options).flatMap(([key, value]) => {
    if (value === undefined || key === "at") return [];
    if (key === "sphere") return [value ? "--sphere" : "--flat"];
    return [
      `--${key} ${typeof value === "boolean" ? (value ? "yes" : "no") : quoted(String(value))}`,
    ];
  });
}

function commandOn(shape: string, { scene, at, coordinates }: SceneGeometry): string {
  const start = at && (coordinates?.fromPlane(at) ?? at);
  const flags = [
    start && `--at ${start.x},${start.y}`,
    scene.outside && "--outside",
    scene.reflect.length > 0 && `--reflect ${pieceList(scene.reflect)}`,
    scene.repair && "--repair",
  ];
  return ["stadium measure", shape, ...flags.filter(Boolean), ...readingFlags(scene)].join(" ");
}

/** The command that finds the same numbers, once the shape is saved. */
export function commandFor(problem: SceneGeometry): string {
  const { source } = problem.scene;
  return isPaper(source)
    ? commandOn(`${source.kind} --length ${source.length}`, problem)
    : commandOn(fileNameOf(problem.scene), problem);
}

/** A table of vertices, with its command in a comment; or else the file that was opened. */
export function shapeFile(problem: SceneGeometry): {
  name: string;
  content: string | Uint8Array<ArrayBuffer>;
} {
  const { scene, region } = problem;
  const name = fileNameOf(scene);
  if (scene.source.kind === "file") return { name, content: bytesOf(scene.source.base64) };
  return { name, content: `# ${commandOn(name, problem)}\n${formatTable(region)}` };
}
