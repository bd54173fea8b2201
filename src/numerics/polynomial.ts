import { type Complex, complex } from "./complex";

/** Complex coefficients of 1, r, r², …, real and imaginary parts in turn. */
export type Polynomial = Float64Array;

export function polynomialValue(p: Polynomial, x: number, y: number = 0): Complex {
  let re = 0;
  let im = 0;
  for (let k = p.length - 2; k >= 0; k -= 2) {
    const next = re * x - im * y + p[k];
    im = re * y + im * x + p[k + 1];
    re = next;
  }
  return complex(re, im);
}

/** (p(r) − p(ζ)) / (r − ζ), by synthetic division. */
export function deflated(p: Polynomial, zeta: Complex): Polynomial {
  const quotient = p.slice(2);
  for (let k = quotient.length - 4; k >= 0; k -= 2) {
    quotient[k] += quotient[k + 2] * zeta.x - quotient[k + 3] * zeta.y;
    quotient[k + 1] += quotient[k + 2] * zeta.y + quotient[k + 3] * zeta.x;
  }
  return quotient;
}

export function polynomialProduct(p: Polynomial, q: Polynomial): Polynomial {
  const product = new Float64Array(p.length + q.length - 2);
  for (let i = 0; i < p.length; i += 2) {
    for (let j = 0; j < q.length; j += 2) {
      product[i + j] += p[i] * q[j] - p[i + 1] * q[j + 1];
      product[i + j + 1] += p[i] * q[j + 1] + p[i + 1] * q[j];
    }
  }
  return product;
}

/** The integral from 0 to r. */
export function polynomialIntegral(p: Polynomial): Polynomial {
  return Float64Array.of(0, 0, ...p.map((value, i) => value / ((i >> 1) + 1)));
}

/** Σ c_k T_k(2r − 1) in powers of r. Accurate only if the c_k fall at least like 6^−k. */
export function fromChebyshev(c: readonly Complex[]): Polynomial {
  const p = new Float64Array(2 * c.length);
  c.forEach(({ x, y }, k) => {
    for (let j = 0, term = (-1) ** k; j <= k; j++) {
      p[2 * j] += x * term;
      p[2 * j + 1] += y * term;
      term = (term * -2 * (k + j) * (k - j)) / ((j + 1) * (2 * j + 1));
    }
  });
  return p;
}
