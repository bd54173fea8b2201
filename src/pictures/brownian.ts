// A Brownian path, fine enough to look like one. Each step goes to a random point of a small circle
// that lies in the region. That is just where Brownian motion first leaves the circle, so the points
// are those of a true path, and it ends with the true distribution.

import type { Region } from "../geometry/regions/region";
import {
  type Complex,
  ONE,
  add,
  complex,
  conj,
  distance,
  div,
  mul,
  polar,
  scale,
  sub,
} from "../numerics/complex";
import type { Box } from "./boundary";

/** A step is this part of the width of the region where the path is, or of the picture. */
const FINENESS = 1 / 36;
/** A path ends this part of a step from the wall. */
const STOP = 1e-4;
/** After this many steps they lengthen, so that a path in a long channel ends in good time. */
const PATIENCE = 4000;

export interface BrownianOptions {
  /** Nothing for infinity. */
  readonly at?: Complex;
  /** What the picture shows. Beyond it, a path is not followed in detail. */
  readonly box: Box;
  /** About half the width of the region. */
  readonly inradius: number;
  /** Uniform in [0, 1). */
  readonly random: () => number;
}

/** The path as runs of points. Outside a shape, a new run begins each time that it comes back from afar. */
export function brownianPath(region: Region, options: BrownianOptions): Complex[][] {
  const { at, box, inradius, random } = options;
  const direction = (): Complex => polar(1, 2 * Math.PI * random());
  const centre = complex((box.x[0] + box.x[1]) / 2, (box.y[0] + box.y[1]) / 2);
  const radius = Math.max(box.size, at ? distance(at, centre) : 0);
  /** Where a path from z first meets the circle round the picture: Poisson's kernel, as a Möbius map. */
  const comeBack = (z: Complex): Complex => {
    const [image, u] = [div(complex(radius), conj(sub(z, centre))), direction()];
    return add(centre, scale(div(add(u, image), add(ONE, mul(conj(image), u))), radius));
  };

  let z = at ?? add(centre, scale(direction(), radius));
  const runs = [[z]];
  const startsRoom = at ? region.nearest(at).distance : Infinity;
  for (let count = 0; ; count++) {
    const room = region.nearest(z).distance;
    // A map magnifies the neighbourhood of a start that is near the wall.
    const width = Math.min(Math.max(inradius, room), startsRoom + distance(z, at ?? z));
    const step = FINENESS * width * Math.max(1, count / PATIENCE) ** 2;
    if (room <= Math.max(STOP * FINENESS * width, 4 * region.resolution)) return runs;
    z = add(z, scale(direction(), Math.min(step, room)));
    runs.at(-1)!.push(z);
    if (region.outside && distance(z, centre) > 1.2 * radius) runs.push([(z = comeBack(z))]);
  }
}
