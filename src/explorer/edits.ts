// Changes to a shape. Vertex k starts piece k, and both count from 0 through all the loops.

import { arc } from "../geometry/curves/arc";
import type { Curve } from "../geometry/curves";
import { shortest } from "../geometry/curves/curve";
import type { Vertex } from "../geometry/regions/shapes";
import { type Complex, abs, add, cross, distance, dot, sub } from "../numerics/complex";
import { InputError } from "../numerics/input";
import { type Loops, MAX_EDITED, type Scene, loopsOf } from "./scene";
import { type Stretch, coverOf, intervalsOf, loopEndsOf, simplified, tidyPlace } from "./stretches";

/** A vertex that carries its piece's marks through the edit, since numbers may shift. */
type Marked = Vertex & {
  readonly reflects?: boolean;
  /** The parts of the piece, from 0 to 1 along it, that count for p. */
  readonly cover?: readonly Stretch[];
};

/** A piece's cover, once that piece is the part of another from `start` to `end`. */
const rescaled = ({ cover = [] }: Marked, start: number, end: number): Stretch[] =>
  cover.map(([from, to]) => [start + from * (end - start), start + to * (end - start)]);

/** A computed point without the last digits, which are only the rounding of numbers of this size. */
function cleared({ x, y }: Complex, size: number): Complex {
  const slack = 2 * Number.EPSILON * size;
  return { x: shortest(x, slack), y: shortest(y, slack) };
}

export const curvesThrough = (loop: readonly Vertex[]): Curve[] =>
  loop.map((vertex, k) => {
    const next = loop[(k + 1) % loop.length];
    return arc(vertex, next, distance(vertex, next) > 0 ? (vertex.bulge ?? 0) : 0, vertex.label);
  });

/** The loop that a vertex is in, and its place there. */
export function placeOf(loops: Loops, vertex: number): [loop: number, k: number] {
  let [loop, k] = [0, vertex];
  while (k >= loops[loop].length) k -= loops[loop++].length;
  return [loop, k];
}

/** So that an edited shape is not taken for its sample, or saved over its file. */
export const editedName = (name: string): string =>
  name === "shape" ? name : name.replace(/(-edited)?(\.\w+)?$/, "-edited");

function edited(scene: Scene, change: (loops: Marked[][]) => void): Scene {
  const intervals = intervalsOf(scene.of ?? [], loopEndsOf(loopsOf(scene)));
  let piece = 0;
  const loops: Marked[][] = loopsOf(scene).map((loop) =>
    loop.map((vertex) => ({
      ...vertex,
      cover: coverOf(intervals, piece),
      reflects: scene.reflect.includes(piece++),
    })),
  );
  change(loops);
  if (loops.flat().length > MAX_EDITED)
    throw new InputError(`A shape that is edited here may have at most ${MAX_EDITED} vertices.`);
  const unmarked = ({ x, y, bulge, label }: Marked): Vertex => ({
    x,
    y,
    ...(bulge && { bulge }),
    ...(label && { label }),
  });
  const covered = loops
    .flat()
    .flatMap((vertex, k) => rescaled(vertex, k, k + 1))
    .map(([from, to]): Stretch => [tidyPlace(from), tidyPlace(to)])
    .filter(([from, to]) => from < to);
  return {
    ...scene,
    of: covered.length > 0 ? simplified(covered, loopEndsOf(loops)) : undefined,
    sphere: undefined,
    original: undefined,
    name: editedName(scene.name),
    source: { kind: "drawn", loops: loops.map((loop) => loop.map(unmarked)) },
    reflect: loops.flat().flatMap(({ reflects }, k) => (reflects ? [k] : [])),
  };
}

/** Puts none, one or two vertices in the place of one. */
const replaced = (
  scene: Scene,
  vertex: number,
  by: (old: Marked, side: Curve) => Marked[],
): Scene =>
  edited(scene, (loops) => {
    const [loop, k] = placeOf(loops, vertex);
    loops[loop].splice(k, 1, ...by(loops[loop][k], curvesThrough(loops[loop])[k]));
  });

export const moveVertex = (scene: Scene, vertex: number, { x, y }: Complex): Scene =>
  replaced(scene, vertex, (old) => [{ ...old, x, y }]);

export const setBulge = (scene: Scene, piece: number, bulge: number): Scene =>
  replaced(scene, piece, (old) => [{ ...old, bulge }]);

/** Bends a side to bring its middle level with z. Within `slack` of straight or of a half circle, it is so. */
export const bendSide = (scene: Scene, piece: number, z: Complex, slack: number): Scene =>
  replaced(scene, piece, (old, { start, end, length }) => {
    if (length === 0) return [old];
    const chord = sub(end, start);
    const bulge = (2 * cross(sub(z, start), chord)) / dot(chord, chord);
    const give = (2 * slack) / distance(start, end);
    const plain = [0, 1, -1].find((value) => Math.abs(bulge - value) <= give);
    return [{ ...old, bulge: plain ?? shortest(Math.max(-1e3, Math.min(1e3, bulge)), give / 8) }];
  });

/** Puts a vertex in the middle of a side, which keeps its course. */
export const splitSide = (scene: Scene, piece: number): Scene =>
  replaced(scene, piece, (old, side) => {
    const half = { ...old, bulge: Math.tan(Math.atan(old.bulge ?? 0) / 2) };
    const [first, second] = [0, 1].map((k) => coverOf(rescaled(old, 0, 2), k));
    const middle = cleared(side.point(0), abs(side.start) + side.length);
    return [
      { ...half, cover: first },
      { ...half, ...middle, cover: second },
    ];
  });

export const removeLoop = (scene: Scene, loop: number): Scene =>
  edited(scene, (loops) => {
    if (loops.length === 1) throw new InputError("A shape needs at least two vertices.");
    loops.splice(loop, 1);
  });

/** Its two sides become one, which they share by their lengths. A loop of two vertices goes as a whole. */
export function removeVertex(scene: Scene, vertex: number): Scene {
  const [index, k] = placeOf(loopsOf(scene), vertex);
  if (loopsOf(scene)[index].length <= 2) return removeLoop(scene, index);
  return edited(scene, (loops) => {
    const loop = loops[index];
    const before = (k + loop.length - 1) % loop.length;
    const lengths = curvesThrough(loop).map(({ length }) => length);
    const share = lengths[before] / (lengths[before] + lengths[k]) || 0;
    const cover = [...rescaled(loop[before], 0, share), ...rescaled(loop[k], share, 1)];
    loop[before] = { ...loop[before], cover };
    loop.splice(k, 1);
  });
}

export const moveLoop = (scene: Scene, loop: number, by: Complex): Scene =>
  edited(scene, (loops) => {
    loops[loop] = loops[loop].map((old) => ({
      ...old,
      ...cleared(add(old, by), abs(old) + abs(by)),
    }));
  });

export const addHole = (scene: Scene, { x, y }: Complex, radius: number): Scene =>
  edited(scene, (loops) => {
    const label = loops.length === 1 ? "hole" : `hole ${loops.length}`;
    const end = (side: number): Complex =>
      cleared({ x: x + side * radius, y }, Math.abs(x) + radius);
    loops.push([1, -1].map((side) => ({ ...end(side), bulge: 1, label })));
  });

export const setReflecting = (scene: Scene, piece: number, reflects: boolean): Scene => ({
  ...scene,
  reflect: [...scene.reflect.filter((k) => k !== piece), ...(reflects ? [piece] : [])],
});

/** The outside of a drawing takes in all its loops, which numbers the pieces afresh. */
export const setOutside = (scene: Scene, outside: boolean): Scene => ({
  ...scene,
  outside,
  at: undefined,
  ...(scene.source.kind === "file" && { reflect: [], of: undefined }),
});
