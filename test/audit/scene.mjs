// A model, moved, turned and scaled, and the points at which it is examined.
//
// A model has `loops`, `questions`, and the `parameters` that it was made from. A loop is a list of
// vertices, or of `{ series, from, to }`: the curve Σ c e^(ikθ) over the pairs [k, c] of the series.
// The region is on each loop's left. A model may also have:
//
//   outside         the region holds infinity
//   regionOnRight   the pieces that have it on their right instead, as on a free slit
//   blur            how far rounding has moved the walls, as a share of the largest coordinate
//   margin          how far points keep from the ends of a piece, in its parameter
//   asGiven         do not move it

import { EPSILON } from "./ledger.mjs";
import { I, ONE, ZERO, atan, exp, precise, sum } from "./precise.mjs";

/** Far less than rounding, yet it settles which side of a wall or a branch cut is meant. */
const JUST_INSIDE = 2 ** -75;

export const show = ({ x, y }) => `(${x}, ${y})`;

/** z ↦ factor z + shift. The factor is a Gaussian integer times 2^k, so short vertices stay exact. */
function drawPlacement(random, size) {
  const scale = 2 ** random.integer(-12, 8);
  const factor = precise(random.integer(1, 7), random.integer(-7, 7)).times(
    random.pick([ONE, I, ONE.negative, I.negative]).times(scale),
  );
  const step = 2 ** Math.floor(Math.log2(factor.size * size)) * random.pick([0, 1 / 8, 1 / 8, 1]);
  return { factor, shift: precise(random.integer(-8, 8), random.integer(-8, 8)).times(step) };
}

/** The point of a piece at a complex parameter t. Those with Im t > 0 are on its left. */
function pointOf({ series, from, to, start, end, bulge }, t) {
  if (series) {
    const angle = t.plus(1).times(precise(to).minus(from)).overInteger(2).plus(from);
    return sum(series.map(([k, c]) => exp(angle.times(precise(0, k))).times(c)));
  }
  const half = precise(end).minus(start).overInteger(2);
  if (!bulge) return half.times(t.plus(1)).plus(start);
  const halfAngle = atan(bulge).times(precise(0, 2));
  const turn = exp(halfAngle);
  const along = exp(halfAngle.times(t)).minus(turn.real).over(turn.imaginary.times(I));
  return half.times(along.plus(1)).plus(start);
}

function traceOf(series) {
  return (angle) => {
    const z = { x: 0, y: 0 };
    for (const [k, { x, y }] of series) {
      const [cos, sin] = [Math.cos(k * angle), Math.sin(k * angle)];
      z.x += x * cos - y * sin;
      z.y += x * sin + y * cos;
    }
    return z;
  };
}

export class Scene {
  constructor(library, model, random, ledger, describe) {
    Object.assign(this, { library, model, random, ledger, describe, tolerance: ledger.tolerance });
    this.pieces = model.loops.flatMap((loop) =>
      loop.map((one, k) =>
        one.series ? one : { start: one, end: loop[(k + 1) % loop.length], bulge: one.bulge },
      ),
    );
    const outline = this.pieces.map((piece) => pointOf(piece, ZERO));
    const extent = Math.max(...outline.map((z) => z.size), ...this.pieces.map(startSize));
    const { factor, shift } =
      model.asGiven || random.chance(0.25)
        ? { factor: ONE, shift: ZERO }
        : drawPlacement(random, extent);
    Object.assign(this, { factor, shift, size: extent * factor.size });
    /** The spacing of doubles at the shape's largest coordinate. */
    this.grain = EPSILON * (this.size + shift.size);
    this.blur = ((model.blur ?? 0) * this.grain) / EPSILON;
    const loops = model.loops.map((loop) => loop.map((one) => this.#placed(one)));
    this.shape = library.region(loops, { outside: Boolean(model.outside) });
  }

  #placed({ series, from, to, x, y, bulge = 0 }) {
    if (series) {
      const turned = series.map(([k, c]) => [k, this.factor.times(c).rounded]);
      return this.library.parametric(traceOf([...turned, [0, this.shift.rounded]]), from, to);
    }
    const vertex = this.place({ x, y });
    if (!this.blur && vertex.minus(vertex.rounded).size > 0)
      throw new Error(`The audit cannot move the vertex ${show({ x, y })} exactly.`);
    return { ...vertex.rounded, bulge };
  }

  place(z) {
    return this.factor.times(z).plus(this.shift);
  }

  /** From the placed shape back to the model. */
  pull(z) {
    return precise(z).minus(this.shift).over(this.factor);
  }

  /** The exact point of a piece at t, or at a depth into the region, in units of t. */
  beside(piece, t, depth = JUST_INSIDE) {
    const side = this.model.regionOnRight?.includes(piece) ? -1 : 1;
    return this.place(pointOf(this.pieces[piece], precise(t, side * depth)));
  }

  /** A piece and its t. Gaps and corners lie at the middle or the ends, so those are favoured. */
  drawPlace() {
    const { random, model } = this;
    const margin = model.margin ?? 1e-4;
    const t = random.pick([
      random.between(0, 1 - margin),
      random.between(0, 1 - margin),
      random.logUniform(1e-4, 0.5),
      1 - random.logUniform(margin, 0.5),
    ]);
    return { piece: random.integer(0, this.pieces.length - 1), t: random.pick([t, -t]) };
  }

  /**
   * A point in the "middle", "near" a wall or on a "wall", of those that `admits` lets pass, in the
   * model's coordinates. The solver is asked at `z`, which is `exact` rounded.
   */
  drawPoint(kind, admits = () => true) {
    const { shape } = this;
    for (let tries = 0; tries < 2000; tries++) {
      const { piece, t } = this.drawPlace();
      const exact = kind === "wall" ? this.beside(piece, t) : this.#inside(kind, piece, t);
      if (!exact || !admits(this.pull(exact))) continue;
      const z = exact.rounded;
      const { wall, distance } = shape.nearest(z);
      // A point on a slit has two values, so one beside it takes its place.
      if (kind === "wall" && wall.twin) return this.drawPoint("near", admits);
      return { kind, z, exact, distance, where: `at ${show(z)}, piece ${piece}, t = ${t}` };
    }
    throw new Error(`The audit found no ${kind} point.`);
  }

  #inside(kind, piece, t) {
    const { shape, random } = this;
    let depth = kind === "near" ? random.logUniform(1e-9, 1e-2) : random.between(0.2, 0.8);
    for (; depth > 1e-12; depth /= 4) {
      const z = this.beside(piece, t, depth).rounded;
      if (shape.locate(z) !== "inside") continue;
      return shape.nearest(z).distance > 1000 * this.grain ? precise(z) : undefined;
    }
  }

  /** Three points of each kind. */
  drawPoints(admits) {
    return ["middle", "near", "wall"].flatMap((kind) =>
      [0, 1, 2].map(() => this.drawPoint(kind, admits)),
    );
  }

  /** A start or a pole: mostly the deepest of a few points, sometimes any. */
  drawStart(admits) {
    const count = this.random.pick([1, 4, 4]);
    const points = Array.from({ length: count }, () => this.drawPoint("middle", admits));
    return points.reduce((best, one) => (one.distance > best.distance ? one : best)).z;
  }

  /** Puts one of the library's questions, and gives its options for the report. */
  ask(name, options = {}) {
    this.describe(`: ${name} ${JSON.stringify(options)}`);
    const { shape, tolerance } = this;
    return this.ledger.note(this.library[name](shape, { ...options, tolerance }));
  }
}

const startSize = ({ start }) => (start ? Math.hypot(start.x, start.y) : 0);
