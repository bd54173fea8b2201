// The walk through an SVG's elements, with the transform, the style and the clips that each has.

import type { XmlElement } from "@rgrove/parse-xml";
import {
  type Affine,
  IDENTITY,
  composed,
  determinant,
  moved,
  transformed,
  translation,
} from "../affine";
import type { Area, Clip } from "../drawing/drawing";
import type { Reading } from "../options";
import {
  type Fault,
  LimitError,
  type Omission,
  type Path,
  loopThrough,
  requireFewEdges,
  tolerating,
} from "../sketch";
import { errorAt, quote } from "../text";
import { requireFewCopies } from "./census";
import { type Colour, opacityOf, paintOf } from "./colour";
import { type Document, MAX_DEPTH, childrenOf, linkOf, localName } from "./document";
import { closed, driftIn } from "./path";
import { type Frame, frameOf, placementOf } from "./placement";
import { remembered } from "./remembered";
import { type Attributes, SHAPES, geometryOf, hasInside, lengthsOf, pathsOf } from "./shapes";
import { type Style, Styles } from "./style";
import { type Viewport, lengthOf } from "./units";

const GROUPS = ["svg", "g", "a", "switch"];
const NOT_LINES = ["text", "flowRoot", "image", "foreignObject"];
const MOVING = /^(script|set|animate(Transform|Motion)?)$/;

/** How one element is painted. Its paths share this. */
export interface Paint {
  readonly order: number;
  readonly fill?: Colour;
  readonly evenOdd: boolean;
  /** Undefined if it has no stroke. */
  readonly strokeWidth?: number;
  readonly clips: readonly Clip[];
}

export interface Drawn extends Path {
  readonly paint: Paint;
}

/** What an element takes from those around it. */
interface Context {
  readonly map: Affine;
  readonly style: Style;
  readonly opacity: number;
  readonly viewport: Viewport;
  readonly clips: readonly Clip[];
  readonly names: readonly string[];
  readonly depth: number;
  /** Whether a <use> called for it, or for something round it. */
  readonly isCopy?: boolean;
  /** Within a <clipPath>: where its shapes are gathered. */
  readonly areas?: Area[];
}

/** What is the same for every copy of an element, while its viewport is. */
interface Original {
  readonly element: XmlElement;
  readonly viewport: Viewport;
  readonly origin: string;
  readonly names: readonly string[];
  readonly children: readonly XmlElement[];
  /** With those of the groups round its last copy, which the next copy mostly shares. */
  named?: { readonly outer: readonly string[]; readonly all: readonly string[] };
  placement?: Affine;
  /** Of a <use>. */
  target?: XmlElement;
  shift?: Affine;
  /** Of a shape. */
  geometry?: Attributes;
  paths?: readonly Path[];
}

/** How a style paints, wherever that is. */
interface Brush {
  readonly fill?: Colour;
  readonly strokeWidth?: number;
}

function namesOf({ attributes }: XmlElement): string[] {
  const { id, class: classes, "inkscape:label": layer } = attributes;
  return [id, layer, ...(classes?.split(/\s+/, 8) ?? [])].filter(Boolean);
}

function namesWithin(original: Original, outer: readonly string[]): readonly string[] {
  if (original.names.length === 0) return outer;
  if (original.named?.outer !== outer)
    original.named = { outer, all: original.names.concat(outer) };
  return original.named.all;
}

export class Painter {
  readonly drawn: Drawn[] = [];
  readonly omissions: Omission[] = [];
  readonly faults: Fault[] = [];
  private readonly originals = new Map<XmlElement, Original>();
  private readonly brushes = new Map<Style, Brush>();
  private readonly clipPaths = new Map<string, Clip[]>();
  private readonly styles: Styles;
  private count = 0;

  constructor(
    private readonly document: Document,
    private readonly reading: Reading,
  ) {
    this.styles = new Styles(document.sheets, (message) => reading.passOver("style", message));
    requireFewCopies(document, (element) => this.styles.isHidden(element));
  }

  paintPage(page: Frame): void {
    const { root } = this.document;
    const { map, viewport } = page;
    const clips = this.windowClip(page, IDENTITY, "page", this.document.originOf(root));
    this.visit(root, { map, style: {}, opacity: 1, viewport, clips, names: [], depth: 0 });
  }

  private omit(element: XmlElement, { names }: Context, word: string, message: string): void {
    this.omissions.push({ origin: this.document.originOf(element), names, word, message });
  }

  /** Whether its conditions hold for a reader of English, in a viewer with no extensions. */
  private applies(element: XmlElement, context: Context): boolean {
    const { requiredExtensions, systemLanguage } = element.attributes;
    if (systemLanguage === undefined) return requiredExtensions === undefined;
    const message = "What the SVG shows depends on the viewer's language, and English was taken.";
    this.omit(element, context, "systemLanguage", message);
    return requiredExtensions === undefined && /(^|,)\s*en\b/i.test(systemLanguage);
  }

  private originalOf(element: XmlElement, { viewport, isCopy }: Context): Original {
    const known = this.originals.get(element);
    if (known?.viewport === viewport) return known;
    const origin = this.document.originOf(element);
    const [names, children] = [namesOf(element), childrenOf(element)];
    const original = { element, viewport, origin, names, children };
    if (isCopy) this.originals.set(element, original);
    return original;
  }

  /** `user` is the <use> that called for the element. */
  private visit(element: XmlElement, outer: Context, user?: XmlElement): void {
    requireFewEdges(++this.count);
    const name = localName(element);
    if (MOVING.test(name)) {
      return this.omit(element, outer, name, `The SVG was read without running its <${name}>.`);
    }
    const isGroup = GROUPS.includes(name) || (name === "symbol" && user !== undefined);
    if (!isGroup && name !== "use" && !SHAPES.includes(name) && !NOT_LINES.includes(name)) return;
    const style = this.styles.of(element, outer.style);
    const opacity = outer.areas ? 1 : outer.opacity * opacityOf(style.opacity);
    const original = this.originalOf(element, outer);
    const names = namesWithin(original, outer.names);
    const { map, viewport, clips, areas, isCopy } = outer;
    const depth = outer.depth + 1;
    const context = { map, style, opacity, viewport, clips, names, depth, areas, isCopy };
    if (style.display === "none" || opacity === 0 || !this.applies(element, context)) return;
    if (NOT_LINES.includes(name)) {
      const message = `The SVG's <${name}> elements were skipped. To include them, convert them to paths.`;
      return this.omit(element, context, name, message);
    }
    if (outer.depth > MAX_DEPTH) {
      const { message } = errorAt(
        original.origin,
        `this uses itself, or is nested more than ${MAX_DEPTH} deep.`,
      );
      throw new LimitError(message);
    }
    for (const property of this.styles.unreadOn(element)) {
      this.omit(element, context, property, `The SVG was read without its property ${property}.`);
    }
    tolerating(this.faults, names, () => {
      const placed = this.placed(original, context);
      if (isGroup) return this.group(original, placed, user);
      if (name === "use") this.use(original, placed);
      else this.draw(original, placed);
      for (const child of original.children) {
        if (MOVING.test(localName(child))) this.visit(child, placed);
      }
    });
  }

  /** The context with the element's own transform and clip path. */
  private placed(original: Original, context: Context): Context {
    const { element, viewport, origin } = original;
    original.placement ??= placementOf(context.style, viewport, origin);
    const map = composed(context.map, original.placement);
    const inner = map === context.map ? context : { ...context, map };
    const own = this.clipsOf(element, inner);
    return own.length > 0 ? { ...inner, clips: [...context.clips, ...own] } : inner;
  }

  private clipsOf(element: XmlElement, context: Context): Clip[] {
    const { "clip-path": link = "none" } = context.style;
    if (link === "none" || this.reading.ignores("clip-path")) return [];
    const id = /^url\(\s*["']?#([^"')\s]*)["']?\s*\)$/.exec(link)?.[1];
    const source = id === undefined ? undefined : this.document.byId.get(id);
    // A viewer, too, passes over a link to no clip path.
    if (id !== undefined && (!source || localName(source) !== "clipPath")) return [];
    if (!source || context.areas || source.attributes.clipPathUnits === "objectBoundingBox") {
      const message = "The SVG clips an element in a way that is not read. It was taken whole.";
      this.omit(element, context, "clip-path", message);
      return [];
    }
    const key = `${context.map} ${id}`;
    if (!this.clipPaths.has(key)) {
      const style = this.styles.of(source, {});
      const areas: Area[] = [];
      const own = placementOf(style, context.viewport, this.document.originOf(source));
      const within = { ...context, style, map: composed(context.map, own), areas };
      for (const child of childrenOf(source)) {
        if (!GROUPS.includes(localName(child))) this.visit(child, within);
      }
      // A clip path may itself be clipped. Until that is known, a link back to it means nothing.
      this.clipPaths.set(key, []);
      const further = this.clipsOf(source, { ...context, style });
      this.clipPaths.set(key, [{ areas, word: "clip-path" }, ...further]);
    }
    return this.clipPaths.get(key)!;
  }

  private windowClip({ window }: Frame, map: Affine, word: Clip["word"], origin: string): Clip[] {
    if (!window || this.reading.ignores(word)) return [];
    const [x, y, width, height] = window;
    const corners = [0, 1, 1, 0].map((k, j) => ({
      x: x + k * width,
      y: j < 2 ? y : y + height,
      origin: `the edge of ${origin}`,
    }));
    const loops =
      width > 0 && height > 0 ? [{ edges: transformed(loopThrough(corners), map) }] : [];
    return [{ areas: [{ loops, evenOdd: false }], word }];
  }

  private group(
    { element, origin, children }: Original,
    context: Context,
    user?: XmlElement,
  ): void {
    const name = localName(element);
    let inner = context;
    if ((name === "svg" || name === "symbol") && element !== this.document.root) {
      const frame = frameOf(element, user, context.viewport, origin);
      const overflows = /^(visible|auto)$/.test(context.style.overflow ?? "");
      const clip = overflows ? [] : this.windowClip(frame, context.map, "overflow", origin);
      const [map, clips] = [composed(context.map, frame.map), [...context.clips, ...clip]];
      inner = { ...context, map, clips, viewport: frame.viewport };
    }
    for (const child of children) {
      if (name !== "switch") this.visit(child, inner);
      else if (!/^(title|desc|metadata)$/.test(localName(child)) && this.applies(child, inner)) {
        return this.visit(child, inner);
      }
    }
  }

  private use(original: Original, context: Context): void {
    const { element, viewport, origin } = original;
    const target = (original.target ??= this.document.targetOf(element));
    if (!target) {
      const message = `The SVG uses ${quote(linkOf(element))}, which is not in this file and was left out.`;
      return this.omit(element, context, "use", message);
    }
    if (!original.shift) {
      const [x = 0, y = 0] = ["x", "y"].map(lengthsOf(element.attributes, viewport, origin));
      original.shift = translation(x, y);
    }
    const map = composed(context.map, original.shift);
    this.visit(target, { ...context, map, isCopy: true }, element);
  }

  private brushFor(style: Style): Brush {
    const isDefined = (id: string): boolean => this.document.byId.has(id);
    const given = lengthOf(style["stroke-width"] ?? "1");
    const width = Number.isNaN(given) ? 1 : given;
    const isStroked = paintOf(style, "stroke", isDefined) && width > 0;
    return { fill: paintOf(style, "fill", isDefined), strokeWidth: isStroked ? width : undefined };
  }

  private paintFor({ style, opacity, map, clips }: Context): Paint {
    const { fill, strokeWidth } = remembered(this.brushes, style, () => this.brushFor(style));
    return {
      order: this.count,
      fill: fill && opacity !== 1 ? { ...fill, alpha: fill.alpha * opacity } : fill,
      evenOdd: style["fill-rule"] === "evenodd",
      strokeWidth: strokeWidth && strokeWidth * Math.sqrt(Math.abs(determinant(map))),
      clips,
    };
  }

  private draw(original: Original, context: Context): void {
    const { element, origin } = original;
    const { map, style, viewport, names, areas } = context;
    const paint = this.paintFor(context);
    const isFilled = areas ?? paint.fill;
    const isStroked = !areas && paint.strokeWidth !== undefined;
    const isHidden = determinant(map) === 0 || /hidden|collapse/.test(style.visibility ?? "");
    if (isHidden || !(isFilled || isStroked)) return;
    const geometry = (original.geometry ??= geometryOf(element, style));
    if (!viewport.width && geometry.width === "100%" && geometry.height === "100%") {
      return void this.reading.leftOut.push({ origin, why: "it is the page's background" });
    }
    const given = (original.paths ??= pathsOf(localName(element), geometry, viewport, origin));
    requireFewEdges((this.count += given.reduce((sum, { edges }) => sum + edges.length, 0)));
    const drift = given.some(({ open }) => open) ? driftIn(geometry.d ?? "") : 0;
    const stroke = isStroked && paint.fill ? { ...paint, fill: undefined } : paint;
    const paths: Drawn[] = [];
    for (const path of given) {
      // A fill closes a path by itself.
      const shown = isFilled && hasInside(path) ? closed(path, drift) : isStroked && path;
      if (!shown) continue;
      const { open } = shown;
      const edges = context.isCopy ? transformed(shown.edges, map) : moved(shown.edges, map);
      paths.push({ edges, open, names, paint: open ? stroke : paint });
    }
    if (areas) areas.push({ loops: paths, evenOdd: style["clip-rule"] === "evenodd" });
    else for (const path of paths) this.drawn.push(path);
  }
}
