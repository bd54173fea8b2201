// From a scene to what the solvers take.

import { BoundaryError } from "../../geometry/regions/boundary";
import { shortest } from "../../geometry/curves/curve";
import { interiorPoint } from "../../geometry/regions/interior-point";
import { type Region, region, regionOf } from "../../geometry/regions/region";
import { type Complex, abs, add, complex, scale } from "../../numerics/complex";
import { InputError } from "../../numerics/input";
import { type Coordinates, parseOutline } from "../../outlines";
import { type Box, boxOf } from "../../pictures/boundary";
import { curvesThrough } from "../edits";
import { type FileSource, type Scene, bytesOf, isPaper, paperShape } from "../scene";

interface Ground {
  readonly region: Region;
  /** For a file in longitude and latitude. */
  readonly coordinates?: Coordinates;
}

export interface SceneGeometry extends Ground {
  readonly scene: Scene;
  readonly box: Box;
  /** The start; nothing for infinity. */
  readonly at?: Complex;
}

/** The file that was read last. Moving the start must not read it again. */
let last: { base64: string; key: string; ground: Ground } | undefined;

function fileGround({ base64, options }: FileSource, { outside, repair }: Scene): Ground {
  const key = JSON.stringify([options, outside, repair]);
  if (last?.key !== key || last.base64 !== base64) {
    const at = outside ? undefined : options.at;
    const { shape, coordinates } = parseOutline(bytesOf(base64), {
      ...options,
      at,
      outside,
      repair,
    });
    last = { base64, key, ground: { region: regionOf(shape), coordinates } };
  }
  return last.ground;
}

function groundOf(scene: Scene): Ground {
  const { source, outside, repair, at } = scene;
  if (source.kind === "file") return fileGround(source, scene);
  if (isPaper(source)) return { region: region([paperShape(source)], { outside }) };
  const loops = source.loops.map(curvesThrough);
  try {
    // Where the loops make several parts, the start chooses one.
    return { region: region(loops, { outside, repair, at }) };
  } catch (error) {
    if (error instanceof BoundaryError || !(error instanceof InputError)) throw error;
    return { region: region(loops, { outside, repair }) };
  }
}

/** The point itself if it is inside; otherwise one just within the nearest wall. */
function broughtInside(shape: Region, z: Complex, size: number): Complex {
  if (shape.locate(z) === "inside") return z;
  const { curve } = shape.nearest(z).wall;
  const t = Math.max(-0.98, Math.min(0.98, curve.nearest(z).t));
  const tangent = curve.derivative(t);
  const inward = scale(complex(-tangent.y, tangent.x), 1 / abs(tangent));
  for (const depth of [size / 100, size / 1000]) {
    const { x, y } = add(curve.point(t), scale(inward, depth));
    const near = complex(shortest(x, depth / 10), shortest(y, depth / 10));
    if (shape.locate(near) === "inside") return near;
  }
  return interiorPoint(shape);
}

export function geometryOf(scene: Scene): SceneGeometry {
  const ground = groundOf(scene);
  const box = boxOf(ground.region);
  // A sphere has no infinity to start from.
  const fromInfinity = scene.outside && !ground.coordinates;
  const usual = (): Complex | undefined =>
    fromInfinity ? undefined : interiorPoint(ground.region);
  const at = scene.at ? broughtInside(ground.region, scene.at, box.size) : usual();
  return { ...ground, scene, box, at };
}

/** A roomy place away from the start, and the radius of a disk that fits there with ease. */
export function roomIn({ region, box, at }: SceneGeometry): { centre: Complex; radius: number } {
  const steps = 32;
  const roomAt = (z: Complex): number =>
    region.locate(z) === "inside"
      ? Math.min(
          region.nearest(z).distance,
          at ? abs(complex(z.x - at.x, z.y - at.y)) / 1.5 : Infinity,
          ...(["x", "y"] as const).flatMap((k) => [z[k] - box[k][0], box[k][1] - z[k]]),
        )
      : 0;
  let best = { z: complex(0), room: 0 };
  for (let k = 0; k < steps * steps; k++) {
    const [s, t] = [1 - (k % steps) / steps, Math.floor(k / steps) / steps];
    const z = complex(box.x[0] + s * (box.x[1] - box.x[0]), box.y[0] + t * (box.y[1] - box.y[0]));
    const room = roomAt(z);
    if (room > best.room) best = { z, room };
  }
  const { z, room } = best;
  if (room === 0) throw new InputError("The region is too thin to find room in it.");
  const round = (value: number): number => shortest(value, room / 10);
  return { centre: complex(round(z.x), round(z.y)), radius: round(0.45 * room) };
}
