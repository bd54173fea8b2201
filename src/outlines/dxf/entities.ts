// The path that each kind of DXF entity draws, seen from above.

import { complex, distance } from "../../numerics/complex";
import { type Affine, IDENTITY, composed, moved, scaling, transformed, unitArc } from "../affine";
import { type Corner, type Edge, type Path, edgesAlong, returnsToStart } from "../sketch";
import { errorAt, lineError } from "../text";
import type { Entity } from "./records";
import { splineEdges } from "./spline";

const CLOSED = 1;
const THREE_DIMENSIONAL = 8;
const MESH = 16 | 64;
/** A vertex that only guides a spline. */
const FRAME = 16;

/** Flat entities have axes of their own. A mirrored one faces down, with its x reversed. */
export function ownAxes(entity: Entity): Affine {
  const [x, y, z] = [entity.number(210, 0), entity.number(220, 0), entity.number(230, 1)];
  if (Math.hypot(x, y) > 1e-9 * Math.abs(z)) {
    throw errorAt(entity.origin, "it does not lie parallel to the xy plane. Flatten the drawing.");
  }
  return z < 0 ? scaling(-1, 1) : IDENTITY;
}

export function polyline(given: readonly Corner[], open: boolean, axes: Affine): Path {
  const repeats = given.length > 1 && returnsToStart(given);
  const corners = open || repeats ? given : [...given, ...given.slice(0, 1)];
  return { edges: moved(edgesAlong(corners), axes), open: open && !repeats };
}

/** The vertices of an LWPOLYLINE, or of a HATCH's loop. `countCode` is the group that counts them. */
export function lightCorners(entity: Entity, countCode: number): Corner[] {
  const corners = entity.runsFrom(10).map((vertex) => {
    if (vertex.codeAt(1) !== 20) throw lineError(vertex.line, "this x has no y after it.");
    const [x, y, bulge] = [vertex.numberAt(0), vertex.numberAt(1), vertex.number(42, 0)];
    return { x, y, bulge, origin: `line ${vertex.line}` };
  });
  const count = entity.number(countCode, corners.length);
  if (count === corners.length) return corners;
  throw errorAt(entity.origin, `it should have ${count} vertices, and has ${corners.length}.`);
}

const heavyCorners = ({ members }: Entity): Corner[] =>
  members
    .filter((vertex) => !(vertex.number(70, 0) & FRAME))
    .map((vertex) => ({
      x: vertex.number(10),
      y: vertex.number(20),
      bulge: vertex.number(42, 0),
      origin: `line ${vertex.line}`,
    }));

/** The arc between two angles in degrees, anticlockwise; the whole circle if they are the same. */
export function round(from: number, to: number, map: Affine, origin: string): Path {
  const turn = (((to - from) % 360) + 360) % 360;
  // An ellipse's 2π is often written with few digits.
  const whole = Math.abs(to - from) > 1 ? Math.min(turn, 360 - turn) < 1e-3 : turn === 0;
  const edges = transformed(unitArc(from, whole ? 360 : turn, origin), map);
  return { edges: map[0] || map[1] ? edges : [], open: !whole };
}

function circular(entity: Entity, from: number, to: number): Path {
  const radius = entity.number(40);
  const map: Affine = [radius, 0, 0, radius, entity.number(10), entity.number(20)];
  return round(from, to, composed(ownAxes(entity), map), entity.origin);
}

function ellipse(entity: Entity): Path {
  const [x, y] = [entity.number(11), entity.number(21)];
  // Its centre and major axis are in the world's axes; facing down only reverses the minor axis.
  const ratio = entity.number(40) * ownAxes(entity)[0];
  const [from, to] = [entity.number(41, 0), entity.number(42, 0)].map(
    (angle) => (angle * 180) / Math.PI,
  );
  return round(
    from,
    to,
    [x, y, -ratio * y, ratio * x, entity.number(10), entity.number(20)],
    entity.origin,
  );
}

export function line(entity: Entity): Edge[] {
  const [start, end] = [0, 1].map((k) => complex(entity.number(10 + k), entity.number(20 + k)));
  return distance(start, end) > 0 ? [{ start, end, origin: entity.origin }] : [];
}

/** Undefined for a kind that is not read. */
export function pathOf(entity: Entity): Path | undefined {
  const isOpen = (): boolean => !(entity.number(70, 0) & CLOSED);
  switch (entity.type) {
    case "LINE":
      return { edges: line(entity), open: true };
    case "ARC":
      return circular(entity, entity.number(50), entity.number(51));
    case "CIRCLE":
      return circular(entity, 0, 360);
    case "ELLIPSE":
      return ellipse(entity);
    case "SPLINE":
      return { edges: splineEdges(entity, entity.number(71), entity.numbers(41)), open: true };
    case "LWPOLYLINE":
      return polyline(lightCorners(entity, 90), isOpen(), ownAxes(entity));
    case "POLYLINE": {
      const flags = entity.number(70, 0);
      if (flags & MESH) return undefined;
      return polyline(
        heavyCorners(entity),
        isOpen(),
        flags & THREE_DIMENSIONAL ? IDENTITY : ownAxes(entity),
      );
    }
  }
}

/** Whether the entity's points lie at different heights. */
export function slopes(entity: Entity): boolean {
  const heights =
    entity.type === "POLYLINE"
      ? entity.members.map((vertex) => vertex.number(30, 0))
      : entity.type === "LINE"
        ? [entity.number(30, 0), entity.number(31, 0)]
        : entity.type === "SPLINE"
          ? entity.numbers(30)
          : [];
  return heights.some((height) => Math.abs(height - heights[0]) > 1e-9);
}
