/** Is told the cost of each long multiplication or division, in products of 64-bit words. */
export type Meter = (cost: number) => void;

export const magnitude = (a: bigint): bigint => (a < 0n ? -a : a);
export const bitLength = (a: bigint): number => (a === 0n ? 0 : magnitude(a).toString(2).length);

/**
 * Real arithmetic to any precision: the BigInt n stands for n / 2^bits. Sums, differences and
 * whole multiples use BigInt's own operators. Each result is right to a few units in the last
 * place, relative to the larger of itself and 1.
 */
export class FixedPoint {
  readonly one: bigint;
  private readonly shift: bigint;
  private readonly cost: number;
  private knownPi?: bigint;

  constructor(
    readonly bits: number,
    private readonly meter: Meter = () => {},
  ) {
    this.shift = BigInt(bits);
    this.one = 1n << this.shift;
    this.cost = Math.ceil(bits / 64) ** 2;
  }

  /** The same arithmetic with more bits. */
  widened(extraBits: number): FixedPoint {
    return new FixedPoint(this.bits + extraBits, this.meter);
  }

  /** A number of another precision, in this one. */
  convert(a: bigint, from: FixedPoint): bigint {
    return a << (this.shift - from.shift);
  }

  /** For starting guesses: keeps 52 binary places. */
  fromNumber(x: number): bigint {
    return BigInt(Math.round(x * 2 ** 52)) << (this.shift - 52n);
  }

  toNumber(a: bigint): number {
    const dropped = Math.max(0, bitLength(a) - 128);
    const exponent = dropped - this.bits;
    // In two factors, because 2^exponent alone may underflow where the result does not.
    return Number(a >> BigInt(dropped)) * 2 ** -128 * 2 ** (exponent + 128);
  }

  mul(a: bigint, b: bigint): bigint {
    this.meter(this.cost);
    return (a * b) >> this.shift;
  }

  /** a / b, equally for two fixed-point numbers and for two whole numbers. */
  div(a: bigint, b: bigint): bigint {
    this.meter(this.cost);
    return (a << this.shift) / b;
  }

  sqrt(a: bigint): bigint {
    if (a === 0n) return 0n;
    // Newton's iteration falls steadily to the root from this guess, which lies above it.
    let root = 1n << BigInt(Math.ceil((bitLength(a) + this.bits) / 2));
    for (;;) {
      const next = (root + this.div(a, root)) >> 1n;
      if (next >= root) return root;
      root = next;
    }
  }

  exp(x: bigint): bigint {
    if (x < -this.shift * this.one) return 0n;
    // e^x is e^(x / 2^k), squared k times. k = √bits balances those squarings against the terms of
    // the series.
    const halvings = Math.ceil(Math.sqrt(this.bits)) + bitLength(x >> this.shift);
    const wide = this.widened(halvings + 16);
    const small = wide.convert(x, this) >> BigInt(halvings);
    let sum = 0n;
    for (let n = 1n, term = wide.one; magnitude(term) > 1n; n++) {
      sum += term;
      term = wide.mul(term, small) / n;
    }
    for (let k = 0; k < halvings; k++) sum = wide.mul(sum, sum);
    return this.convert(sum, wide);
  }

  atan(x: bigint): bigint {
    const wide = this.widened(32);
    let small = wide.convert(x, this);
    let halvings = 0n;
    // Halve the angle until its tangent is below 1/16, where the series is quick.
    for (; magnitude(small) > wide.one >> 4n; halvings++) {
      small = wide.div(small, wide.one + wide.sqrt(wide.one + wide.mul(small, small)));
    }
    const square = wide.mul(small, small);
    let sum = 0n;
    for (let n = 1n, power = small; magnitude(power) > 1n; n += 2n) {
      sum += power / n;
      power = -wide.mul(power, square);
    }
    return this.convert(sum << halvings, wide);
  }

  /** By Machin's formula, whose series need only short divisions. */
  get pi(): bigint {
    const arccot = (m: bigint): bigint => {
      let sum = 0n;
      for (let n = 1n, power = (this.one << 32n) / m; power !== 0n; n += 2n) {
        sum += power / n;
        power /= -m * m;
      }
      return sum;
    };
    return (this.knownPi ??= (16n * arccot(5n) - 4n * arccot(239n)) >> 32n);
  }
}
