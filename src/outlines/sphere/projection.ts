// The stereographic projection. It is conformal, so it keeps harmonic measure as it is on the
// sphere, and it takes meridians and parallels to exact circular arcs.

import { arc } from "../../geometry/curves/arc";
import { type Complex, ZERO, abs, angleBetween, complex, div, sub } from "../../numerics/complex";
import type { Edge } from "../sketch";

/** The Earth's mean radius, in kilometres. */
export const RADIUS = 6371.0088;
export const DEGREE = Math.PI / 180;

/** An edge that is straight in longitude (x) and latitude (y). */
export interface Course extends Edge {
  readonly east: number;
}

/** The same longitude, from −180 to 180. */
export const wrapped = (degrees: number): number =>
  Math.abs(degrees) <= 180 ? degrees : degrees - 360 * Math.round(degrees / 360);

const sin = (degrees: number): number => Math.sin(degrees * DEGREE);
/** The cosine of a latitude, to full relative accuracy near the poles. */
const cos = (latitude: number): number => sin(90 - Math.abs(latitude));

/** An end at a pole has every longitude, so an edge to it follows the other end's meridian. */
export function firstLongitude({ start, end }: Course): number {
  return Math.abs(start.y) === 90 && Math.abs(end.y) < 90 ? end.x : start.x;
}

export const pointAlong = (course: Course, s: number): Complex =>
  complex(
    firstLongitude(course) + s * course.east,
    course.start.y + s * (course.end.y - course.start.y),
  );

/** The projection about `centre` of base + step, whose latitude has this cosine. */
function projected(centre: Complex, base: Complex, step: Complex, cosine: number): Complex {
  const [east, north] = [wrapped(base.x - centre.x) + step.x, base.y - centre.y + step.y];
  const across = cosine * sin(east / 2) ** 2;
  const factor = RADIUS / (1 - sin(north / 2) ** 2 - cos(centre.y) * across);
  return complex(factor * cosine * sin(east), factor * (sin(north) + 2 * sin(centre.y) * across));
}

export const antipode = ({ x, y }: Complex): Complex => complex(wrapped(x + 180), 0 - y);

/** Its unit is a kilometre at the centre, where x points east and y north. */
export class Projection {
  constructor(readonly centre: Complex) {}

  toPlane({ x, y }: Complex): Complex {
    return this.project({ x, y }, ZERO, cos(y));
  }

  fromPlane(z: Complex): Complex {
    const { x: longitude, y: latitude } = this.centre;
    const [u, v] = [z.x / (2 * RADIUS), z.y / (2 * RADIUS)];
    const up = 1 - u * u - v * v;
    if (!Number.isFinite(up)) return antipode(this.centre);
    const outward = up * cos(latitude) - 2 * v * sin(latitude);
    const north = up * sin(latitude) + 2 * v * cos(latitude);
    return complex(
      wrapped(longitude + Math.atan2(2 * u, outward) / DEGREE),
      Math.atan2(north, Math.hypot(2 * u, outward)) / DEGREE,
    );
  }

  scale(z: Complex): number {
    return 1 / (1 + (abs(z) / (2 * RADIUS)) ** 2);
  }

  /** The edge's image: a segment or an arc if one stays within `slack` of it, or else the curve. */
  image(course: Course, slack: number): Edge {
    const { east, label, origin } = course;
    const ends = {
      start: this.toPlane(course.start),
      end: this.toPlane(course.end),
      label,
      origin,
    };
    const [from, rise] = [course.start.y, course.end.y - course.start.y];
    const first = complex(firstLongitude(course), from);
    // Differences from the centre and the pole keep the digits of a small shape.
    const fromPole = (s: number): number => Math.min(90 - from - s * rise, 90 + from + s * rise);
    const offset = (s: number): Complex =>
      sub(this.project(first, complex(s * east, s * rise), sin(fromPole(s))), ends.start);
    const [chord, middle] = [sub(ends.end, ends.start), offset(0.5)];
    const probes = [offset(0.2), middle, offset(0.8)];
    const fits = (bulge: number): boolean => {
      const curve = arc(ZERO, chord, bulge);
      return probes.every((z) => curve.nearest(z).distance <= slack);
    };
    if (abs(chord) <= slack) return abs(middle) <= slack ? ends : { ...ends, offset };
    if (fits(0)) return ends;
    const bulge = Math.tan(angleBetween(middle, sub(chord, middle)) / 2);
    return Math.abs(bulge) < 1000 && fits(bulge) ? { ...ends, bulge } : { ...ends, offset };
  }

  private project(base: Complex, step: Complex, cosine: number): Complex {
    const near = projected(this.centre, base, step, cosine);
    if (abs(near) < 4 * RADIUS) return near;
    // On the far side that formula cancels, so the projection from there is inverted.
    return div(complex(-4 * RADIUS ** 2), projected(antipode(this.centre), base, step, cosine));
  }
}
