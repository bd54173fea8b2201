// Changes to a shape. Vertex k starts piece k, and both count from 0 through all the loops.

import { arc } from "../geometry/curves/arc";
import type { Curve } from "../geometry/curves";
import { shortest } from "../geometry/curves/curve";
import type { Vertex } from "../geometry/regions/shapes";
import { type Complex, add, cross, distance, dot, sub } from "../numerics/complex";
import { InputError } from "../numerics/input";
import { type Loops, MAX_EDITED, type Scene, loopsOf } from "./scene";

/** A vertex that carries its piece's mark through the edit, since numbers may shift. */
type Marked = Vertex & { readonly reflects?: boolean };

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
  let piece = 0;
  const loops: Marked[][] = loopsOf(scene).map((loop) =>
    loop.map((vertex) => ({ ...vertex, reflects: scene.reflect.includes(piece++) })),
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
  return {
    ...scene,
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
    return [half, { ...half, ...side.point(0) }];
  });

export const removeLoop = (scene: Scene, loop: number): Scene =>
  edited(scene, (loops) => {
    if (loops.length === 1) throw new InputError("A shape needs at least two vertices.");
    loops.splice(loop, 1);
  });

/** A loop of two vertices goes as a whole. */
export function removeVertex(scene: Scene, vertex: number): Scene {
  const loops = loopsOf(scene);
  const [loop] = placeOf(loops, vertex);
  return loops[loop].length > 2 ? replaced(scene, vertex, () => []) : removeLoop(scene, loop);
}

export const moveLoop = (scene: Scene, loop: number, by: Complex, slack: number): Scene =>
  edited(scene, (loops) => {
    loops[loop] = loops[loop].map((old) => {
      const { x, y } = add(old, by);
      // This only clears the sum of its rounding.
      return { ...old, x: shortest(x, slack * 1e-9), y: shortest(y, slack * 1e-9) };
    });
  });

export const addHole = (scene: Scene, { x, y }: Complex, radius: number): Scene =>
  edited(scene, (loops) => {
    const label = loops.length === 1 ? "hole" : `hole ${loops.length}`;
    const end = (side: number): number => shortest(x + side * radius, radius * 1e-9);
    loops.push([1, -1].map((side) => ({ x: end(side), y, bulge: 1, label })));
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
  reflect: scene.source.kind === "file" ? [] : scene.reflect,
});
