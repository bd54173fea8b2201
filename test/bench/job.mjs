// One job in a process of its own, so that its time and memory are its own: node job.mjs LIBRARY JOB SIZE.
import { createRequire } from "node:module";
import { jaggedStar, outline, perforated } from "../fixtures/hard-shapes.mjs";
import { snowflake } from "../fixtures/walk-shapes.mjs";

const [path, name, given] = process.argv.slice(2);
const library = createRequire(import.meta.url)(path);
const size = Number(given);
const flake = (level) => ({ shape: library.fromVertices(snowflake(level)), at: { x: 0, y: 0 } });

function timed(work) {
  const start = performance.now();
  const value = work();
  return { value, seconds: (performance.now() - start) / 1000 };
}

function solve({ shape, at }, tolerance, solver = library.harmonicMeasure) {
  const { value, seconds } = timed(() => solver(shape, { at, tolerance }));
  return {
    seconds,
    error: value.error,
    converged: value.converged,
    first: value.pieces.slice(0, 100),
  };
}

/** Points that are spread evenly over a shape which holds the origin. */
function spreadOver(shape, count) {
  const inside = [];
  const reach = Math.max(
    ...shape.pieces.map((piece) =>
      Math.max(...[-1, 0].map((t) => Math.hypot(piece.point(t).x, piece.point(t).y))),
    ),
  );
  const locator = library.region([shape]);
  for (let k = 0; inside.length < count; k++) {
    const z = {
      x: reach * (2 * ((k * 0.7548776662466927) % 1) - 1),
      y: reach * (2 * ((k * 0.5698402909980532) % 1) - 1),
    };
    if (locator.locate(z) === "inside") inside.push(z);
  }
  return inside;
}

/** A map of many points, there and back. */
function points({ shape, at }, count) {
  const inside = spreadOver(shape, count);
  const disk = Array.from({ length: count }, (_, k) =>
    library.polar(Math.sqrt((k + 0.5) / count), k * 2.399963229728653),
  );
  const map = library.conformalMap(shape, { at });
  const { seconds, value } = timed(() => [map.forwardAll(inside), map.inverseAll(disk)]);
  return { seconds, converged: value[0].every(({ error }) => error <= 1e-10) };
}

/** Green's function at many points. The release has no `evaluateAll`. */
function potentials({ shape, at }, count) {
  const inside = spreadOver(shape, count);
  const green = library.greensFunction(shape, { at });
  const { seconds, value } = timed(() => green.evaluateAll?.(inside) ?? inside.map(green.evaluate));
  const converged = value.every(({ warning }) => !warning);
  return { seconds, converged, first: value.slice(0, 100).map((one) => one.value), error: 1e-10 };
}

/** A question whose answer is one number. With several rounds, the quickest counts. */
function number(ask, field, rounds = 1) {
  const runs = Array.from({ length: rounds }, () => timed(ask));
  const { value } = runs[0];
  const seconds = Math.min(...runs.map((run) => run.seconds));
  return { seconds, converged: value.converged, first: [value[field]], error: value.error };
}

/** The coast, with a round lake beside the start. */
function withLake({ shape, at }) {
  const lake = [1, -1].map((side) => ({ x: at.x + 2000 + 500 * side, y: at.y, bulge: 1 }));
  return { shape: library.region([shape, lake]), at };
}

/** Smooth petals, which are the hard case for a triangulation. */
function flower(count) {
  const vertices = Array.from({ length: count }, (_, k) => {
    const angle = (2 * Math.PI * k) / count;
    return library.polar(1 + 0.3 * Math.cos(7 * angle) + 0.05 * Math.sin(31 * angle), angle);
  });
  return { shape: library.fromVertices(vertices), at: { x: 0.01, y: 0.02 } };
}

/** The same 1,000 vertices of rough coast, again and again round a circle. So all sizes are equally rough. */
function repeatedCoast(count) {
  const waves = Array.from({ length: 200 }, (_, k) => ({
    size: 40 / (k + 1) ** 1.25,
    rate: (2 * Math.PI * (k + 1)) / 1000,
    phase: 2.399963229728653 * k * k,
  }));
  const heights = Array.from({ length: 1000 }, (_, k) =>
    waves.reduce((sum, { size, rate, phase }) => sum + size * Math.cos(rate * k + phase), 0),
  );
  const step = (2 * Math.PI) / count;
  const vertices = Array.from({ length: count }, (_, k) =>
    library.polar(1e4 * (1 + step * heights[k % 1000]), step * k),
  );
  return { shape: library.fromVertices(vertices), at: { x: 0, y: 0 } };
}

/** A room behind a corridor 256 times as long as it is wide. Only the corridor's far end absorbs. */
function roomTime() {
  const width = 1 / 256;
  // prettier-ignore
  const corners = [[0, 0], [1, 0], [1, -0.5], [2, -0.5], [2, 0.5], [1, 0.5], [1, width], [0, width]];
  const room = library.region([corners.map(([x, y]) => ({ x, y }))]);
  return library.exitTime(room, { at: { x: 1.5, y: 0 }, reflect: [0, 1, 2, 3, 4, 5, 6] });
}

function ofCoast(ask, field) {
  const { shape, at } = outline(library, size);
  return number(() => ask(shape, { at }), field);
}

function fromOutside() {
  const shape = library.region([outline(library, size).shape], { outside: true });
  return solve({ shape }, 1e-10);
}

/** One round wire's capacity among twenty, or the matrix of them all. */
function wires(isMatrix) {
  const { shape } = perforated(library, 20);
  const conductors = Array.from({ length: 20 }, (_, k) => [4 + 2 * k, 5 + 2 * k]);
  const ask = isMatrix
    ? () => library.capacitanceMatrix(shape, { conductors })
    : () => library.capacity(shape, { plate: conductors[7] });
  return number(ask, "capacity", size);
}

const stadium = { shape: library.stadium(1), at: { x: 0, y: 0 } };
const onStadium = (ask, options, field) => number(() => ask(stadium.shape, options), field, size);

const jobs = {
  coast: () => solve(outline(library, size), 1e-10),
  coastMap: () => ofCoast(library.conformalMap, "conformalRadius"),
  coastCapacity: () => ofCoast((shape) => library.capacity(shape), "capacity"),
  coastTime: () => ofCoast(library.exitTime, "time"),
  coastOutside: fromOutside,
  repeatedCoast: () => solve(repeatedCoast(size), 1e-6),
  lake: () => solve(withLake(repeatedCoast(size)), 1e-6),
  flower: () => solve(flower(size), 1e-6),
  star: () => solve(jaggedStar(library, size), 1e-6),
  snowflake: () => solve(flake(size), 1e-10),
  holes: () => solve(perforated(library, size), 1e-10),
  room: () => number(roomTime, "time"),
  stadiumMeasure: () => onStadium(library.harmonicMeasure, {}, "p"),
  stadiumMirrors: () => onStadium(library.exitTime, { reflect: [0, 2] }, "time"),
  stadiumMap: () => onStadium(library.conformalMap, {}, "conformalRadius"),
  stadiumPoints: () => points(stadium, size),
  snowflakePoints: () => points(flake(4), size),
  stadiumPotentials: () => potentials(stadium, size),
  snowflakePotentials: () => potentials(flake(4), size),
  oneWire: () => wires(false),
  allWires: () => wires(true),
};
console.log(JSON.stringify({ ...jobs[name](), megabytes: process.resourceUsage().maxRSS / 1024 }));
