// The boundary as ../../packed-edges.ts writes it, and the search for its nearest edges.

/**
 * A segment or an arc. Its own coordinates start at its middle: u along the tangent there, and v
 * to the left. It is symmetric in u, so one end is described.
 */
@unmanaged
export class Edge {
  x: f64;
  y: f64;
  axisX: f64;
  axisY: f64;
  endU: f64;
  endV: f64;
  endTangentU: f64;
  endTangentV: f64;
  curvature: f64;
  /** A disk up to this radius that touches the edge does not cut it. */
  maxRadius: f64;
  /** The pieces that its two sides count for. */
  left: f64;
  right: f64;
}

/** A tilted box round an edge, or round two boxes: the next in memory, and `second`. */
@unmanaged
class Box {
  x: f64;
  y: f64;
  axisX: f64;
  axisY: f64;
  halfLength: f64;
  halfWidth: f64;
  /** 0 in a box round an edge. */
  second: f64;
  edge: f64;
}

/** The two edges nearest to a point, and the distances of the three nearest. */
@unmanaged
class Neighbours {
  first: Edge;
  second: Edge;
  toFirst: f64;
  toSecond: f64;
  toThird: f64;
}

/** Further than any edge from any cell. */
const FAR: f64 = 4;

let edges: usize = 0;
let boxes: usize = 0;
const found = changetype<Neighbours>(memory.data(i32(offsetof<Neighbours>()), 8));
/** An edge far from everything, for a cell that has fewer than two. */
export const farEdge = changetype<Edge>(memory.data<f64>([100, 0, 1, 0, 1, 0, 1, 0, 0, 0, 0, 0]));

export function allocateEdges(numbers: usize): usize {
  return (edges = heap.alloc(8 * numbers));
}

export function allocateBoxes(numbers: usize): usize {
  return (boxes = heap.alloc(8 * numbers));
}

function distanceToEdge(edge: Edge, x: f64, y: f64): f64 {
  const u = abs((x - edge.x) * edge.axisX + (y - edge.y) * edge.axisY);
  const v = (y - edge.y) * edge.axisX - (x - edge.x) * edge.axisY;
  const pastU = u - edge.endU;
  const pastV = v - edge.endV;
  if (pastU * edge.endTangentU + pastV * edge.endTangentV > 0) {
    return sqrt(pastU * pastU + pastV * pastV);
  }
  const radialU = edge.curvature * u;
  const radialV = edge.curvature * v - 1;
  return abs(radialU * u + radialV * v - v) / (1 + sqrt(radialU * radialU + radialV * radialV));
}

function squaredDistanceToBox(box: Box, x: f64, y: f64): f64 {
  const along = abs((x - box.x) * box.axisX + (y - box.y) * box.axisY) - box.halfLength;
  const across = abs((y - box.y) * box.axisX - (x - box.x) * box.axisY) - box.halfWidth;
  // (a + |a|) / 2 is max(a, 0) with no branch.
  return ((along + abs(along)) * along + (across + abs(across)) * across) / 2;
}

/** A tie goes to the earlier edge, whichever was met first. */
function beats(edge: Edge, distance: f64, rival: Edge, toRival: f64): bool {
  if (distance != toRival) return distance < toRival;
  return changetype<usize>(edge) < changetype<usize>(rival);
}

function consider(edge: Edge, x: f64, y: f64): void {
  // An arc lies in several boxes.
  if (edge == found.first || edge == found.second) return;
  const distance = distanceToEdge(edge, x, y);
  if (!beats(edge, distance, found.second, found.toSecond)) {
    if (distance < found.toThird) found.toThird = distance;
    return;
  }
  const nearest = beats(edge, distance, found.first, found.toFirst);
  found.toThird = found.toSecond;
  found.second = nearest ? found.first : edge;
  found.toSecond = nearest ? found.toFirst : distance;
  if (!nearest) return;
  found.first = edge;
  found.toFirst = distance;
}

function search(box: Box, x: f64, y: f64): void {
  if (box.second == 0) {
    consider(changetype<Edge>(edges + usize(box.edge) * offsetof<Edge>()), x, y);
    return;
  }
  const a = changetype<Box>(changetype<usize>(box) + offsetof<Box>());
  const b = changetype<Box>(boxes + usize(box.second) * offsetof<Box>());
  const toA = inline.always(squaredDistanceToBox(a, x, y));
  const toB = inline.always(squaredDistanceToBox(b, x, y));
  if (toB < toA && toB < found.toThird * found.toThird) search(b, x, y);
  if (toA < found.toThird * found.toThird) search(a, x, y);
  if (toB >= toA && toB < found.toThird * found.toThird) search(b, x, y);
}

/** The answer is overwritten by the next call. */
export function neighboursOf(x: f64, y: f64): Neighbours {
  found.first = found.second = farEdge;
  found.toFirst = found.toSecond = found.toThird = FAR;
  search(changetype<Box>(boxes), x, y);
  return found;
}
