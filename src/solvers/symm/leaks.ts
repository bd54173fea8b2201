// Where two parts of the boundary lie back to back, mass can pass from one to the other and hardly
// change log|z − ζ|, which is all that Symm's equation sees. Solves at every ν may then agree on a
// wrong answer. But the equation is the real part of ∫ σ log(z − ζ) = log z, and the imaginary part
// does see it: from the tip of a cusp, arg(z − ζ) differs by 2π between the two sides.

import type { Boundary } from "../../geometry/regions/boundary";
import { type Complex, arg, sub } from "../../numerics/complex";
import { type Control, checkpoint } from "../../numerics/control";
import { panelsFor } from "./arc-quadrature";
import type { Masses } from "./masses";

const TURN = 2 * Math.PI;
/** At a vertex whose interior angle is above this, the leak is known well enough to be undone. */
const SHARP = 1.9 * Math.PI;

/** The angle, give or take whole turns, that is nearest to `known`. */
const nearTo = (known: number, angle: number): number =>
  angle + TURN * Math.round((known - angle) / TURN);

/**
 * The leak at a vertex z: mass that the solve put on the piece before it, but that belongs on the
 * piece after. It is the residual of ∫ σ arg(ζ − z) = arg z + π, over 2π.
 */
export function leakAt(shape: Boundary, masses: Masses, vertex: number): number {
  const { arcs } = masses;
  const z = arcs[vertex].origin;
  let sum = 0;
  let angle = 0;
  for (let step = 0; step < arcs.length; step++) {
    const k = (vertex + step) % arcs.length;
    const starts = step === 0;
    const ends = step === arcs.length - 1;
    const base = masses.base(k);
    for (const panel of starts || ends ? base : panelsFor(arcs[k], base, z)) {
      masses.on(k, panel).forEach((mass, j) => {
        const theta = panel.angles[j];
        // On the two pieces that meet at z, subtracting points would lose the direction to rounding.
        let away: Complex;
        if (starts && (!ends || theta > Math.PI / 2)) away = arcs[k].fromStart(theta);
        else if (ends) away = arcs[k].fromEnd(theta);
        else away = sub(panel.points[j], z);
        angle = nearTo(angle, arg(away));
        sum += mass * angle;
      });
    }
  }
  return (shape.orientation * nearTo(0, sum - arg(z) - Math.PI)) / TURN;
}

const isSharp = (shape: Boundary, vertex: number): boolean => shape.interiorAngle(vertex) > SHARP;

/** Each piece's measure, with what has leaked across the tips of cusps put back. */
export function measuresOf(shape: Boundary, masses: Masses): number[] {
  const measures = masses.coefficients.map((phi) => Math.PI * phi[0]);
  for (const vertex of measures.keys()) {
    if (!isSharp(shape, vertex)) continue;
    const leak = leakAt(shape, masses, vertex);
    measures[vertex] += leak;
    measures[(vertex || measures.length) - 1] -= leak;
  }
  return measures;
}

/** The largest leak across any other vertex. */
export function largestLeak(shape: Boundary, masses: Masses, control: Control): number {
  // The paper's shapes are convex, so that no parts lie back to back.
  if (shape.provenance.builtIn) return 0;
  return shape.pieces.reduce((most, _, vertex, { length }) => {
    checkpoint(control, vertex / length);
    return isSharp(shape, vertex) ? most : Math.max(most, Math.abs(leakAt(shape, masses, vertex)));
  }, 0);
}
