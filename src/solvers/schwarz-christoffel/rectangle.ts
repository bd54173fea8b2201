import {
  type Complex,
  ONE,
  add,
  arg,
  distance,
  abs,
  mul,
  polar,
  scale,
  sqrt,
} from "../../numerics/complex";
import { InputError, requireNumber } from "../../numerics/input";

/** p = (2/π) arcsin k, where k = θ₂²/θ₃² is the elliptic modulus with nome e^{−πL}. */
function bySingularModulus(length: number): number {
  // Turning the rectangle on its side keeps the nome below e^{−π}, where five terms are plenty.
  if (length < 1) return 1 - bySingularModulus(1 / length);
  const term = (n: number): number => 2 * Math.exp(-Math.PI * length * n * n);
  let theta2 = 0;
  let theta3 = 1;
  for (let n = 0; n < 5; n++) {
    theta2 += term(n + 0.5);
    theta3 += term(n + 1);
  }
  return (2 / Math.PI) * Math.asin((theta2 / theta3) ** 2);
}

function arithmeticGeometricMean(a: Complex, b: Complex): Complex {
  // It converges quadratically, so one more mean after nine digits gives them all.
  while (distance(a, b) > 1e-9 * abs(a)) [a, b] = [scale(add(a, b), 0.5), sqrt(mul(a, b))];
  return scale(add(a, b), 0.5);
}

/** The root p of arccot L = πp/2 + arg K(e^{iπp}), where K(k) = π / 2 AGM(1, √(1 − k²)). */
function byEllipticIntegral(length: number): number {
  const rightSide = (p: number): number => {
    const complementary = sqrt(polar(2 * Math.sin(Math.PI * p), Math.PI * (p - 0.5)));
    return (Math.PI * p) / 2 - arg(arithmeticGeometricMean(ONE, complementary));
  };
  // Bisecting log p keeps the relative accuracy of a tiny p. 70 halvings take its range below 1e-18.
  let [low, high] = [1e-300, 1];
  for (let step = 0; step < 70; step++) {
    const middle = Math.sqrt(low) * Math.sqrt(high);
    if (rightSide(middle) < Math.atan2(1, length)) low = middle;
    else high = middle;
  }
  return high;
}

/**
 * The harmonic measure of the ends of the 2L × 2 rectangle at its centre, for L up to 400, by either
 * of the paper's closed forms (sections 2 and 4.1; both from Bornemann and others, The SIAM
 * 100-Digit Challenge, chapter 10).
 */
export function rectangleMeasure(
  length: number,
  formula: "singular-modulus" | "elliptic-integral" = "singular-modulus",
): number {
  requireNumber("The length L", length, 1e-9, 400);
  if (formula === "singular-modulus") return bySingularModulus(length);
  if (formula === "elliptic-integral") return byEllipticIntegral(length);
  throw new InputError('The formula must be "singular-modulus" or "elliptic-integral".');
}
