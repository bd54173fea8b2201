// A region's boundary, cut at its corners and wherever the data jumps or kinks.

import { CUSP_ANGLE } from "../../../geometry/curves/corner";
import { fitBend } from "../../../geometry/panels/bend";
import { Panel, cornerAngle } from "../../../geometry/panels/panel";
import { type Run, runsOf } from "../../../geometry/panels/subcurve";
import type { Region, Wall } from "../../../geometry/regions/region";
import { distance } from "../../../numerics/complex";
import { type FinePoint, finePoint, rounded } from "../../../numerics/fine-point";
import { ABSORBING, type Conditions, type WallCondition } from "./conditions";
import { type Survey, survey } from "./data";
import { representatives } from "./edge-graph";
import { type Edge, Face, type Limit } from "./face";

/** An arc of up to a quarter turn is left whole. The series for its integrals converge too slowly on more. */
const WIDEST_ARC = Math.PI / 2 + 1e-9;
/**
 * A ramp spares its own corner some eighty levels of refinement, but costs about ten at each corner
 * that needed none. So jumps get ramps only if there are this few level edges for each.
 */
const EDGES_FOR_RAMP = 3;
/** In resolutions of the region: how far apart two breaks may be found and yet be the same one. */
const SAME_BREAK = 64;

/** A wall's condition, and what sampling its data has shown. */
interface SurveyedWall {
  readonly wall: Wall;
  readonly condition: WallCondition;
  /** Of the value or the flux, and of the rate. */
  readonly data: Survey;
  readonly rate?: Survey;
}

interface DataSizes {
  /** The largest size of a given value. */
  readonly largestValue: number;
  /** The integrals over the boundary of the size of the given flux, and of the rate. */
  readonly totalFlux: number;
  readonly totalRate: number;
}

export interface CutBoundary extends DataSizes {
  readonly edges: readonly Edge[];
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

function surveyed(
  wall: Wall,
  region: Region,
  { walls, isSmooth = false }: Conditions,
): SurveyedWall {
  const condition = walls?.get(wall) ?? ABSORBING;
  const given = "value" in condition ? condition.value : condition.flux;
  const data = survey(given, wall, region, isSmooth);
  if ("value" in condition || condition.rate === undefined) return { wall, condition, data };
  return { wall, condition, data, rate: survey(condition.rate, wall, region, isSmooth) };
}

/** The parameters of the first side at which an edge must end, besides the wall's own ends. */
function cutsIn(sides: readonly SurveyedWall[], slack: number, mayJump: boolean): number[] {
  const cuts: number[] = [];
  sides.forEach(({ data, rate }, side) => {
    for (const found of [...data.breaks, ...(rate?.breaks ?? [])]) {
      const t = side === 0 ? found.t : -found.t;
      if (Math.abs(t) < 1 && cuts.every((other) => Math.abs(other - t) > slack)) cuts.push(t);
    }
  });
  // A ramp runs along the chord, which a nearly closed curve all but lacks.
  const { curve } = sides[0].wall;
  const isCurled = distance(curve.start, curve.end) < curve.length / 4;
  if (mayJump && isCurled && !cuts.some((t) => Math.abs(t) < 0.5)) cuts.push(0);
  return cuts;
}

function faceOf(
  side: SurveyedWall,
  run: Run,
  edge: number,
  forward: boolean,
  resolution: number,
): Face {
  const { wall, condition, data, rate } = side;
  const slack = (SAME_BREAK * resolution) / wall.curve.length;
  const limitAt = (t: number, z: FinePoint, which: "before" | "after"): Limit => {
    const jump = data.breaks.find((found) => Math.abs(found.t - t) <= slack)?.jump;
    const value = "value" in condition ? condition.value : 0;
    if (typeof value === "number") return { value, margin: 0, variation: 0 };
    if (!jump) return { value: value(rounded(z)), margin: 0, variation: 0 };
    return { value: jump[which], margin: (SAME_BREAK / 2) * resolution, variation: jump.variation };
  };
  const [first, last] = [run.subcurves[0].root, run.subcurves.at(-1)!.root];
  const ends = forward ? ([first, last] as const) : ([last, first] as const);
  const limits = [
    limitAt(forward ? run.from : -run.to, ends[0], "after"),
    limitAt(forward ? run.to : -run.from, ends[1], "before"),
  ] as const;
  const isLevel = "value" in condition ? data.isConstant : data.largest === 0 && !rate;
  return new Face({ wall, edge, forward, ends }, condition, limits, isLevel);
}

/** The angle inside the region at a face's start. */
function angleAt(face: Face, edges: readonly Edge[]): number {
  const { previous } = face;
  const isTipOfSlit = previous.edge === face.edge && previous !== face;
  if (isTipOfSlit) return 2 * Math.PI;
  return cornerAngle(
    panelAt(edges[previous.edge], !previous.forward),
    panelAt(edges[face.edge], face.forward),
  );
}

/** Links the faces of one circuit, and finds the angle and the jump at the start of each. */
function link(faces: readonly Face[], angleOf: (face: Face) => number, largestValue: number): void {
  faces.forEach((face, k) => {
    const previous = faces.at(k - 1)!;
    face.previous = previous;
    previous.next = face;
    face.angle = angleOf(face);
    if (!face.isDirichlet || !previous.isDirichlet) return;
    const jump = face.limits[0].value - previous.limits[1].value;
    if (Math.abs(jump) > 4 * Number.EPSILON * largestValue) face.jump = jump;
    else face.limits[0].value = previous.limits[1].value;
  });
}

function sizesOf(surveys: Iterable<SurveyedWall>): DataSizes {
  const sizes = { largestValue: 0, totalFlux: 0, totalRate: 0 };
  for (const { wall, condition, data, rate } of surveys) {
    if ("value" in condition) sizes.largestValue = Math.max(sizes.largestValue, data.largest);
    else sizes.totalFlux += data.mean * wall.curve.length;
    if (rate) sizes.totalRate += rate.mean * wall.curve.length;
  }
  return sizes;
}

function suitsRamps(edges: readonly Edge[], jumpVertices: number): boolean {
  const levelEdges = edges.filter(({ faces }) => faces.every(({ isLevel }) => isLevel)).length;
  if (levelEdges > EDGES_FOR_RAMP * jumpVertices) return false;
  const faces = edges.flatMap((edge) => edge.faces);
  // Ramps make every corner need grading, and grading into a cusp magnifies rounding.
  if (faces.some(({ angle }) => angle < CUSP_ANGLE)) return false;
  // A ramp's vortex would make a jump in every corner at its vertex.
  return faces.filter(({ startsAtJump }) => startsAtJump).length === jumpVertices;
}

/** Marks the faces that start where these do, and returns the number of those vertices. */
function markJumpVertices(edges: readonly Edge[], jumps: readonly Face[]): number {
  const keyOf = ({ ends: [{ x, y }] }: Face): string => `${x} ${y}`;
  const vertices = new Set(jumps.map(keyOf));
  for (const { faces } of edges)
    for (const face of faces) face.startsAtJump = vertices.has(keyOf(face));
  return vertices.size;
}

export function edgesOf(
  region: Region,
  conditions: Conditions,
  tick: () => void,
  similar?: readonly Edge[],
): CutBoundary {
  const { walls, circuits, resolution } = region;
  const next = new Map<Wall, Wall>();
  for (const circuit of circuits) circuit.forEach((wall, k) => next.set(circuit.at(k - 1)!, wall));
  const vertices = verticesOf(walls, next);
  const surveys = new Map(walls.map((wall) => [wall, surveyed(wall, region, conditions)]));
  const sizes = sizesOf(surveys.values());
  const mayJump = [...surveys.values()].some(
    ({ condition }) => "value" in condition && condition !== ABSORBING,
  );
  const edges: Edge[] = [];
  const facesOf = new Map<Wall, Face[]>();

  for (const wall of walls) {
    if (facesOf.has(wall)) continue;
    const { curve, piece, twin } = wall;
    const sides = (twin ? [wall, twin] : [wall]).map((side) => surveys.get(side)!);
    const corners = cutsIn(sides, (SAME_BREAK * resolution) / curve.length, mayJump);
    const [start, end] = [vertices.get(wall)!, vertices.get(next.get(wall)!)!];
    const whole = { piece, curve, start, end, orientation: 1, resolution, corners };
    const firstEdge = edges.length;
    for (const run of runsOf({ ...whole, widestArc: WIDEST_ARC }, tick)) {
      const faces = sides.map((side, k) => faceOf(side, run, edges.length, k === 0, resolution));
      edges.push({ subcurves: run.subcurves, faces });
    }
    const own = edges.slice(firstEdge);
    facesOf.set(
      wall,
      own.map(({ faces }) => faces[0]),
    );
    if (twin) facesOf.set(twin, own.map(({ faces }) => faces[1]).reverse());
  }

  for (const circuit of circuits) {
    tick();
    link(
      circuit.flatMap((wall) => facesOf.get(wall)!),
      (face) => similar?.[face.edge].faces[face.placeOnEdge].angle ?? angleAt(face, edges),
      sizes.largestValue,
    );
  }
  const jumps = edges.flatMap(({ faces }) => faces.filter(({ jump }) => jump !== 0));
  if (jumps.length > 0 && suitsRamps(edges, markJumpVertices(edges, jumps)))
    for (const face of jumps) face.hasRamp = true;
  return { edges, jumps, ...sizes };
}
