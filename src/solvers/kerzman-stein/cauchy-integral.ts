import { type Complex, add, complex, mul, scale } from "../../numerics/complex";
import { type FinePoint, difference } from "../../numerics/fine-point";
import { legendreCoefficients, legendreSum } from "../../numerics/legendre";
import { Expansions, Multipole, pointsAt } from "../../numerics/fast-multipole";
import { type DensityKind, type SzegoPanel, setPair } from "./panel";
import type { ClusterTree } from "../../numerics/cluster-tree";

/** A complex function on one panel, as coefficients in its basis. */
export interface Series {
  readonly re: Float64Array;
  readonly im: Float64Array;
}

/** The series' polynomial at u, without the basis's weight. */
export const seriesValue = ({ re, im }: Series, u: number): Complex =>
  complex(legendreSum(re, u), legendreSum(im, u));

/** The series through values at the Gauss nodes in u. */
export const seriesThrough = (values: readonly Complex[]): Series => ({
  re: legendreCoefficients(values.map((value) => value.x)),
  im: legendreCoefficients(values.map((value) => value.y)),
});

/** The Cauchy integral (1/2πi) ∮ g(w) dw / (w − z) of a function given panel by panel. */
export function cauchyIntegral(
  tree: ClusterTree<SzegoPanel>,
  kind: DensityKind,
  density: readonly Series[],
): (z: FinePoint) => Complex {
  const panels = tree.members;
  const points = panels.map((panel) => Array.from(panel.basis.nodes, (r) => panel.point(r)));
  const sources = pointsAt(tree, points);
  const amounts = new Float64Array(sources.length);
  panels.forEach((panel, i) => amounts.set(charges(panel, kind, density[i]), sources.starts[i]));
  const truncation = { relative: Number.EPSILON, absolute: 0 };
  const moments = new Multipole(tree, Number.EPSILON, sources).moments(amounts, truncation);
  const expansions = new Expansions(tree, moments);
  const integrals = new Float64Array(2 * panels[0].basis.size);

  const nearValue = (panel: SzegoPanel, { re, im }: Series, z: FinePoint): Complex => {
    const { root, tip } = panel.subcurve;
    panel.cauchy(kind, difference(z, root), difference(z, tip), integrals);
    let x = 0;
    let y = 0;
    for (let k = 0; k < re.length; k++) {
      x += re[k] * integrals[2 * k] - im[k] * integrals[2 * k + 1];
      y += re[k] * integrals[2 * k + 1] + im[k] * integrals[2 * k];
    }
    return mul(panel.cauchyFactor(kind), complex(x, y));
  };

  return (z) => {
    const { field, near } = expansions.at(z, { potential: false, field: true });
    const sum = near.reduce((total, i) => add(total, nearValue(panels[i], density[i], z)), field);
    return scale(complex(sum.y, -sum.x), 1 / (2 * Math.PI));
  };
}

/** Charges at the basis's nodes that look like the panel's density from afar. */
function charges(panel: SzegoPanel, kind: DensityKind, { re, im }: Series): Float64Array {
  const { nodes, weights, size } = panel.basisFor(kind);
  const result = new Float64Array(2 * nodes.length);
  nodes.forEach((r, j) => {
    let x = 0;
    let y = 0;
    for (let k = 0; k < size; k++) {
      x += weights[j * size + k] * re[k];
      y += weights[j * size + k] * im[k];
    }
    const root = panel.rootOfVelocity(r);
    setPair(result, j, mul(complex(x, y), kind === "function" ? mul(root, root) : root));
  });
  return result;
}
