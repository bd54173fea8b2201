// An SVG's XML. Entities are expanded only if the file itself defines them, as plain text.

import type { XmlElement } from "@rgrove/parse-xml";
import { InputError } from "../../numerics/input";
import { xmlLibrary } from "../libraries";
import { MAX_EDGES, requireFewEdges } from "../sketch";
import { MAX_BYTES, countOf, lineError, lineFinder, quote } from "../text";

export const MAX_DEPTH = 200;

export const localName = ({ name }: XmlElement): string =>
  name.includes(":") ? name.replace(/^svg:|^ns\d+:/, "") : name;

export const linkOf = ({ attributes }: XmlElement): string =>
  attributes.href ?? Object.entries(attributes).find(([key]) => key.endsWith(":href"))?.[1] ?? "";

export const childrenOf = (element: XmlElement): XmlElement[] =>
  element.children.filter((child) => "attributes" in child);

function parsed(text: string): XmlElement {
  requireFewEdges(countOf(/</g, text, MAX_EDGES) + 1);
  const definitions = text.matchAll(/<!ENTITY\s+([\w.-]+)\s+(?:"([^"<&]*)"|'([^'<&]*)')/g);
  const entities = new Map(Array.from(definitions, ([, name, a, b]) => [`&${name};`, a ?? b]));
  let expanded = 0;
  const resolveUndefinedEntity = (entity: string): string => {
    const value = entities.get(entity) ?? (entity === "&nbsp;" ? " " : undefined);
    if (value === undefined) {
      throw new InputError(
        `The entity ${quote(entity)} is not defined as plain text in the file itself.`,
      );
    }
    if ((expanded += value.length) <= MAX_BYTES) return value;
    throw new InputError(`The SVG's entities expand to more than ${MAX_BYTES / 1e6} MB.`);
  };
  const { XmlError, parseXml } = xmlLibrary();
  try {
    // XML allows nothing before its declaration, but pasted text often has a blank line there.
    const bare = text.replace(/^(\s*)<\?xml\s[^>]*>/, (whole) => whole.replace(/\S/g, " "));
    return parseXml(bare, { includeOffsets: true, resolveUndefinedEntity }).root!;
  } catch (error) {
    if (error instanceof RangeError)
      throw new InputError("The XML's elements are nested too deeply.");
    if (!(error instanceof XmlError)) throw error;
    const cause = error.message
      .split(" (line")[0]
      .slice(0, 80)
      .replace(/\p{Cc}/gu, " ");
    throw lineError(error.line, `this is not well-formed XML (${cause}).`);
  }
}

export class Document {
  readonly root: XmlElement;
  readonly byId = new Map<string, XmlElement>();
  /** The text of each <style>. */
  readonly sheets: string[] = [];
  private readonly lineOf: (offset: number) => number;

  constructor(text: string) {
    this.root = parsed(text);
    this.lineOf = lineFinder(text);
    const pending = [this.root];
    for (let element = pending.pop(); element; element = pending.pop()) {
      const { id } = element.attributes;
      if (id && !this.byId.has(id)) this.byId.set(id, element);
      if (localName(element) === "style") this.sheets.push(element.text);
      for (const child of childrenOf(element).reverse()) pending.push(child);
    }
  }

  originOf(element: XmlElement): string {
    const { id } = element.attributes;
    return `<${localName(element)}${id ? ` id=${quote(id)}` : ""}> on line ${this.lineOf(element.start)}`;
  }

  /** What a <use> calls for, if that is in this file. */
  targetOf(use: XmlElement): XmlElement | undefined {
    const link = linkOf(use).trim();
    return link.startsWith("#") ? this.byId.get(link.slice(1)) : undefined;
  }
}
