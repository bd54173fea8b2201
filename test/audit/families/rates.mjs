// Walls that absorb only in part, at rates from 1e-9 to 1e9; and the mean time from a random start.

import { EPSILON } from "../ledger.mjs";
import { I, ONE, PI, abs, exp, log, precise, square, sum } from "../precise.mjs";
import { checkConstant, checkPieces, exitTimeQuestion } from "../questions/checks.mjs";
import { box, circle, hole, loop } from "./outlines.mjs";

const drawRate = (random) =>
  random.chance(0.4) ? random.logUniform(1e-2, 1e2) : random.logUniform(1e-9, 1e9);

/** The condition for the placed shape, and the precise rate that this makes in the model. */
function placedRate(scene, pieces, rate) {
  const condition = { pieces, rate: rate / scene.factor.size };
  return [condition, abs(scene.factor).times(condition.rate)];
}

/** `exact` is the model's mean, to within `accuracy` of itself. */
function checkMean(scene, options, exact, accuracy = 0) {
  const { mean, error, converged } = scene.ledger.note(scene.ask("exitTime", options).meanTime());
  const placed = scene.factor.times(scene.factor.conjugate).times(exact).x;
  checkConstant(scene, "mean time", {
    found: mean,
    estimate: error,
    exact: placed,
    doubt: accuracy * placed,
    unit: converged && placed,
  });
}

/** 1, 3, 5, … below the limit, the greatest first. */
const oddBelow = (limit) => Array.from({ length: limit / 2 }, (_, k) => limit - 1 - 2 * k);

/** In the unit disk, the mode rⁿ of the data is damped by K/(K + n). The time is (1 − r²)/2 + 1/K. */
function disk(random) {
  const rate = drawRate(random);
  const posed = (ask) => (scene) => {
    const [condition, K] = placedRate(scene, [0, 1], rate);
    ask(scene, [condition], K);
  };
  const measure = posed((scene, conditions, K) => {
    const at = scene.drawStart((z) => z.size < 0.7);
    const modes = oddBelow(140).map((n) =>
      exp(log(scene.pull(at)).times(n))
        .imaginary.times(K.over(K.plus(n)))
        .overInteger(n),
    );
    const excess = sum(modes).times(2).over(PI);
    const result = scene.ask("harmonicMeasure", { at, conditions });
    checkPieces(scene, "measure with rates", result, (k) => excess.times(k ? -1 : 1).plus(0.5).x, {
      at,
    });
  });
  const exitTime = posed((scene, conditions, K) =>
    exitTimeQuestion(() => ONE.over(K).plus(0.5), 1, { conditions })(scene),
  );
  const mean = posed((scene, conditions, K) =>
    checkMean(scene, { conditions }, ONE.over(K).plus(0.25)),
  );
  return {
    parameters: { shape: "disk", rate },
    loops: [circle(0, 0, 1)],
    questions: { measure, exitTime, mean },
  };
}

/** With a rate on each wall of a ring, the time is a + b log r − r²/2. */
function ring(random) {
  const radius = random.pick([random.integer(1, 7) / 8, 1 - random.dyadic(1 / 128, 1 / 8)]);
  const rates = [drawRate(random), drawRate(random)];
  const [modulus, area] = [log(precise(radius)).negative, square(precise(radius))];
  const posed = (ask) => (scene) => {
    const [[outer, K], [inner, k]] = rates.map((rate, wall) =>
      placedRate(scene, [2 * wall, 2 * wall + 1], rate),
    );
    // Each wall is a resistance, in series with the ring's own.
    const [outside, inside] = [ONE.over(K), ONE.over(k.times(radius))];
    const resistance = sum([outside, modulus, inside]);
    const b = sum([outside, ONE.minus(area).overInteger(2), inside.times(area)]).over(resistance);
    const a = ONE.minus(b).times(outside).plus(0.5);
    ask(scene, [outer, inner], { outside, resistance, a, b });
  };
  const measure = posed((scene, conditions, { outside, resistance }) => {
    // From the axis, the two halves of each circle are equally likely.
    const at = scene.place({ x: (1 + radius) / 2, y: 0 }).rounded;
    const onHole = outside.minus(log(scene.pull(at))).over(resistance);
    const exact = (piece) => (piece < 2 ? ONE.minus(onHole) : onHole).x / 2;
    checkPieces(
      scene,
      "measure with rates",
      scene.ask("harmonicMeasure", { at, conditions }),
      exact,
      { at },
    );
  });
  const exitTime = posed((scene, conditions, { a, b }) =>
    exitTimeQuestion((z) => log(z).times(b).plus(a), (1 - radius) / 2, { conditions })(scene),
  );
  const mean = posed((scene, conditions, { a, b }) => {
    const meanLog = modulus.times(area).over(ONE.minus(area)).minus(0.5);
    checkMean(scene, { conditions }, a.plus(b.times(meanLog)).minus(area.plus(1).overInteger(4)));
  });
  return {
    parameters: { shape: "ring", radius, rates },
    loops: [circle(0, 0, 1), hole(0, 0, radius)],
    questions: { measure, exitTime, mean },
  };
}

/** Σ over odd n of the mean time that the ends take from the strip's 1/6, in doubles. */
function meanInRectangle(length, rate) {
  const lost = oddBelow(40000).reduce((total, n) => {
    const [wave, tanh] = [n * Math.PI, Math.tanh((n * Math.PI * length) / 2)];
    return total + (32 * tanh) / (length * wave ** 5 * (1 + (wave * tanh) / rate));
  }, 0);
  return 1 / 6 - lost;
}

/** A rectangle whose ends have a rate and whose sides absorb, by separation of variables. */
function rectangle(random) {
  const [length, rate] = [random.dyadic(1, 16), drawRate(random)];
  // A quarter from the ends, the terms after these are below 1e-21.
  const admits = ({ x }) => Math.abs(x - length / 2) < length / 2 - 1 / 4;
  const waves = oddBelow(64).map((n) => PI.times(n));
  /** Its real part is sin(wave · y) e^(wave · x). */
  const mode = (wave, z) => exp(z.times(wave)).over(I);
  /** The part of the data 1 on both ends that is even about the middle (sign 1), or the odd part (−1). */
  const series = (z, K, sign, weight) =>
    sum(
      waves.map((wave) => {
        const far = exp(wave.times(-length)).times(sign);
        const shape = mode(wave, z.minus(length)).minus(mode(wave, z.negative).times(sign));
        const atEnd = K.times(far.plus(1)).plus(wave.times(ONE.minus(far)));
        return shape.times(K).over(atEnd).times(weight(wave));
      }),
    );
  return {
    parameters: { shape: "rectangle", length, rate },
    loops: [box(length, 1)],
    questions: {
      measure(scene) {
        const [condition, K] = placedRate(scene, [1, 3], rate);
        const at = scene.drawStart(admits);
        const [even, odd] = [1, -1].map((sign) =>
          series(scene.pull(at), K, sign, (wave) => precise(2).over(wave)),
        );
        const { pieces, errors, converged } = scene.ask("harmonicMeasure", {
          at,
          conditions: [condition],
        });
        const ends = { pieces: [pieces[1], pieces[3]], errors: [errors[1], errors[3]], converged };
        checkPieces(scene, "measure with rates", ends, (k) => even.plus(odd.times(k ? -1 : 1)).x, {
          at,
          doubt: 1e-20,
        });
      },
      exitTime(scene) {
        const [condition, K] = placedRate(scene, [1, 3], rate);
        const weight = (wave) => precise(8).over(wave.times(square(wave)));
        const time = (z) =>
          square(z)
            .overInteger(2)
            .minus(z.times(I))
            .minus(series(z, K, 1, weight));
        exitTimeQuestion(time, 0.5, { conditions: [condition], admits })(scene);
      },
      mean(scene) {
        const conditions = scene.random.chance(0.5) ? [placedRate(scene, [1, 3], rate)[0]] : [];
        const exact = meanInRectangle(length, conditions.length > 0 ? rate : Infinity);
        checkMean(scene, { conditions }, exact, 8 * EPSILON);
      },
    },
  };
}

/** A corridor with mirrors for sides and a rate at one end, where the time is L² − x² + 2L/K. */
function corridor(random) {
  const [length, rate] = [random.dyadic(2, 300), drawRate(random)];
  const posed = (ask) => (scene) => {
    const [condition, K] = placedRate(scene, [1], rate);
    ask(
      scene,
      { reflect: [0, 2, 3], conditions: [condition] },
      precise(2 * length)
        .over(K)
        .plus(length ** 2),
    );
  };
  return {
    parameters: { shape: "corridor", length, rate },
    loops: [box(length, 1)],
    questions: {
      exitTime: posed((scene, options, longest) =>
        exitTimeQuestion((z) => longest.minus(square(z).overInteger(2)), 0.5, options)(scene),
      ),
      mean: posed((scene, options, longest) =>
        checkMean(scene, options, longest.minus(precise(length ** 2).overInteger(3))),
      ),
    },
  };
}

/** In any polygon that is seen whole from 0, the time is C − r²/2 if the rate is z·n over that. */
function star(random) {
  const count = random.integer(5, 24);
  const onGrid = (value) => Math.round(value * 1024) / 1024;
  const vertices = loop(
    ...Array.from({ length: count }, (_, k) => {
      const [radius, angle] = [random.between(0.2, 1), (2 * Math.PI * k) / count];
      return [onGrid(radius * Math.cos(angle)), onGrid(radius * Math.sin(angle))];
    }),
  );
  const longest = 1 + random.dyadic(2 ** -4, 2 ** 30);
  // Each side makes a triangle with 0. These are twice its area, and six times its mean of r².
  const triangles = vertices.map((vertex, k) => {
    const [a, b] = [precise(vertex), precise(vertices[(k + 1) % count])];
    const moment = sum([a.times(a.conjugate), a.times(b.conjugate), b.times(b.conjugate)]).real;
    const twice = a.conjugate.times(b).imaginary;
    return { twice, moment, height: twice.over(abs(b.minus(a))).x };
  });
  const mean = (scene) => {
    const [scale, centre] = [scene.factor.size, scene.shift.rounded];
    const rate = ({ x, y }, piece) =>
      triangles[piece].height /
      scale /
      (longest - (Math.hypot(x - centre.x, y - centre.y) / scale) ** 2 / 2);
    const meanSquare = sum(triangles.map(({ twice, moment }) => twice.times(moment)))
      .over(sum(triangles.map(({ twice }) => twice)))
      .overInteger(6);
    const conditions = [{ pieces: [...vertices.keys()], rate }];
    // The rate has its own rounding.
    checkMean(
      scene,
      { conditions },
      precise(longest).minus(meanSquare.overInteger(2)),
      4 * EPSILON,
    );
  };
  return { parameters: { shape: "star", count, longest }, loops: [vertices], questions: { mean } };
}

export const rates = (random) =>
  random.pick([disk, ring, rectangle, rectangle, corridor, star])(random);
