export * from "../../../../../numerics/assembly/parts/arrays";
export * from "../stencils";
