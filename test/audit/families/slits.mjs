// Slits: attached to a wall, free in the plane, and free in a disk.

import { ONE, PI, ZERO, abs, carlson, precise, sqrt, square } from "../precise.mjs";
import { checkCapacity, checkModulus } from "../questions/checks.mjs";
import { lens } from "./lenses.mjs";
import { circle, loop } from "./outlines.mjs";
import { slitDisk } from "./sectors.mjs";

/** Grötzsch's ring, the unit disk less [0, r], has the modulus (π/2) K′(r)/K(r) (Ahlfors). */
function groetzsch(r) {
  const m = square(precise(r));
  const modulus = carlson(ZERO, m, ONE)
    .over(carlson(ZERO, ONE.minus(m), ONE))
    .times(PI)
    .over(2);
  return {
    parameters: { shape: "Grötzsch's ring", r },
    loops: [circle(0, 0, 1), loop([0, 0], [r, 0])],
    questions: {
      modulus: (scene) => checkModulus(scene, undefined, modulus.x),
      condenser: (scene) => checkCapacity(scene, { plate: [2, 3] }, PI.times(2).over(modulus).x),
    },
  };
}

/** z² takes a ≤ |x| ≤ 1 onto one interval, so the capacity is √(1 − a²)/2. */
const twoSlits = (a) => ({
  parameters: { shape: "two slits", a },
  loops: [loop([-1, 0], [-a, 0]), loop([a, 0], [1, 0])],
  outside: true,
  questions: {
    capacity: (scene) =>
      checkCapacity(scene, {}, abs(scene.factor).times(sqrt(precise(1 - a).times(1 + a))).x / 2),
  },
});

export function slits(random) {
  const small = random.dyadic(2 ** -14, 1 / 2);
  const bulge = random.pick([0, random.integer(1, 56) / 64]);
  if (random.chance(0.2))
    return random.chance(0.3) ? twoSlits(small) : groetzsch(random.pick([small, 1 - small]));
  if (random.chance(0.4)) return lens(-bulge, bulge, true);
  return slitDisk(random.pick([random.integer(-7, 7) / 8, 1 - small, small - 1]));
}
