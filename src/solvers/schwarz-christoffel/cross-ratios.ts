// The parameter problem in cross-ratios of a Delaunay triangulation, after Driscoll and Vavasis.
//
// Each diagonal has a quadrilateral round it. The unknown is the logarithm of the cross-ratio of
// its four prevertices. The equation is that log |cross-ratio| of their images equals that of the
// polygon's four vertices. Its Jacobian is near the identity, however crowded the prevertices are.
// So the polygon's own values are a good first guess, and the residual is a good step. The images
// come from a single sweep of side lengths, where the original method integrates each quadrilateral
// anew.
//
//                    o
//        child + 1  / \  child          |child| · |after|
//                  o---o  ← edge       ----------------------  is the modulus of the cross-ratio.
//            after  \ /  before        |child + 1| · |before|
//                    o
//             towards the root

import { type Complex, abs, cross, distance, scale, sub } from "../../numerics/complex";
import { largestMagnitude } from "../../numerics/vector";
import { type Iteration, accelerate, difference } from "./anderson";
import { largest, logAdd, logDoubleAngle, logSinHalf } from "./logarithms";
import { measureErrorFrom, lengthResiduals } from "./residuals";
import type { Polygon } from "./polygon";
import { Triangulation, following, preceding } from "./triangulation";

/**
 * The iteration ends after so many sweeps, or so many in a row without progress. Both are
 * empirical.
 */
const MAX_SWEEPS = 300;
const PATIENCE = 15;
/**
 * It aims at a residual near rounding level. Below NOISE, a lack of progress is put down to
 * rounding.
 */
const GOAL = 5e-14;
const NOISE = 1e-10;
/** The longest step in the logarithm of a cross-ratio. */
const STRIDE = 2;

export interface Callbacks {
  /** The logarithms of the side lengths that these gaps give. Their errors will grow by `gain`. */
  measure(polygon: Polygon, logGaps: Float64Array, gain: number): Float64Array;
  /** Reports how much of the triangulation is made. */
  prepare(fraction: number): void;
  /** Reports each trial's largest residual. */
  report(size: number): void;
}

/**
 * The triangulation as a tree of edges, each with the part of the boundary that it cuts off from
 * the triangle round `at`. Edges 0 to 2 are that triangle's, and parents come before children.
 */
interface Tree {
  /** The polygon, with its sides cut. */
  readonly fine: Polygon;
  /** For each side of `fine`, the polygon's side that it is part of, its edge, and its direction. */
  readonly parts: readonly { side: number; edge: number; heading: Complex }[];
  /** A diagonal's edge, the first of the two edges beyond it, and the other two of its own triangle. */
  readonly diagonals: readonly { edge: number; child: number; before: number; after: number }[];
  readonly edges: number;
}

/** The first edge of the triangle that holds the origin, or that comes nearest to holding it. */
function rootOf({ points, starts }: Triangulation): number {
  const depthPast = (edge: number): number => {
    const p = points[starts[edge]];
    const q = points[starts[following(edge)]];
    return cross(p, q) / distance(p, q);
  };
  let root = 0;
  let deepest = -Infinity;
  for (let first = 0; first < starts.length; first += 3) {
    const depth = Math.min(depthPast(first), depthPast(first + 1), depthPast(first + 2));
    if (depth > deepest) [root, deepest] = [first, depth];
  }
  return root;
}

function treeOf(polygon: Polygon, mesh: Triangulation): Tree {
  const { points, starts, twins } = mesh;
  const root = rootOf(mesh);
  const edges = [0, 1, 2].map((k) => ({
    inMesh: root + k,
    before: (k + 2) % 3,
    after: (k + 1) % 3,
  }));
  const diagonals: Tree["diagonals"][number][] = [];
  const edgeFrom = new Int32Array(points.length);
  for (const [edge, { inMesh, before, after }] of edges.entries()) {
    const twin = twins[inMesh];
    if (twin < 0) edgeFrom[starts[inMesh]] = edge;
    else {
      const child = edges.length;
      diagonals.push({ edge, child, before, after });
      edges.push(
        { inMesh: following(twin), before: edge, after: child + 1 },
        { inMesh: preceding(twin), before: child, after: edge },
      );
    }
  }

  const { vertices, lengths } = polygon;
  const order = [0];
  for (let k = mesh.next(0); k !== 0; k = mesh.next(k)) order.push(k);
  let side = 0;
  const parts = order.map((k) => {
    if (k < vertices.length) side = k;
    const heading = scale(
      sub(vertices[(side + 1) % vertices.length], vertices[side]),
      1 / lengths[side],
    );
    return { side, edge: edgeFrom[k], heading };
  });
  // The parts of a side must add up to it, however their ends were rounded.
  const cut = order.map((k) => distance(points[k], points[mesh.next(k)]));
  const sums = lengths.map(() => 0);
  parts.forEach(({ side }, k) => (sums[side] += cut[k]));
  const fine = {
    ...polygon,
    vertices: order.map((k) => points[k]),
    exponents: order.map((k) => polygon.exponents[k] ?? 0),
    lengths: parts.map(({ side }, k) => cut[k] * (lengths[side] / sums[side])),
  };
  return { fine, parts, diagonals, edges: edges.length };
}

/** The length of each edge, for the polygon with the right angles and these sides. */
function edgeLengthsOf(
  { parts, diagonals, edges }: Tree,
  lengths: ArrayLike<number>,
): Float64Array {
  const x = new Float64Array(edges);
  const y = new Float64Array(edges);
  parts.forEach(({ edge, heading }, k) => {
    x[edge] = heading.x * lengths[k];
    y[edge] = heading.y * lengths[k];
  });
  for (let k = diagonals.length - 1; k >= 0; k--) {
    const { edge, child } = diagonals[k];
    x[edge] = x[child] + x[child + 1];
    y[edge] = y[child] + y[child + 1];
  }
  return x.map((_, edge) => abs({ x: x[edge], y: y[edge] }));
}

/**
 * A diagonal across a narrow neck is the small sum of long edges beyond it. This is the worst
 * ratio.
 */
function cancellationIn(tree: Tree): number {
  const sizes = edgeLengthsOf(tree, tree.fine.lengths);
  const longest = sizes.slice();
  return tree.diagonals.reduceRight((worst, { edge, child }) => {
    longest[edge] = Math.max(longest[edge], longest[child], longest[child + 1]);
    return Math.max(worst, longest[edge] / sizes[edge]);
  }, 1);
}

/** log |cross-ratio| at each diagonal, for the polygon with these sides. */
function crossRatiosOf(tree: Tree, lengths: ArrayLike<number>): Float64Array {
  const { diagonals } = tree;
  const sizes = edgeLengthsOf(tree, lengths);
  const crossRatios = new Float64Array(diagonals.length);
  diagonals.forEach(({ child, before, after }, k) => {
    crossRatios[k] = Math.log((sizes[child] / sizes[child + 1]) * (sizes[after] / sizes[before]));
  });
  return crossRatios;
}

/** The gaps that have these cross-ratios, with the first triangle's prevertices evenly spaced. */
function logGapsOf({ parts, diagonals, edges }: Tree, crossRatios: Float64Array): Float64Array {
  const logArcs = new Float64Array(edges).fill(Math.log((2 * Math.PI) / 3));
  const logChords = new Float64Array(edges).fill(logSinHalf(logArcs[0]));
  diagonals.forEach(({ edge, child, before, after }, k) => {
    // An arc g is cut into parts with chords as r : 1 where tan(g₁/2) = r sin(g/2) / (1 + r
    // cos(g/2)).
    const logRatio = crossRatios[k] + logChords[before] - logChords[after];
    const logCosine = Math.log(Math.cos(Math.exp(logArcs[edge]) / 2));
    for (let j = 0; j < 2; j++) {
      const logTangent = logChords[edge] - logAdd(j === 0 ? -logRatio : logRatio, logCosine);
      logArcs[child + j] = logDoubleAngle(logTangent, 1);
      logChords[child + j] = logSinHalf(logArcs[child + j]);
    }
  });
  return new Float64Array(parts.length).map((_, k) => logArcs[parts[k].edge]);
}

/**
 * The logarithms of the polygon's gaps; or nothing if it has no triangulation of that size. It stops
 * early once no measure can be out by more than `enough`.
 */
export function solveByCrossRatios(
  polygon: Polygon,
  mostPoints: number,
  enough: number,
  { measure, report, prepare }: Callbacks,
): Float64Array | undefined {
  const mesh = new Triangulation(polygon.vertices, polygon.exponents);
  if (!mesh.fill(prepare) || !mesh.refine(mostPoints, () => prepare(1))) return undefined;
  const tree = treeOf(polygon, mesh);
  const wanted = crossRatiosOf(tree, tree.fine.lengths);
  const gain = cancellationIn(tree);
  const sides = [...tree.parts.keys()];
  const measureError = (logLengths: Float64Array): number =>
    measureErrorFrom(tree.fine, sides, lengthResiduals(tree.fine, sides, logLengths));
  const iteration: Iteration = {
    goal: GOAL,
    noise: () => NOISE,
    isLocal: true,
    evaluate(guess) {
      const logLengths = measure(tree.fine, logGapsOf(tree, guess), gain);
      const longest = largest(logLengths);
      const lengths = logLengths.map((value) => Math.exp(value - longest));
      const residuals = difference(wanted, crossRatiosOf(tree, lengths));
      const size = largestMagnitude(residuals);
      report(size);
      return {
        guess,
        residuals,
        size,
        isEnough: size < enough && measureError(logLengths) < enough,
      };
    },
    advance: (guess, step) =>
      guess.map((value, k) => value + Math.max(-STRIDE, Math.min(STRIDE, step[k]))),
  };
  const { guess } = accelerate(iteration, iteration.evaluate(wanted), MAX_SWEEPS, PATIENCE);
  const logGaps = new Float64Array(polygon.vertices.length).fill(-Infinity);
  logGapsOf(tree, guess).forEach((logGap, k) => {
    const { side } = tree.parts[k];
    logGaps[side] = logAdd(logGaps[side], logGap);
  });
  return logGaps;
}
