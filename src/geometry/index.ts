// The shapes that every solver works on.
//
//     curves/      segments, arcs and smooth curves: the pieces of a boundary
//     searching/   a tree of boxes over curves, for nearest points, winding numbers and intersections
//     regions/     Boundary, one simple closed chain; Region, with holes, slits and the outside
//     panels/      curves cut into the short parts on which integral equations are discretised

export { type Arc, arc } from "./curves/arc";
export type { Curve } from "./curves";
export { type Boundary, boundary } from "./regions/boundary";
export { interiorPoint } from "./regions/interior-point";
export { type Parametric, parametric } from "./curves/parametric";
export { type Region, type Shape, region } from "./regions/region";
export { type Segment, segment } from "./curves/segment";
export { type Vertex, fromVertices, inscribedPolygon, rectangle, stadium } from "./regions/shapes";
