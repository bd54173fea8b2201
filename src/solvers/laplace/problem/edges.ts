// A region's boundary, cut at its corners and wherever the data jumps or kinks.

import { fitBend } from "../../../geometry/panels/bend";
import { Panel, cornerAngle } from "../../../geometry/panels/panel";
import { type Subcurve, runsOf } from "../../../geometry/panels/subcurve";
import type { Region, Wall } from "../../../geometry/regions/region";
import { type Complex, distance, div } from "../../../numerics/complex";
import {
  type FinePoint,
  difference,
  finePoint,
  rounded,
  separation,
} from "../../../numerics/fine-point";
import { type WallData, type Break, survey, valueAt } from "./data";
import { representatives } from "./edge-graph";

const WIDEST_ARC = Math.PI / 2 + 1e-9;
/** In a sharper corner, a jump in the data is left to refinement. */
const SHARPEST_RAMP = 0.01;
const EDGES_FOR_JUMP = 3;

/** A smooth part of the boundary. A slit's two sides are the two faces of one edge. */
export interface Edge {
  readonly subcurves: readonly Subcurve[];
  readonly faces: readonly Face[];
}

/** The data at one end of a face. Within `blur` of the end, rounding could give the wrong side's. */
interface Limit {
  value: number;
  readonly blur: number;
  readonly wobble: number;
}

/** One side of an edge, walked with the region on the left. */
export class Face {
  next!: Face;
  previous!: Face;
  /** The angle inside the region at the start. */
  angle: number = Math.PI;
  /** How much the data rises on coming to this face from the one before. */
  jump: number = 0;
  ramped: boolean = false;

  constructor(
    readonly wall: Wall,
    readonly edge: number,
    /** Whether the walk goes the edge's own way. */
    readonly forward: boolean,
    readonly reflecting: boolean,
    readonly ends: readonly [FinePoint, FinePoint],
    readonly limits: readonly [Limit, Limit],
    private readonly data?: WallData,
  ) {}

  /** The value that the solution is to take. */
  value(z: FinePoint): number {
    if (!this.data) return 0;
    const end = this.limits.findIndex(({ blur }, k) => separation(z, this.ends[k]) <= blur);
    return end >= 0 ? this.limits[end].value : valueAt(this.data, rounded(z), this.wall);
  }

  /**
   * The density of the known Cauchy integral: the data, with a ramp added after a jump. A step of
   * 2π/angle times the jump makes a vortex that gives just that jump inside the corner.
   */
  known(z: FinePoint): number {
    if (!this.ramped) return this.value(z);
    const [start, finish] = this.ends;
    const ramp = div(difference(z, finish), difference(start, finish)).x;
    return this.value(z) + ((2 * Math.PI) / this.angle - 1) * this.jump * ramp;
  }
}

export interface CutBoundary {
  readonly edges: readonly Edge[];
  /** The largest size of the data. */
  readonly dataSize: number;
  /** Whether the data is constant on each face, with no ramps. Then corners are as for Green's function. */
  readonly level: boolean;
  /** The faces that start with a jump. */
  readonly jumps: readonly Face[];
}

/** Each wall's start, with the same point for all the walls that share it. */
function verticesOf(walls: readonly Wall[], next: Map<Wall, Wall>): Map<Wall, FinePoint> {
  const indices = new Map(walls.map((wall, k) => [wall, k]));
  const shared = walls
    .filter((wall) => wall.twin)
    .map((wall) => [indices.get(wall.twin!)!, indices.get(next.get(wall)!)!] as const);
  const chosen = representatives(walls.length, shared);
  return new Map(walls.map((wall, k) => [wall, finePoint(walls[chosen[k]].curve.start)]));
}

function panelAt({ subcurves }: Edge, first: boolean): Panel {
  const subcurve = subcurves.at(first ? 0 : -1)!;
  const { curve, t, dt } = subcurve;
  // Only directions matter here, and a short part of an arc has the same ones.
  if (curve.kind === "arc") {
    const part = Math.min(1, 0.1 / Math.abs(curve.sweep * dt)) * dt;
    const ends = { root: finePoint({ x: 0, y: 0 }), tip: finePoint(curve.chord(t, part)) };
    return new Panel({ ...subcurve, ...ends }, fitBend(curve, t, part).bend);
  }
  return new Panel(subcurve, curve.kind === "segment" ? undefined : fitBend(curve, t, dt).bend);
}

export function edgesOf(
  region: Region,
  reflecting: ReadonlySet<Wall>,
  data: WallData | undefined,
  tick: () => void,
): CutBoundary {
  const { walls, circuits, resolution } = region;
  const next = new Map<Wall, Wall>();
  for (const circuit of circuits) circuit.forEach((wall, k) => next.set(circuit.at(k - 1)!, wall));
  const vertices = verticesOf(walls, next);
  const edges: Edge[] = [];
  const facesOf = new Map<Wall, Face[]>();
  let [dataSize, level] = [0, true];

  const breaksOn = (wall: Wall): Break[] => {
    if (!data || reflecting.has(wall)) return [];
    const { breaks, samples } = survey(data, wall, region);
    dataSize = Math.max(dataSize, ...samples.map(Math.abs));
    level &&= samples.every((value) => value === samples[0]);
    return breaks;
  };

  for (const wall of walls) {
    if (facesOf.has(wall)) continue;
    const { curve, piece, twin } = wall;
    const sides = twin ? [wall, twin] : [wall];
    const breaks = sides.map(breaksOn);
    const slack = (64 * resolution) / curve.length;
    const corners = breaks
      .flatMap((found, side) => found.map(({ t }) => (side === 0 ? t : -t)))
      .filter(
        (t, k, all) => Math.abs(t) < 1 && all.findIndex((s) => Math.abs(s - t) <= slack) === k,
      );
    // A ramp runs along the chord, which a nearly closed curve all but lacks.
    const isCurled = data && distance(curve.start, curve.end) < curve.length / 4;
    if (isCurled && !corners.some((t) => Math.abs(t) < 0.5)) corners.push(0);
    const [start, end] = [vertices.get(wall)!, vertices.get(next.get(wall)!)!];
    const course = { piece, curve, start, end, orientation: 1, resolution, corners };
    for (const side of sides) facesOf.set(side, []);
    for (const { from, to, subcurves } of runsOf({ ...course, widestArc: WIDEST_ARC }, tick)) {
      const faces = sides.map((side, k) => {
        const forward = k === 0;
        const ends: [FinePoint, FinePoint] = [subcurves[0].root, subcurves.at(-1)!.root];
        if (!forward) ends.reverse();
        const absorbing = !reflecting.has(side);
        const limit = (t: number, z: Complex, which: "before" | "after"): Limit => {
          const jump = breaks[k].find((it) => Math.abs(it.t - t) <= slack)?.jump;
          if (jump) return { value: jump[which], blur: 32 * resolution, wobble: jump.wobble };
          return {
            value: data && absorbing ? valueAt(data, z, side) : 0,
            blur: 0,
            wobble: 0,
          };
        };
        const limits = [
          limit(forward ? from : -to, rounded(ends[0]), "after"),
          limit(forward ? to : -from, rounded(ends[1]), "before"),
        ] as const;
        const face = new Face(side, edges.length, forward, !absorbing, ends, limits, data);
        facesOf.get(side)![forward ? "push" : "unshift"](face);
        return face;
      });
      edges.push({ subcurves, faces });
    }
  }

  for (const circuit of circuits) {
    const faces = circuit.flatMap((wall) => facesOf.get(wall)!);
    faces.forEach((face, k) => {
      tick();
      const previous = (face.previous = faces.at(k - 1)!);
      previous.next = face;
      const isTip = previous.edge === face.edge && previous !== face;
      face.angle = isTip
        ? 2 * Math.PI
        : cornerAngle(
            panelAt(edges[previous.edge], !previous.forward),
            panelAt(edges[face.edge], face.forward),
          );
      if (face.reflecting || previous.reflecting) return;
      const jump = face.limits[0].value - previous.limits[1].value;
      if (Math.abs(jump) > 4 * Number.EPSILON * dataSize) face.jump = jump;
      else face.limits[0].value = previous.limits[1].value;
    });
  }
  // A ramp spares its own corner some eighty levels of refinement, and costs every other about ten.
  const jumps = edges.flatMap(({ faces }) => faces.filter(({ jump }) => jump !== 0));
  if (level && edges.length > EDGES_FOR_JUMP * jumps.length)
    return { edges, dataSize, level, jumps };
  for (const face of jumps) face.ramped = face.angle >= SHARPEST_RAMP;
  return { edges, dataSize, level: false, jumps };
}
