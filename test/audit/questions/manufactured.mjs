// In any region, a function that is harmonic there solves the problem with its own boundary values.

import { EPSILON } from "../ledger.mjs";
import { log, precise, sum } from "../precise.mjs";
import { checkPotential } from "./checks.mjs";

/**
 * The data is Σ Re a/(z − p) + b log(|z − p| / d), over `poles` p that the model puts outside the
 * region, at the distance d from it. Outside a shape there is no logarithm, which is unbounded.
 */
export function manufacturedQuestion(poles) {
  return (scene) => {
    const { random, shape, model } = scene;
    const terms = poles.map((pole) => {
      const p = scene.place(pole).rounded;
      const d = shape.nearest(p).distance;
      const a = { x: d * random.between(-1, 1), y: d * random.between(-1, 1) };
      return { p, d, a, b: model.outside ? 0 : random.between(-0.3, 0.3) };
    });
    let largest = 1;
    const data = (z) => {
      let value = 0;
      for (const { p, d, a, b } of terms) {
        const [x, y] = [z.x - p.x, z.y - p.y];
        value += (a.x * x + a.y * y) / (x * x + y * y) + b * Math.log(Math.hypot(x, y) / d);
      }
      largest = Math.max(largest, Math.abs(value));
      return value;
    };
    const F = (z) =>
      sum(
        terms.map(({ p, d, a, b }) =>
          precise(a)
            .over(z.minus(p))
            .plus(log(z.minus(p).over(d)).times(b)),
        ),
      );
    const result = scene.ask("solveLaplace", { data });
    // The data has its own rounding, which the maximum principle carries inside.
    const value = 2 * EPSILON * (largest + terms.length);
    const noise = ({ distance }) => ({
      value,
      slope: value / Math.max(distance, scene.size / 100),
    });
    checkPotential(scene, "solveLaplace", result, F, { noise, unit: () => largest });
  };
}
