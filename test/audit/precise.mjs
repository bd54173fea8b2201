// Complex numbers with 448 bits after the point. With so many, a formula can be used as it is
// printed, whatever cancels in it, and differentiated by differences, and still round correctly.

const BITS = 448n;
const UNIT = 2 ** Number(BITS);

class Precise {
  constructor(re, im) {
    this.re = re;
    this.im = im;
  }
  /** x and y are the nearest doubles, so that this also serves as a point. */
  get x() {
    return toDouble(this.re);
  }
  get y() {
    return toDouble(this.im);
  }
  get rounded() {
    return { x: this.x, y: this.y };
  }
  get size() {
    return Math.hypot(this.x, this.y);
  }
  get real() {
    return new Precise(this.re, 0n);
  }
  get imaginary() {
    return new Precise(this.im, 0n);
  }
  get conjugate() {
    return new Precise(this.re, -this.im);
  }
  get negative() {
    return new Precise(-this.re, -this.im);
  }
  plus(other) {
    const { re, im } = precise(other);
    return new Precise(this.re + re, this.im + im);
  }
  minus(other) {
    return this.plus(precise(other).negative);
  }
  times(other) {
    const { re, im } = precise(other);
    return new Precise(
      (this.re * re - this.im * im) >> BITS,
      (this.re * im + this.im * re) >> BITS,
    );
  }
  over(other) {
    const { re, im } = precise(other);
    const norm = re * re + im * im;
    return new Precise(
      ((this.re * re + this.im * im) << BITS) / norm,
      ((this.im * re - this.re * im) << BITS) / norm,
    );
  }
  overInteger(n) {
    return new Precise(this.re / BigInt(n), this.im / BigInt(n));
  }
}

function toDouble(fixed) {
  const near = Number(fixed);
  return Number.isFinite(near) ? near / UNIT : Number(fixed >> BITS);
}
const toFixed = (x) => (Math.abs(x) < 2 ** 53 ? BigInt(Math.round(x * UNIT)) : BigInt(x) << BITS);

/** From a number, from two, or from a point { x, y }. */
export function precise(x, y = 0) {
  if (x instanceof Precise) return x;
  return typeof x === "number" ? new Precise(toFixed(x), toFixed(y)) : precise(x.x, x.y);
}

export const ZERO = precise(0);
export const ONE = precise(1);
export const I = precise(0, 1);

export const sum = (terms) => terms.reduce((total, term) => total.plus(term), ZERO);
export const square = (z) => z.times(z);

/** Taylor's series at z / 2^halvings, squared that many times. */
export function exp(z) {
  if (z.x < -Math.log(UNIT)) return ZERO;
  const halvings = 20 + Math.ceil(Math.log2(1 + z.size));
  const small = z.overInteger(2 ** halvings);
  let result = ONE;
  for (let k = 19; k > 0; k--) result = ONE.plus(result.times(small).overInteger(k));
  for (let k = 0; k < halvings; k++) result = square(result);
  return result;
}

/** The principal value: that in doubles, plus 2 artanh of what is left. */
export function log(z) {
  if (z.x < 0) return log(z.negative).plus(I.times(z.im < 0n ? PI.negative : PI));
  const guess = precise(Math.log(z.size), Math.atan2(z.y, z.x));
  const near = exp(guess);
  const rest = z.minus(near).over(z.plus(near));
  const series = [7, 5, 3, 1].reduce(
    (total, k) => total.times(square(rest)).plus(ONE.overInteger(k)),
    ZERO,
  );
  return guess.plus(series.times(rest).times(2));
}

export const PI = log(I).imaginary.times(2);
export const PI_I = PI.times(I);

/** The principal value, by Newton's method. */
export function sqrt(z) {
  if (z.size === 0) return ZERO;
  const angle = Math.atan2(z.y, z.x) / 2;
  let root = precise(Math.cos(angle), Math.sin(angle)).times(Math.sqrt(z.size));
  for (let k = 0; k < 3; k++) root = root.plus(z.over(root)).overInteger(2);
  return root;
}

export const abs = (z) => sqrt(z.times(z.conjugate).real);
export const arg = (z) => log(z).imaginary;
export const atan = (x) => arg(precise(1, x));
export const power = (z, exponent) => exp(log(z).times(exponent));
/** (z + 1/z) / 2. */
export const joukowski = (z) => z.plus(ONE.over(z)).overInteger(2);

/** Carlson's R_F by duplication (DLMF 19.36.1), to some 25 digits. */
export function carlson(...given) {
  let [x, y, z] = given;
  for (;;) {
    const mean = sum([x, y, z]).overInteger(3);
    const [a, b, c] = [x, y, z].map((one) => ONE.minus(one.over(mean)));
    if (Math.max(a.size, b.size, c.size) < 1e-6) {
      const second = a.times(b).minus(square(c));
      const third = a.times(b).times(c);
      return ONE.minus(second.overInteger(10)).plus(third.overInteger(14)).over(sqrt(mean));
    }
    const [p, q, r] = [x, y, z].map(sqrt);
    const shift = sum([p.times(q), q.times(r), r.times(p)]);
    [x, y, z] = [x, y, z].map((one) => one.plus(shift).overInteger(4));
  }
}

/** An analytic f and its first two derivatives, on a shape of about this size. */
export function expand(f, z, size) {
  // The step is slanted, so as not to run along a branch cut.
  const step = precise(0.8, 0.6).times(size * 2 ** -100);
  const [a, b, c] = [1, 2, 3].map((k) => f(step.times(k).plus(z)));
  const bend = c.minus(b).minus(b.minus(a));
  return { value: a, slope: b.minus(a).over(step), bend: bend.over(step).over(step) };
}
