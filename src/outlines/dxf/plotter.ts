// The walk through the entities of the model space, with blocks put in their places.

import {
  type Affine,
  IDENTITY,
  composed,
  moved,
  rotation,
  scaling,
  transformed,
  translation,
} from "../affine";
import { requireFewLines } from "../join";
import type { Reading } from "../options";
import {
  type Fault,
  LimitError,
  type Omission,
  type Path,
  requireFewEdges,
  tolerating,
} from "../sketch";
import { errorAt, quote } from "../text";
import { ownAxes, pathOf, slopes } from "./entities";
import { hatchLoops } from "./hatch";
import { Layers } from "./layers";
import { type Entity, type Sections } from "./records";

const MAX_DEPTH = 50;
const EXTERNAL = 4;
/** These are never part of an outline, so they get no warning. */
const ANNOTATIONS =
  /^(M?TEXT|ATTRIB|ATTDEF|\w*DIMENSION|\w*LEADER|TOLERANCE|POINT|VIEWPORT|XLINE|RAY)$/;

/** Where an INSERT puts each copy of its block. */
function* placings(insert: Entity, block: Entity): Generator<Affine> {
  const at = composed(
    ownAxes(insert),
    translation(insert.number(10, 0), insert.number(20, 0)),
    rotation(insert.number(50, 0)),
  );
  const sized = composed(
    scaling(insert.number(41, 1), insert.number(42, 1)),
    translation(-block.number(10, 0), -block.number(20, 0)),
  );
  const [across, up] = [insert.number(44, 0), insert.number(45, 0)];
  const [columns, rows] = [70, 71].map((code) => Math.max(1, insert.number(code, 1)));
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++)
      yield composed(at, translation(column * across, row * up), sized);
  }
}

/** What an entity takes from the INSERT that it came through. */
interface Context {
  readonly map: Affine;
  readonly layer: string;
  readonly lineType: string;
  readonly names: readonly string[];
  readonly depth: number;
}

export class Plotter {
  readonly paths: Path[] = [];
  readonly omissions: Omission[] = [];
  readonly faults: Fault[] = [];
  readonly layersMet = new Set<string>();
  private readonly layers: Layers;
  private readonly known = new Map<Entity, Path[] | undefined>();
  private readonly sizes = new Map<Entity, number>();
  private count = 0;

  constructor(
    private readonly sections: Sections,
    private readonly reading: Reading,
  ) {
    this.layers = new Layers(sections.layers);
  }

  plot(): void {
    const { entities } = this.sections;
    // Counted first, so that a file past a limit is refused before its lines are made.
    const shown = entities.filter((entity) => !this.whyHidden(entity, entity.text(8) ?? "0"));
    requireFewEdges(shown.reduce((sum, entity) => sum + this.sizeOf(entity, 0), 0));
    if (this.reading.options.select === undefined) {
      requireFewLines(shown.filter(({ type }) => type === "LINE").length);
    }
    const top = { map: IDENTITY, layer: "0", lineType: "", names: [], depth: 0 };
    for (const entity of entities) this.visit(entity, top);
  }

  private blockOf(insert: Entity): Entity | undefined {
    const block = this.sections.blocks.get(insert.text(2)?.toUpperCase() ?? "");
    return block && !(block.number(70, 0) & EXTERNAL) ? block : undefined;
  }

  /** The entities and vertices that it stands for, with every copy of a block. */
  private sizeOf(entity: Entity, depth: number): number {
    const block = entity.type === "INSERT" ? this.blockOf(entity) : undefined;
    if (!block) return Math.max(1, entity.members.length, entity.placesOf(10).length);
    if (!this.sizes.has(block) && depth <= MAX_DEPTH) {
      // A block that holds itself is refused when it is drawn.
      this.sizes.set(block, 0);
      const size = block.members.reduce((sum, member) => sum + this.sizeOf(member, depth + 1), 1);
      this.sizes.set(block, size);
    }
    const [columns, rows] = [70, 71].map((code) => Math.max(1, Number(entity.text(code)) || 1));
    return 1 + columns * rows * (this.sizes.get(block) ?? 0);
  }

  private whyHidden(entity: Entity, layer: string): string | undefined {
    if (Number(entity.text(67))) return "it is in paper space";
    if (Number(entity.text(60))) return "it is invisible";
    if (this.layers.isFrozen(layer)) return `its layer, ${quote(layer)}, is frozen`;
    const isOff = entity.type !== "INSERT" && this.layers.isOff(layer);
    return isOff ? `its layer, ${quote(layer)}, is off` : undefined;
  }

  private visit(entity: Entity, outer: Context): void {
    requireFewEdges(++this.count);
    // Within a block, layer 0 stands for the layer of the INSERT.
    const own = entity.text(8) ?? "0";
    const layer = own === "0" ? outer.layer : own;
    this.layersMet.add(layer);
    const why = ANNOTATIONS.test(entity.type)
      ? "it is an annotation"
      : this.whyHidden(entity, layer);
    if (why) return void this.reading.leftOut.push({ origin: entity.origin, why });
    const lineType = this.layers.lineTypeOf(entity, layer, outer.lineType);
    const names = [layer].concat(outer.names, entity.type === "HATCH" ? ["HATCH"] : []);
    const context = { ...outer, layer, lineType, names };
    tolerating(this.faults, names, () =>
      entity.type === "INSERT" ? this.insert(entity, context) : this.draw(entity, context),
    );
  }

  private omit({ origin }: Entity, { names }: Context, word: string, message: string): void {
    this.omissions.push({ origin, names, word, message });
  }

  private insert(entity: Entity, context: Context): void {
    const [name, block] = [entity.text(2) ?? "", this.blockOf(entity)];
    if (!block) {
      const message = `The block ${quote(name)} is not in this file, and was left out.`;
      return this.omit(entity, context, "INSERT", message);
    }
    if (context.depth > MAX_DEPTH) {
      const cause = `its block holds itself, or is nested more than ${MAX_DEPTH} deep.`;
      throw new LimitError(errorAt(entity.origin, cause).message);
    }
    if (entity.text(102) === "{ACAD_XDICTIONARY" && this.sections.clipsBlocks) {
      this.omit(entity, context, "XCLIP", "A block may be clipped, but was read whole.");
    }
    const within = { ...context, names: [...context.names, name], depth: context.depth + 1 };
    for (const placing of placings(entity, block)) {
      requireFewEdges(++this.count);
      const inner = { ...within, map: composed(context.map, placing) };
      for (const member of block.members) this.visit(member, inner);
    }
  }

  private pathsOf(entity: Entity, context: Context): Path[] | undefined {
    if (this.known.has(entity)) return this.known.get(entity);
    const path = pathOf(entity);
    const paths = entity.type === "HATCH" ? hatchLoops(entity) : path && [path];
    if (context.depth > 0) this.known.set(entity, paths);
    return paths;
  }

  private draw(entity: Entity, context: Context): void {
    const { type, origin } = entity;
    const { map, layer, lineType, names } = context;
    const paths = this.pathsOf(entity, context);
    if (!paths) {
      const message = `The DXF's ${type} entities are not read, and were skipped.`;
      return this.omit(entity, context, type, message);
    }
    if (slopes(entity)) {
      this.omit(entity, context, "z", "The drawing is not level. It was read as seen from above.");
    }
    const polygon = type === "HATCH" ? { title: origin, feature: this.count } : undefined;
    for (const { edges, open } of paths.filter(({ edges }) => edges.length > 0)) {
      requireFewEdges((this.count += edges.length));
      const aside = this.layers.asideFor(layer, polygon ? "" : lineType, !open);
      this.paths.push({
        edges: context.depth > 0 ? transformed(edges, map) : moved(edges, map),
        open,
        names,
        layers: [layer],
        polygon,
        aside,
      });
    }
  }
}
