// The stadium and the rectangle, with no discretisation. The stadium is a polygon of circular arcs,
// so its map f from the disk, with prevertices ±e^(±iφ), has the Schwarzian derivative
//
//     {f, z} = c / (z⁴ − 2 cos(2φ) z² + 1),    and p = 2φ/π.
//
// So f is a ratio of two solutions of a linear equation, and two conditions fix c and φ. The
// rectangle's map is an elliptic function. docs/methods/exact.md has the derivation. For polygons of arcs,
// see Driscoll and Trefethen, Schwarz–Christoffel Mapping (2002).
//
//     measure, decimal                 p to any number of digits, from L as an exact fraction
//     series, conditions, constants    the solutions, the two conditions, and Newton's method on them
//     map, strip                       the map in double precision, by way of an infinite strip
//     stadium-strip, patches           the stadium's map to that strip
//     rectangle-strip                  the rectangle's

export { type ExactMap, exactMap } from "./map";
export { type ExactMeasure, type ExactOptions, type ExactShape, exactMeasure } from "./measure";
