import type { Rule } from "./gauss-legendre";
import { zeros } from "./vector";

/**
 * The n-point rule on [0, 1] for integrands that are sᵃ times a smooth function, with a > −1. The
 * weights apply to the whole integrand. Newton's method finds the nodes sooner than a matrix
 * library loads.
 */
export function gaussJacobi(n: number, a: number): Rule {
  // The orthonormal polynomials obey beside[k + 1] p_{k+1} = (s − middle[k]) p_k − beside[k] p_{k−1}.
  const [middle, beside] = [zeros(n + 1), zeros(n + 1)];
  middle[0] = (a + 1) / (a + 2);
  for (let k = 1; k <= n; k++) {
    const sum = 2 * k + a;
    middle[k] = (1 + (a * a) / (sum * (sum + 2))) / 2;
    beside[k] = (k * (k + a)) / (sum * Math.sqrt((sum - 1) * (sum + 1)));
  }
  const [nodes, weights] = [zeros(n), zeros(n)];
  for (let j = 0; j < n; j++) {
    // With the earlier roots divided out, every step from the left stays left of the next.
    let s =
      j === 0 ? 0 : nodes[j - 1] + 0.1 * (nodes[j - 1] - (j > 1 ? nodes[j - 2] : -0.1 / n ** 2));
    for (let settled = 0; settled < 2;) {
      let before = 0;
      let value = 1;
      let slopeBefore = 0;
      let slope = 0;
      let squares = 0;
      for (let k = 0; k < n; k++) {
        squares += value * value;
        const next = ((s - middle[k]) * value - beside[k] * before) / beside[k + 1];
        const nextSlope =
          (value + (s - middle[k]) * slope - beside[k] * slopeBefore) / beside[k + 1];
        before = value;
        value = next;
        slopeBefore = slope;
        slope = nextSlope;
      }
      for (let i = 0; i < j; i++) slope -= value / (s - nodes[i]);
      const step = value / slope;
      s -= step;
      weights[j] = 1 / ((a + 1) * squares);
      if (!(Math.abs(step) > 1e-10)) settled++;
    }
    nodes[j] = s;
    weights[j] *= Math.exp(-a * Math.log(s));
  }
  return { nodes, weights };
}
