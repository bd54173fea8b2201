/** A quadrature rule on [−1, 1], nodes ascending. */
export interface Rule {
  readonly nodes: Float64Array;
  readonly weights: Float64Array;
}

const rules = new Map<number, Rule>();

/** P_n(x) and its derivative. */
function legendre(n: number, x: number): [number, number] {
  let previous = 1;
  let value = x;
  for (let k = 2; k <= n; k++) {
    [previous, value] = [value, ((2 * k - 1) * x * value - (k - 1) * previous) / k];
  }
  return [value, (n * (previous - x * value)) / ((1 - x) * (1 + x))];
}

/** The n-point Gauss–Legendre rule. Rules are shared: do not write to one. */
export function gaussLegendre(n: number): Rule {
  let rule = rules.get(n);
  if (rule) return rule;
  rule = { nodes: new Float64Array(n), weights: new Float64Array(n) };
  for (let k = 0; k < n; k++) {
    // From this asymptotic guess, six of Newton's steps are more than enough.
    let x = -Math.cos((Math.PI * (k + 0.75)) / (n + 0.5));
    for (let step = 0; step < 6; step++) {
      const [value, slope] = legendre(n, x);
      x -= value / slope;
    }
    rule.nodes[k] = x;
    rule.weights[k] = 2 / ((1 - x) * (1 + x) * legendre(n, x)[1] ** 2);
  }
  rules.set(n, rule);
  return rule;
}
