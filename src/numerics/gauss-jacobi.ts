import type { Rule } from "./gauss-legendre";
import { zeros } from "./vector";

/**
 * The n-point rule on [0, 1] for integrands that are sᵃ times a smooth function, with a > −1. The
 * weights apply to the whole integrand. Newton's method finds the nodes sooner than a matrix
 * library loads.
 */
export function gaussJacobi(n: number, a: number): Rule {
  // The Jacobi matrix: with d on its diagonal and b beside that, the orthonormal polynomials obey
  // b_{k+1} p_{k+1} = (s − d_k) p_k − b_k p_{k−1}.
  const diagonal = zeros(n + 1);
  const offDiagonal = zeros(n + 1);
  diagonal[0] = (a + 1) / (a + 2);
  for (let k = 1; k <= n; k++) {
    const sum = 2 * k + a;
    diagonal[k] = (1 + (a * a) / (sum * (sum + 2))) / 2;
    offDiagonal[k] = (k * (k + a)) / (sum * Math.sqrt((sum - 1) * (sum + 1)));
  }
  const nodes = zeros(n);
  const weights = zeros(n);
  for (let j = 0; j < n; j++) {
    // With the earlier roots divided out, Newton's method rises steadily to the next root from any
    // point on its left. It starts a tenth of the last gap past the last root.
    const rootBefore = j > 1 ? nodes[j - 2] : -0.1 / n ** 2;
    let s = j === 0 ? 0 : nodes[j - 1] + 0.1 * (nodes[j - 1] - rootBefore);
    // After the first step below 1e-10 the node is right. One more finds its weight there.
    for (let settled = 0; settled < 2;) {
      let before = 0;
      let value = 1;
      let slopeBefore = 0;
      let slope = 0;
      let squares = 0;
      for (let k = 0; k < n; k++) {
        squares += value * value;
        const next = ((s - diagonal[k]) * value - offDiagonal[k] * before) / offDiagonal[k + 1];
        const nextSlope =
          (value + (s - diagonal[k]) * slope - offDiagonal[k] * slopeBefore) / offDiagonal[k + 1];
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
