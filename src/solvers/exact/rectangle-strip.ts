import { ONE, abs, add, complex, div, exp, mul, scale, sqrt, sub } from "../../numerics/complex";
import { NEAREST_TO_END, type StripMap, stripPoint, wholeStrip } from "./strip";

/**
 * The rectangle |x| ≤ aspect, |y| ≤ 1, for aspect ≥ 1. Here s = e^(T − τ) is a Jacobi function
 * of the distance to the end, s = −i sn(i · const · (aspect − z)), with modulus e^(−2T) ≤ 0.18.
 * A few of Landen's transformations turn it into sinh, in either direction.
 */
export function rectangleStrip(aspect: number): StripMap {
  const nome = Math.exp(-2 * Math.PI * aspect);
  const thetaRatio = (1 + nome ** 2 + nome ** 6) / (1 + 2 * nome + 2 * nome ** 4);
  const T = (Math.PI / 2) * aspect - Math.log(2 * thetaRatio);
  const moduli = [Math.exp(-2 * T)];
  // Each transformation about squares the modulus, so four take 0.18 below rounding.
  for (let n = 0; n < 4; n++) moduli.push((moduli[n] / (1 + Math.sqrt(1 - moduli[n] ** 2))) ** 2);

  return wholeStrip({
    T,
    toStrip(z) {
      const u = scale(complex(Math.max(aspect - z.x, NEAREST_TO_END), -z.y), Math.PI / 2);
      const sinh = Math.sinh(u.x);
      const cosh = Math.cosh(u.x);
      const sin = Math.sin(u.y);
      const cos = Math.sin((Math.PI / 2) * (1 - z.y));
      let s = complex(sinh * cos, cosh * sin);
      let root = complex(cosh * cos, sinh * sin); // √(1 + s²), which vanishes at the corner
      let slope = scale(div(root, s), Math.PI / 2);
      for (let n = moduli.length - 1; n > 0; n--) {
        const term = scale(mul(s, s), moduli[n]);
        s = scale(div(s, sub(ONE, term)), 1 + moduli[n]);
        root = div(mul(root, sqrt(add(ONE, scale(term, moduli[n])))), sub(ONE, term));
        slope = mul(slope, div(add(ONE, term), sub(ONE, term)));
      }
      const point = stripPoint(T, s, slope);
      if (abs(root) > 0.5) return point;
      // Near the corner, take log(is) = ½ log(1 − root²) without cancellation.
      const { x, y } = mul(root, root);
      const toVertex = complex(
        Math.log1p(x * (x - 2) + y * y) / 4,
        Math.abs(Math.atan2(y, 1 - x)) / 2,
      );
      return { ...point, toVertex };
    },
    fromStrip(tau) {
      let s = exp(sub(complex(T), tau));
      for (let n = 1; n < moduli.length; n++) {
        const root = sqrt(add(ONE, scale(mul(s, s), moduli[n - 1] ** 2)));
        s = scale(div(s, add(ONE, root)), 2 / (1 + moduli[n]));
      }
      // asinh s, with 1 + s² kept below its cut, as s lies in the fourth quadrant.
      const square = mul(complex(s.x, s.y + 1), complex(s.x, s.y - 1));
      const root = sqrt(square);
      const sum = add(s, complex(root.x, -Math.abs(root.y)));
      const x = aspect - (2 / Math.PI) * Math.max(0, Math.log(abs(sum)));
      return complex(x, (2 / Math.PI) * Math.atan2(-sum.y, Math.abs(sum.x)));
    },
  });
}
