// Rings between two circles, which a Möbius map makes concentric (Nehari, chapter 5).

import { I, ONE, abs, log, precise, sqrt, square } from "../precise.mjs";
import { annulusQuestions } from "../questions/annulus.mjs";
import { exitTimeQuestion } from "../questions/checks.mjs";
import { circle, hole } from "./outlines.mjs";

/**
 * The unit circle, and one of this radius and centre, inside or outside it. The map is
 * (z − a)/(1 − āz), where a and 1/ā are inverse points in both circles; or its reciprocal.
 */
function circleAt(radius, centre) {
  const distance = abs(centre);
  const outside = distance.x > 1;
  const direction = centre.over(distance);
  const mean = square(distance)
    .minus(square(precise(radius)))
    .plus(1)
    .over(distance.times(2));
  const a = mean.minus(sqrt(square(mean).minus(1))).times(direction);
  const map = (z) => {
    const [above, below] = [z.minus(a), ONE.minus(z.times(a.conjugate))];
    return outside ? below.over(above) : above.over(below);
  };
  const modulus = log(abs(map(centre.plus(radius)))).real.negative;
  return {
    parameters: { shape: "two circles", radius, x: centre.x, y: centre.y },
    loops: [circle(0, 0, 1, outside ? -1 : 1), hole(centre.x, centre.y, radius)],
    outside,
    questions: annulusQuestions(map, modulus),
  };
}

/** The same with the centre on an axis. */
export const twoCircles = (radius, distance, isUpright) =>
  circleAt(radius, (isUpright ? I : ONE).times(distance));

/** A tiny circle close to the unit circle, anywhere along it: far smaller than the spacing of that wall's samples. */
export function specks(random) {
  const radius = 2 ** -random.integer(7, 16);
  const distance = 1 + random.pick([-1, -1, 1]) * radius * (1 + random.logUniform(0.1, 5));
  const angle = random.between(0, 2 * Math.PI);
  const onGrid = (x) => (Math.round((64 * x) / radius) * radius) / 64;
  return circleAt(
    radius,
    precise(...[Math.cos(angle), Math.sin(angle)].map((x) => onGrid(distance * x))),
  );
}

/** The exit time is (1 − r²)/2 + c log r, where c makes it or its slope vanish on the inner wall. */
export function concentric(radius) {
  const modulus = log(precise(radius)).negative;
  const area = square(precise(radius));
  const time = (c, reflect) =>
    exitTimeQuestion((z) => log(z).times(c).plus(0.5), (1 - radius) / 2, { reflect });
  return {
    parameters: { shape: "annulus", radius },
    loops: [circle(0, 0, 1), hole(0, 0, radius)],
    questions: {
      ...annulusQuestions((z) => z, modulus),
      exitTime: time(ONE.minus(area).over(modulus.times(2))),
      mixedExitTime: time(area, [2, 3]),
    },
  };
}

/** Gaps down to 2^−22, at a vertex or between two, within a disk or between two disks. */
export function gaps(random) {
  const [radius, gap] = [random.integer(2, 12) / 16, 2 ** -random.integer(4, 22)];
  const distance = random.chance(0.7) ? 1 - radius - gap : 1 + radius + gap;
  return twoCircles(radius, distance, random.chance(0.7));
}

export function thinRings(random) {
  const width = random.dyadic(1 / 300, 1 / 8);
  if (random.chance(0.6)) return concentric(1 - width);
  return twoCircles(1 - width, (width * random.integer(1, 7)) / 8, random.chance(0.5));
}
