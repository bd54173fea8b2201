export { type Arc, arc } from "./curves/arc";
export type { Curve } from "./curves";
export { type Boundary, boundary } from "./regions/boundary";
export { interiorPoint } from "./regions/interior-point";
export { type Parametric, parametric } from "./curves/parametric";
export { type Region, type Shape, region } from "./regions/region";
export { type Segment, segment } from "./curves/segment";
export { type Vertex, fromVertices, inscribedPolygon, rectangle, stadium } from "./regions/shapes";
