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

function solve({ shape, at }, tolerance, solver = library.solveAdaptive) {
  const { value, seconds } = timed(() => solver(shape, { at, tolerance }));
  return {
    seconds,
    error: value.error,
    converged: value.converged,
    first: value.pieces.slice(0, 100),
  };
}

/** Microseconds a point, each way, for points that are spread evenly over the region, or the disk. */
function points({ shape, at }, count) {
  const spiral = (k, total, radius) =>
    library.polar(radius * Math.sqrt((k + 0.5) / total), k * 2.399963229728653);
  const inside = [];
  const reach = Math.max(
    ...shape.pieces.map((piece) =>
      Math.max(...[-1, 0].map((t) => Math.hypot(piece.point(t).x, piece.point(t).y))),
    ),
  );
  const locator = library.region?.([shape]) ?? shape;
  for (let k = 0; inside.length < count; k++) {
    const z = {
      x: reach * (2 * ((k * 0.7548776662466927) % 1) - 1),
      y: reach * (2 * ((k * 0.5698402909980532) % 1) - 1),
    };
    if (locator.locate(z) === "inside") inside.push(z);
  }
  const disk = Array.from({ length: count }, (_, k) => spiral(k, count, 1));
  const map = library.conformalMap?.(shape, { at }) ?? library.solveAdaptive(shape, { at });
  const there = timed(() => map.forwardAll?.(inside) ?? inside.map(map.toDisk));
  const back = timed(() => map.inverseAll?.(disk) ?? disk.map(map.fromDisk));
  const error = there.value.reduce((most, value) => Math.max(most, value.error), 0);
  return { there: (1e6 * there.seconds) / count, back: (1e6 * back.seconds) / count, error };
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

/** Version 0.1.0 found the map with the measures. Now it waits until it is asked for. */
function withMap(shape, options) {
  const result = library.solveAdaptive(shape, options);
  result.toDisk(options.at);
  return result;
}

const jobs = {
  coast: () => solve(outline(library, size), 1e-10),
  roughCoast: () => solve(outline(library, size), 1e-6),
  coastMap: () => solve(outline(library, size), 1e-10, withMap),
  lake: () => solve(withLake(outline(library, size)), 1e-6, library.harmonicMeasure),
  flower: () => solve(flower(size), 1e-6),
  star: () => solve(jaggedStar(library, size), 1e-6),
  snowflake: () => solve(flake(size), 1e-10),
  holes: () => solve(perforated(library, size), 1e-10, library.harmonicMeasure),
  stadiumPoints: () => points({ shape: library.stadium(1), at: { x: 0, y: 0 } }, size),
  snowflakePoints: () => points(flake(4), size),
};
console.log(JSON.stringify({ ...jobs[name](), megabytes: process.resourceUsage().maxRSS / 1024 }));
