// Analytic functions from which solutions are manufactured, in the placed shape. A term has:
//
//   exact(z)            its value at a precise point
//   onWall(z, piece)    its real part `u` and that part's `gradient`, in doubles, for the data
//   source, centre      for a logarithm, its coefficient and its singular point

import { I, ONE, PI, exp, log, power, precise, square } from "../precise.mjs";

const difference = (a, b) => ({ x: a.x - b.x, y: a.y - b.y });
const product = (a, b) => ({ x: a.x * b.x - a.y * b.y, y: a.x * b.y + a.y * b.x });
const scaled = ({ x, y }, factor) => ({ x: x * factor, y: y * factor });
const reciprocal = ({ x, y }) => scaled({ x, y: -y }, 1 / (x * x + y * y));
const fromSlope = (u, { x, y }) => ({ u, gradient: { x, y: -y } });

const drawResidue = ({ random }, size) => ({
  x: size * random.between(-1, 1),
  y: size * random.between(-1, 1),
});

/** a/(z − p), of about size 1 at the nearest wall. */
export function pole(scene, place) {
  const p = scene.place(place).rounded;
  const a = drawResidue(scene, scene.shape.nearest(p).distance);
  return {
    p,
    a,
    exact: (z) => precise(a).over(z.minus(p)),
    onWall(z) {
      const inverse = reciprocal(difference(z, p));
      const value = product(a, inverse);
      return fromSlope(value.x, scaled(product(value, inverse), -1));
    },
  };
}

/** b log((z − p)/size). Its imaginary part is many-valued. */
export function logarithm(scene, place) {
  const [centre, source] = [scene.place(place).rounded, scene.random.between(-0.3, 0.3)];
  return {
    centre,
    source,
    exact: (z) => log(z.minus(centre).over(scene.size)).times(source),
    onWall(z) {
      const offset = difference(z, centre);
      const u = source * Math.log(Math.hypot(offset.x, offset.y) / scene.size);
      return fromSlope(u, scaled(reciprocal(offset), source));
    },
  };
}

/** The model's own z over a length, so that u is level along each of its upright lines. */
export function ramp(scene, length) {
  const slope = ONE.over(scene.factor.times(length)).rounded;
  const origin = scene.shift.rounded;
  return {
    exact: (z) => scene.pull(z).over(length),
    onWall: (z) => fromSlope(product(slope, difference(z, origin)).x, slope),
  };
}

/**
 * What must be added to a pole to make its real part 0 on a circle, with no flux out of the circle:
 * −conj f(c + r²/conj(z − c)), by Milne-Thomson's theorem.
 */
export function imageOf(scene, { p, a }, circle) {
  const c = scene.place(circle);
  const area = square(precise(circle.radius)).times(scene.factor.times(scene.factor.conjugate));
  const away = c.minus(p).conjugate;
  const residue = precise(a).conjugate.negative;
  // In partial fractions it is a constant and a pole at the inverse point of p.
  const [level, strength] = [residue.over(away), residue.times(area).over(square(away)).negative];
  const [offset, centre, b, base] = [
    area.over(away).negative.rounded,
    c.rounded,
    strength.rounded,
    level.x,
  ];
  return {
    exact: (z) => residue.over(away.plus(area.over(z.minus(c)))),
    onWall(z) {
      const inverse = reciprocal(difference(difference(z, centre), offset));
      const value = product(b, inverse);
      return fromSlope(base + value.x, scaled(product(value, inverse), -1));
    },
  };
}

/**
 * b e^(iπ phase) ζ^exponent, where ζ = (z − tip)/(tip − root). Its cut runs from the tip through the
 * root, and must not come back into the region. On the pieces in `zeroValue` and `zeroFlux` the
 * caller knows u or its flux to vanish, which rounding would spoil beside the tip.
 */
export function branch(scene, { tip, root, exponent, phase = 0, zeroValue = [], zeroFlux = [] }) {
  const [start, axis] = [scene.place(tip), scene.place(tip).minus(scene.place(root))];
  const b = scene.random.pick([-1, 1]) * scene.random.between(0.1, 0.5);
  const coefficient = exp(PI.times(I).times(phase)).times(b);
  const [origin, perAxis] = [start.rounded, ONE.over(axis).rounded];
  const sides = scene.pieces.map((_, k) => Math.sign(scene.beside(k, 0).minus(start).over(axis).y));
  return {
    exact: (z) => power(z.minus(start).over(axis), exponent).times(coefficient),
    onWall(z, piece) {
      const { x, y } = product(difference(z, origin), perAxis);
      const radius = Math.hypot(x, y);
      const isOnFace = zeroValue.includes(piece) || zeroFlux.includes(piece);
      // On the cut, rounding would choose the side. It is the one on which the piece lies.
      const isOnCut = isOnFace || Math.abs(y) < -1e-9 * x;
      const angle = isOnCut
        ? sides[piece] * (Math.PI - (isOnFace ? 0 : Math.abs(y / x)))
        : Math.atan2(y, x);
      const raised = (to) => {
        const turn = to * angle + Math.PI * phase;
        return scaled({ x: Math.cos(turn), y: Math.sin(turn) }, b * radius ** to);
      };
      const u = zeroValue.includes(piece) ? 0 : raised(exponent).x;
      if (isOnFace) return { u, gradient: { x: 0, y: 0 } };
      return fromSlope(u, scaled(product(raised(exponent - 1), perAxis), exponent));
    },
  };
}
