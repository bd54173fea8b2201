// The polygons and lines that GeoJSON and WKT both hold, gathered into a sketch.

import { InputError } from "../numerics/input";
import {
  type Corner,
  type Fault,
  type Omission,
  type Path,
  type Sketch,
  edgesAlong,
  loopThrough,
  requireFewEdges,
  tolerating,
} from "./sketch";
import { quote } from "./text";

export class Features {
  private readonly rings: Path[] = [];
  private readonly lines: Path[] = [];
  private readonly faults: Fault[] = [];
  private readonly omissions: Omission[] = [];
  private edges = 0;
  private feature = 0;
  private names: readonly string[] = [];

  /** Reads another feature. Its first name goes into messages. */
  add(names: readonly string[], read: () => void): void {
    this.feature++;
    this.names = names;
    tolerating(this.faults, names, read);
  }

  omit(origin: string, word: string, message: string): void {
    this.omissions.push({ origin, names: this.names, word, message });
  }

  /** Counts points before they are read, so that a huge file is refused early. */
  expect(points: number): void {
    requireFewEdges((this.edges += points));
  }

  /** Each ring's corners are read only when they are needed, and so are not all held at once. */
  addPolygon<Ring>(
    rings: readonly Ring[],
    cornersOf: (ring: Ring, k: number) => readonly Corner[],
    place: string,
  ): void {
    const { names, feature } = this;
    const polygon = { feature, title: names.length > 0 ? `${quote(names[0])}, ${place}` : place };
    const loops = rings.map((ring, k) => {
      const corners = cornersOf(ring, k);
      return corners.length > 0 ? loopThrough(corners) : undefined;
    });
    for (const edges of loops) if (edges) this.rings.push({ edges, names, polygon });
  }

  addLine(corners: readonly Corner[]): void {
    if (corners.length > 1)
      this.lines.push({ edges: edgesAlong(corners), open: true, names: this.names });
  }

  /** Lines, which may join up, are read only where no polygon is selected. */
  sketch(format: string): Sketch {
    const { rings, lines, faults, omissions } = this;
    if (rings.length + lines.length === 0) {
      throw faults[0]?.error ?? new InputError(`The ${format} holds no polygon and no line.`);
    }
    const message = `The ${format} has lines beside its polygons. Only the polygons were read.`;
    const aside = { why: "it is a line among polygons", doubt: { word: "lines", message } };
    const paths =
      rings.length > 0 ? [...rings, ...lines.map((line) => ({ ...line, aside }))] : lines;
    return { format, paths, faults, omissions };
  }
}
