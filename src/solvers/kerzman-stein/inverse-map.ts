import { type Complex, abs, arg, complex, distance } from "../../numerics/complex";
import { type FinePoint, difference, rounded, shifted } from "../../numerics/fine-point";
import { unitRule } from "../../numerics/legendre";
import { type Correspondence, type PanelPoint, TURN } from "./correspondence";
import type { ComplexWithError } from "./forward-map";

/**
 * A part of the circle is integrated once w is this many of its lengths from its middle, with NODES
 * nodes.
 */
const WELL_SEPARATED = 1.5;
const NODES = 24;
/** At a corner z is a fractional power of u; with u = v⁴ and this many nodes that does no harm. */
const CORNER_NODES = 48;
/** Closer to the circle than this, a point is on it but for rounding. */
const ON_CIRCLE = 8 * Number.EPSILON;
/** More halvings than this take a part below rounding.  */
const MAX_DEPTH = 60;
/** The numbers kept for each node. `sample` says what they are. */
const PER_NODE = 5;

/**
 * The map from the disk, as the Poisson integral of the boundary: z(w) is the mean place at which a
 * particle from z(w) lands. This needs no iteration, so no starting guess can lead it astray.
 */
export class InverseMap {
  /** For each whole panel that has been used: its samples. */
  private readonly known: Float64Array[] = [];

  constructor(
    private readonly circle: Correspondence,
    private readonly densityError: number,
    private readonly angleError: number,
  ) {}

  value(w: Complex): ComplexWithError {
    const depth = 1 - abs(w);
    const nearest = this.circle.pointAtAngle(arg(w));
    const origin = this.point(nearest);
    if (depth <= ON_CIRCLE) {
      return {
        ...rounded(origin),
        error: this.spread(arg(w), origin, this.angleError + ON_CIRCLE),
      };
    }
    const parts = this.partsSeenFrom(w, origin);
    let total = 0;
    let x = 0;
    let y = 0;
    for (const { samples, root } of parts) {
      for (let i = 0; i < samples.length; i += PER_NODE) {
        const weight = samples[i] / ((samples[i + 1] - w.x) ** 2 + (samples[i + 2] - w.y) ** 2);
        total += weight;
        x += weight * (root.x + samples[i + 3]);
        y += weight * (root.y + samples[i + 4]);
      }
    }
    const mean = complex(x / total, y / total);

    // The mean has two errors. A node's angle may be wrong, which changes Poisson's kernel there.
    // And its measure |ψ|² may be wrong: Cauchy–Schwarz bounds the effect of that by the L² error
    // of ψ.
    let angleGain = 0;
    let variance = 0;
    let greatest = 0;
    for (const { samples, root } of parts) {
      for (let i = 0; i < samples.length; i += PER_NODE) {
        const square = (samples[i + 1] - w.x) ** 2 + (samples[i + 2] - w.y) ** 2;
        const dx = root.x + samples[i + 3] - mean.x;
        const dy = root.y + samples[i + 4] - mean.y;
        const sensitivity = Math.sqrt(dx * dx + dy * dy) / (square * total);
        angleGain += (2 * samples[i] * sensitivity) / Math.sqrt(square);
        variance += samples[i] * sensitivity * sensitivity;
        greatest = Math.max(greatest, sensitivity);
      }
    }
    const { densityError, angleError } = this;
    const weightError = densityError * (2 * Math.sqrt(variance) + densityError * greatest);
    let error =
      angleError * angleGain + weightError + this.circle.panels[nearest.panel].positionError;
    if (depth < 4 * this.angleError) {
      error = Math.max(error, abs(mean) + this.spread(arg(w), origin, 4 * this.angleError));
    }
    return { ...rounded(shifted(origin, mean)), error };
  }

  /** Quadrature over the whole boundary, in parts that are short beside their distance from w. */
  private partsSeenFrom(w: Complex, origin: FinePoint): { samples: Float64Array; root: Complex }[] {
    const { circle } = this;
    const parts: { samples: Float64Array; root: Complex }[] = [];
    const isFar = (a: number, b: number): boolean =>
      distance(w, complex(Math.cos((a + b) / 2), Math.sin((a + b) / 2))) >
      WELL_SEPARATED * Math.abs(b - a);
    circle.panels.forEach(({ subcurve }, panel) => {
      const root = difference(subcurve.root, origin);
      const visit = (from: number, to: number, depth: number): void => {
        const [a, b] = [from, to].map((u) => circle.angle({ panel, u }));
        if (isFar(a, b) || depth === MAX_DEPTH || Math.abs(b - a) <= ON_CIRCLE) {
          parts.push({ samples: this.sample(panel, from, to), root });
        } else {
          visit(from, (from + to) / 2, depth + 1);
          visit((from + to) / 2, to, depth + 1);
        }
      };
      if (!isFar(circle.angles[panel], circle.angles[panel + 1])) visit(0, 1, 0);
      else parts.push({ samples: (this.known[panel] ??= this.sample(panel, 0, 1)), root });
    });
    return parts;
  }

  /** Five numbers a node: its measure, its image on the circle, and its offset from the root. */
  private sample(panel: number, from: number, to: number): Float64Array {
    const geometry = this.circle.panels[panel];
    const { power } = geometry.basis;
    const graded = from === 0 && power !== 1;
    const { nodes, weights } = unitRule(graded ? CORNER_NODES : NODES);
    const samples = new Float64Array(PER_NODE * nodes.length);
    nodes.forEach((v, j) => {
      const u = from + (to - from) * (graded ? v ** 4 : v);
      const image = this.circle.image({ panel, u });
      const offset = geometry.offset(u ** (1 / power));
      const du = (to - from) * weights[j] * (graded ? 4 * v ** 3 : 1);
      const measure = du * this.circle.density({ panel, u });
      samples.set([measure, image.x, image.y, offset.x, offset.y], PER_NODE * j);
    });
    return samples;
  }

  private point({ panel, u }: PanelPoint): FinePoint {
    const geometry = this.circle.panels[panel];
    return geometry.point(u ** (1 / geometry.basis.power));
  }

  /** How far from `origin` the boundary strays while its angle is within `reach` of this one. */
  private spread(angle: number, origin: FinePoint, reach: number): number {
    const { panels } = this.circle;
    const half = Math.min(reach, TURN / 2.001);
    const [first, last] = [angle - half, angle + half].map((end) => this.circle.pointAtAngle(end));
    const points = [this.point(first), this.point(last)];
    for (let i = first.panel; i !== last.panel; i = (i + 1) % panels.length) {
      const { root, tip, direction } = panels[i].subcurve;
      points.push(direction > 0 ? tip : root);
    }
    const farthest = points.reduce((most, z) => Math.max(most, abs(difference(z, origin))), 0);
    return farthest + panels[first.panel].positionError;
  }
}
